import { InputError } from "../../analysis/quantities/input-error.ts";
import { type Spectrum, spectrumOf } from "../../analysis/signal/spectrum.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { loadRun } from "./load-run.ts";
import { indexesOf, type TimeRange } from "./run-samples.ts";
import { runs } from "./runs.ts";

/** A longer span is averaged down to this many values, which lowers the highest frequency that it shows. */
const MOST_VALUES = 16_384;

/** The amplitude spectrum of the unfiltered torque over a span. */
export async function runSpectrum(workspace: Workspace, id: string, span: TimeRange): Promise<Spectrum> {
  const run = await loadRun(workspace, await runs.read(workspace, id));
  const [start, end] = indexesOf(run.timeS, span);
  const count = Math.min(end - start, MOST_VALUES);
  const stepS = (run.timeS[end - 1] - run.timeS[start]) / (count - 1);
  const even = (): Float64Array =>
    evenlySpaced(run.timeS.subarray(start, end), run.values.subarray(start, end), stepS, count);
  const spectrum = count > 1 && stepS > 0 ? spectrumOf(even(), stepS) : null;
  if (!spectrum) throw new InputError("This stretch of time has too few samples for a spectrum. Widen it.");
  return spectrum;
}

/** The mean of the samples nearest to each step; a step that has none lies on the line between its neighbours. */
function evenlySpaced(timeS: Float64Array, values: Float64Array, stepS: number, count: number): Float64Array {
  const even = new Float64Array(count);
  for (let step = 0, at = 0; step < count; step++) {
    const atS = timeS[0] + step * stepS;
    const first = at;
    let sum = 0;
    while (timeS[at] < atS + stepS / 2) sum += values[at++];
    if (at > first) even[step] = sum / (at - first);
    else {
      const share = (atS - timeS[at - 1]) / (timeS[at] - timeS[at - 1]);
      even[step] = values[at - 1] + share * (values[at] - values[at - 1]);
    }
  }
  return even;
}
