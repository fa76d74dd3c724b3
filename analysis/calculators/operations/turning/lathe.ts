import { significant } from "../../../quantities/numbers.ts";
import type { Working } from "../../working/working.ts";
import type { TurningInputs } from "./inputs.ts";
import { LATHES, type Lathe } from "./tables.ts";

interface Demand {
  rpm: number;
  feedMmRev: number;
  /** Zero where the force is unknown. */
  powerKwPerRpm: number;
}

/** The spindle's speed, brought within what the spindle and the feed drive can do. The user's own speed stays. */
function rpmOn(lathe: Lathe, inputs: TurningInputs, { rpm, feedMmRev }: Demand): number {
  const fastestFeed = lathe.feedPerRev ? rpm : lathe.feed[1] / feedMmRev;
  return inputs.rpm ?? Math.max(lathe.rpm[0], Math.min(rpm, lathe.rpm[1], fastestFeed));
}

function faultsOf(lathe: Lathe, inputs: TurningInputs, demand: Demand): string[] {
  const rpm = rpmOn(lathe, inputs, demand);
  const feed = demand.feedMmRev * (lathe.feedPerRev ? 1 : rpm);
  const outside = (value: number, [low, high]: number[]): boolean => value < low || value > high * (1 + 1e-9);
  return [
    inputs.diameter > lathe.diameterMm && `it takes diameters up to ${lathe.diameterMm} mm`,
    inputs.length > lathe.lengthMm && `it takes lengths up to ${lathe.lengthMm} mm`,
    outside(rpm, lathe.rpm) && `its spindle turns at ${lathe.rpm.join("–")} rpm`,
    outside(feed, lathe.feed) && `it feeds at ${lathe.feed.join("–")} ${lathe.feedPerRev ? "mm/rev" : "mm/min"}`,
    demand.powerKwPerRpm * rpm > lathe.powerKw && `its motor gives ${lathe.powerKw} kW`,
  ].filter((fault) => fault !== false);
}

/** The least powerful lathe of table 12 that does the cut at, or else nearest to, the wanted speed. Gives its rpm. */
export function chooseLathe(work: Working, inputs: TurningInputs, demand: Demand): number {
  const miss = (lathe: Lathe): number => Math.abs(rpmOn(lathe, inputs, demand) - demand.rpm);
  const able = LATHES.filter((lathe) => faultsOf(lathe, inputs, demand).length === 0);
  const lathe = LATHES.find(({ name }) => name === inputs.machine) ?? able.toSorted((a, b) => miss(a) - miss(b)).at(0);
  work.add({ machine: { label: "Lathe", value: lathe?.name ?? null } });
  if (!lathe) {
    work.warn(
      "machine-too-small",
      "No lathe of table 12 can make this cut. Check the size, speed, feed and power against your own lathe.",
    );
    return demand.rpm;
  }
  const faults = faultsOf(lathe, inputs, demand);
  if (faults.length > 0) {
    const way = able.length > 0 ? `The ${able[0].name} can.` : "Lighten the cut, or find another lathe.";
    work.warn("machine-too-small", `The ${lathe.name} cannot make this cut: ${faults.join(", and ")}. ${way}`);
  }
  const rpm = rpmOn(lathe, inputs, demand);
  if (rpm !== demand.rpm) {
    work.warn(
      "speed-changed",
      `The ${lathe.name}'s range of speeds and feeds changes the spindle speed from ${significant(demand.rpm)} to ${significant(rpm)} rpm.`,
    );
  }
  return rpm;
}
