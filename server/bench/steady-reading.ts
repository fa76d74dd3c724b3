import { setTimeout as sleep } from "node:timers/promises";
import { mean, sampleStandardDeviation } from "simple-statistics";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { Bench } from "./bench.ts";

export interface SteadyReading {
  raw: number;
  /** False if the reading was still moving when the wait ran out. */
  steady: boolean;
  simulated: boolean;
}

const WINDOW_S = 1;
const ATTEMPTS = 6;
const LEAST_SAMPLES = 4;

/** The mean of a second of fresh readings, taken again while they drift or swing. */
export async function steadyReading(bench: Bench, channel: number): Promise<SteadyReading> {
  const { monitor, source, channels } = bench.feed;
  let reading: SteadyReading | null = null;
  let readings: number[] = [];
  for (let attempt = 0; monitor?.latest && channels[channel] && attempt < ATTEMPTS && !reading?.steady; attempt++) {
    const fromS = monitor.latest.timeS + 1e-9;
    await sleep(WINDOW_S * 1000);
    readings = [...readings, ...monitor.readingsSince(fromS, channel)];
    if (readings.length < LEAST_SAMPLES) continue;
    const [raw, deviationRaw] = [mean(readings), sampleStandardDeviation(readings)];
    // Plain noise scatters as much between neighbours as overall; a drift or a swing does not.
    const neighbours = Math.sqrt(mean(readings.slice(1).map((value, index) => (value - readings[index]) ** 2)) / 2);
    const steady = deviationRaw <= Math.max(Math.min(2, readings.length / 4) * neighbours, 0.001 * Math.abs(raw));
    reading = { raw, steady, simulated: source.simulated };
    readings = [];
  }
  if (reading) return reading;
  throw new InputError(msg`No readings are arriving. Check the port on the Rig page.`, { kind: "conflict" });
}
