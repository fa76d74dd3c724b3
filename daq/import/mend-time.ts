import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { andMoreRows, significant } from "../../analysis/quantities/wording.ts";
import { type Spread, stepRangeOf } from "../../analysis/signal/scan.ts";
import type { Batch, Gap } from "../../analysis/signal/trace.ts";
import { allSince } from "../../analysis/signal/trace.ts";
import { msg } from "../../analysis/wording/message.ts";

const GAP_STEPS = 4;
const MOST_GAPS = 1000;
const MOST_STEPS = 2000;
/** Fewer uneven points than this were picked from a chart, and lie far apart where its curve is straight. */
const CHART_POINTS = 1000;
const [RESTARTED, NO_SAMPLES] = [msg`The clock started again`, msg`The file has no samples here`];

/** Samples in the file's order, each with its row number. */
interface NumberedBatch extends Batch {
  rowNumbers: ArrayLike<number>;
}

/**
 * Makes a file's times start at zero and never go back, and finds the gaps. The batch is changed in place.
 * `blockRows` are the numbers of the rows that follow headings which came again.
 */
export function mendTime(
  samples: NumberedBatch,
  warnings: Notice[],
  blockRows: number[] = [],
  steps: Spread = stepRangeOf(samples.timeS),
): Batch & { gaps: Gap[] } {
  const isInOrder = steps.min >= 0;
  const batch = isInOrder ? samples : withoutStrayTimes(samples, warnings);
  const restarts = isInOrder ? [] : putInOrder(batch, blockRows, warnings);
  const { timeS, columns } = batch;
  if (timeS.length > 1 && timeS[timeS.length - 1] === timeS[0]) {
    refuseAt("rateHz", msg`Every row has the same time. Choose another time column, or give the sample rate.`);
  }
  if (stepsOf(timeS).repeated > 0.3) {
    spreadRepeats(timeS);
    const text = msg`The time column is coarser than the samples, so those that share a time were spaced evenly.`;
    warnings.push(notice("time-coarse", text));
  }
  if (timeS[0] !== 0) allSince(timeS[0], timeS, timeS);
  const gaps = findGaps(timeS, isInOrder ? steps.max : Infinity);
  for (const { fromS, toS } of gaps.slice(0, 1)) {
    const text = msg`Samples are missing from ${significant(fromS, 6)} to ${significant(toS, 6)} s.`;
    warnings.push(notice("gap", gaps.length > 1 ? msg`${text} There are ${gaps.length} gaps in all.` : text));
  }
  for (const at of restarts) gaps.push({ fromS: timeS[at - 1], toS: timeS[at], reason: RESTARTED });
  return { timeS, columns, gaps: gaps.slice(0, MOST_GAPS).sort((a, b) => a.fromS - b.fromS) };
}

/** Only the rows that have both a time and a torque. */
export function wholeSamples({ timeS, columns, rowNumbers }: NumberedBatch): NumberedBatch {
  const kept = new Uint32Array(timeS.length);
  let count = 0;
  for (let row = 0; row < timeS.length; row++) if (!Number.isNaN(timeS[row] + columns[0][row])) kept[count++] = row;
  if (count === 0) throw new InputError(msg`No row has both a time and a torque. Check that they are side by side.`);
  const pick = (values: ArrayLike<number>): Float64Array => {
    const picked = new Float64Array(count);
    for (let index = 0; index < count; index++) picked[index] = values[kept[index]];
    return picked;
  };
  return { timeS: pick(timeS), columns: columns.map(pick), rowNumbers: pick(rowNumbers) };
}

/** Leaves out each time that lies far from the place that a steady clock leaves for it, as when a digit is garbled. */
function withoutStrayTimes(batch: NumberedBatch, warnings: Notice[]): NumberedBatch {
  const { timeS, rowNumbers } = batch;
  const { regular, median } = stepsOf(timeS);
  const strays: number[] = [];
  for (let index = 1; regular && index < timeS.length - 1; index++) {
    const hasPlace = Math.abs(timeS[index + 1] - timeS[index - 1] - 2 * median) < median / 2;
    if (!hasPlace || !(Math.abs(timeS[index] - timeS[index - 1]) > GAP_STEPS * median)) continue;
    timeS[index] = Number.NaN;
    strays.push(rowNumbers[index]);
  }
  if (strays.length === 0) return batch;
  const text = msg`Row ${strays[0]} has a time out of step with the rows around it. It was left out.`;
  warnings.push(notice("time-out-of-step", andMoreRows(text, strays.length - 1)));
  return wholeSamples(batch);
}

function stepsBack(timeS: Float64Array): number[] {
  const backs: number[] = [];
  for (let index = 1; index < timeS.length; index++) if (timeS[index] < timeS[index - 1]) backs.push(index);
  return backs;
}

/** Joins on what follows each restart of the clock, and sorts any other disorder. Gives the restarts. */
function putInOrder({ timeS, columns, rowNumbers }: NumberedBatch, blockRows: number[], warnings: Notice[]): number[] {
  const [{ median, regular }, backs, blocks] = [stepsOf(timeS), stepsBack(timeS), new Set(blockRows)];
  // A clock that goes back and stays there has restarted, if it is steady, or it does so seldom or with a new block.
  const isClock = regular || (timeS.length >= CHART_POINTS && backs.length < timeS.length / 100);
  const restarts = backs.filter((at) => (isClock && timeS[at + 1] < timeS[at - 3]) || blocks.has(rowNumbers[at]));
  restarts.forEach((start, count) => {
    const shiftS = timeS[start - 1] + median - timeS[start];
    for (let index = start; index < (restarts[count + 1] ?? timeS.length); index++) timeS[index] += shiftS;
  });
  const text = msg`The time starts again at row ${rowNumbers[restarts[0]]}. What follows was joined on, and the join marked as a gap.`;
  if (restarts.length > 0) warnings.push(notice("time-restarts", andMoreRows(text, restarts.length - 1)));
  const [back] = stepsBack(timeS);
  if (!back) return restarts;
  warnings.push(notice("time-sorted", msg`Row ${rowNumbers[back]} is out of order, so the rows were sorted by time.`));
  const order = Uint32Array.from(timeS.keys()).sort((a, b) => timeS[a] - timeS[b] || a - b);
  for (const values of [timeS, ...columns]) values.set(Float64Array.from(order, (index) => values[index]));
  return restarts;
}

/** Spaces each group of equal times up to the next time. The log began, and may have paused or ended, within a tick. */
function spreadRepeats(timeS: Float64Array): void {
  const { long: tickS, repeated } = stepsOf(timeS);
  let paceS = (tickS || 0) * (1 - repeated);
  let firstCount = 0;
  for (let start = 0, end = 0; start < timeS.length; start = end) {
    const startS = timeS[start];
    while (timeS[end] === startS) end++;
    const untilS = timeS[end] - startS;
    const isWhole = untilS <= GAP_STEPS * tickS;
    paceS = isWhole ? untilS / (end - start) : Math.min(paceS, (tickS || 0) / (end - start));
    for (let index = start + 1; index < end; index++) timeS[index] = startS + (index - start) * paceS;
    if (start === 0) firstCount = end;
    else if (start === firstCount && isWhole && startS - timeS[0] <= tickS && end - start > firstCount) {
      for (let index = 0; index < start; index++) timeS[index] = startS - (start - index) * paceS;
    }
  }
}

function findGaps(timeS: Float64Array, longestStepS: number): Gap[] {
  const { long, regular } = stepsOf(timeS);
  const gaps: Gap[] = [];
  if (!regular && timeS.length < CHART_POINTS) return gaps;
  const longestS = (regular ? GAP_STEPS : 2 * GAP_STEPS) * long;
  if (longestStepS <= longestS) return gaps;
  for (let index = 1; index < timeS.length; index++) {
    if (timeS[index] - timeS[index - 1] <= longestS) continue;
    // A stretch at a slower rate is not one gap after another.
    const isRepeatedAt = (other: number): boolean =>
      Math.abs((timeS[other] - timeS[other - 1]) / (timeS[index] - timeS[index - 1]) - 1) < 1e-4;
    if (isRepeatedAt(index - 1) || isRepeatedAt(index + 1)) continue;
    gaps.push({ fromS: timeS[index - 1], toS: timeS[index], reason: NO_SAMPLES });
  }
  return gaps;
}

interface Steps {
  /** Of the steps forward; NaN if there are none. */
  median: number;
  /** Nine in ten of the steps forward are no longer than this. */
  long: number;
  /** Whether the steps are those of a clock, and not of points picked by hand. */
  regular: boolean;
  /** The share of samples that have the same time as the one before. */
  repeated: number;
}

/** What the steps between times are like, from a sample of them. */
export function stepsOf(times: Float64Array): Steps {
  const count = Math.min(times.length - 1, MOST_STEPS);
  // In short stretches, since a fixed stride could fall in step with the repeats of a coarse clock.
  const placeOf = (index: number): number =>
    Math.floor(((index - (index % 250)) * (times.length - 1)) / count) + (index % 250);
  const steps = Float64Array.from({ length: count }, (_, index) => times[placeOf(index) + 1] - times[placeOf(index)]);
  const forward = steps.filter((step) => step > 0).sort();
  const at = (share: number): number => forward[Math.floor(share * (forward.length - 1))] ?? Number.NaN;
  const back = steps.filter((step) => step < 0).length;
  return {
    median: at(0.5),
    long: at(0.9),
    regular: at(0.75) < 1.2 * at(0.25) && back <= 1 + count / 20,
    repeated: steps.filter((step) => step === 0).length / count,
  };
}
