import { samplesBetween } from "../../analysis/cut/curve/bins.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { peaksOf, type Spectrum, spectrumOf } from "../../analysis/signal/spectrum.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { loadRun } from "./load-run.ts";
import type { TimeRange } from "./run-samples.ts";
import { runs } from "./runs.ts";

const PARTS = { longestPart: 2 ** 17, mostParts: 32 };
const MOST_LINES = 1600;

/** The amplitude spectrum of the first channel's unfiltered values over a span. */
export async function runSpectrum(
  workspace: Workspace,
  id: string,
  { fromS = -Infinity, toS = Infinity, highestHz }: TimeRange & { highestHz?: number },
): Promise<Spectrum> {
  const run = await loadRun(workspace, await runs.read(workspace, id));
  const spectrum = spectrumOf(samplesBetween(run, fromS, toS), { ...PARTS, highestHz });
  if (!spectrum) throw new InputError("This stretch of time has too few samples for a spectrum. Widen it.");
  return peaksOf(spectrum, MOST_LINES);
}
