import { operationFor } from "../../analysis/cut/operations/operations.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg } from "../../analysis/wording/message.ts";
import { SimulatorSource } from "../../daq/sources/simulator-source.ts";
import { materialLibrary } from "../die/materials.ts";
import type { Bench } from "./bench.ts";

/** Each cut differs from the last, and a fresh start repeats the series. */
let cuts = 0;

export function simulatorOf({ feed: { source } }: Bench): SimulatorSource {
  if (source instanceof SimulatorSource) return source;
  throw new InputError(msg`This needs the simulator. Choose it as the source first.`, { kind: "conflict" });
}

/** Starts a simulated cut with the bench's conditions. It is recorded, by the trigger if that is armed. */
export async function startSimulatedCut(bench: Bench, speed: number, seed?: number): Promise<void> {
  const materials = await materialLibrary(bench.workspace);
  const simulator = simulatorOf(bench);
  if (simulator.cutting)
    throw new InputError(msg`A simulated cut is under way. Wait for its end.`, { kind: "conflict" });
  const { armed } = bench;
  const { rateHz } = simulator.bridge;
  const { conditions } = bench.feed;
  const { torqueNm } = operationFor(conditions).simulate(conditions, {
    seed: seed ?? ++cuts,
    rateHz,
    unscrew: armed,
    materials,
  });
  const recording = armed || bench.recording ? null : bench.record("simulator");
  simulator.cut(torqueNm, speed, () => recording && bench.recording === recording && bench.stop());
}
