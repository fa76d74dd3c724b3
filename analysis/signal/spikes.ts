import { type Notice, notice } from "../quantities/notice.ts";
import { counted, msg } from "../wording/message.ts";
import { BLOCK } from "./scan.ts";

/** A spike stands this many usual steps from both of its neighbours: about ten standard deviations of plain noise. */
const USUAL_STEPS = 8;
/** And this many of the smallest steps, so that a last digit that flickers is none. */
const SMALLEST_STEPS = 10;
/** Until a step has been seen, the readings are taken for whole counts. */
const FIRST_FLOOR = 25;
const REMEMBERED_STEPS = 24;
const FEWEST_STEPS = 4;
/** Where the load may pulse, single samples that leap more often than this are a cutter's teeth, coarsely sampled. */
const MOST_SPIKES_SHARE = 0.004;

/** The usual size of the steps between some values: the median, since other spikes may lie among them. */
function usualStep(values: Float64Array): number {
  const steps = values.subarray(1).map((value, index) => Math.abs(value - values[index]));
  return steps.sort()[steps.length >> 1] ?? 0;
}

/** Finds single readings that leap away and come straight back, as from a converter that misses a bit. */
export class SpikeFilter {
  count = 0;
  #previous = Number.NaN;
  #usualStep = 0;
  #smallestStep = Number.POSITIVE_INFINITY;
  /** The usual step is taken afresh from these until there are enough, since a spike among them would spoil a mean. */
  #first = new Float64Array();
  /** A leap that ended the last batch. It was held back, and the next reading tells what it was. */
  #held = Number.NaN;

  /** The values with each spike replaced by the reading before it; the same array if there is none. */
  take(values: Float64Array): Float64Array {
    let cleaned = values;
    const replace = (index: number, value: number): void => {
      if (cleaned === values) cleaned = values.slice();
      cleaned[index] = value;
    };
    if (values.length === 0) return values;
    if (this.#first.length < REMEMBERED_STEPS) {
      this.#first = Float64Array.of(...this.#first, ...values.subarray(0, REMEMBERED_STEPS));
      this.#usualStep = usualStep(this.#first);
    }
    if (Number.isNaN(this.#previous) && this.#beginsWithSpike(values)) replace(0, this.#previous);
    if (comesBack(this.#previous, this.#held, values[0])) this.count++;
    else if (!Number.isNaN(this.#held)) this.#previous = this.#held;
    this.#held = Number.NaN;

    for (let index = this.#nextLeap(cleaned, 0); index < values.length; index = this.#nextLeap(cleaned, index + 1)) {
      const leap = values[index];
      if (index === values.length - 1) this.#held = leap;
      else if (comesBack(this.#previous, leap, values[index + 1]) && staysCalm(values, index, this.#usualStep))
        this.count++;
      else {
        this.#usualStep += (Math.abs(leap - this.#previous) - this.#usualStep) / REMEMBERED_STEPS;
        this.#previous = leap;
        continue;
      }
      replace(index, this.#previous);
    }
    return cleaned;
  }

  #beginsWithSpike(values: Float64Array): boolean {
    this.#previous = values[0];
    if (values.length <= FEWEST_STEPS) return false;
    const floor = this.#usualStep > 0 ? 4 * USUAL_STEPS * this.#usualStep : FIRST_FLOOR;
    if (Math.abs(values[0] - values[1]) <= floor || !comesBack(values[1], values[0], values[2])) return false;
    this.#previous = values[1];
    this.count++;
    return true;
  }

  /** Passes over ordinary steps, learning from them. */
  #nextLeap(values: Float64Array, from: number): number {
    for (let index = from; ; ) {
      const to = Math.min(values.length, index + BLOCK);
      index = this.#passOver(values, index, to);
      if (index < to || index >= values.length) return index;
    }
  }

  #passOver(values: Float64Array, from: number, to: number): number {
    let previous = this.#previous;
    let usual = this.#usualStep;
    let smallest = this.#smallestStep;
    const judges = this.#first.length > FEWEST_STEPS;
    let index = from;
    for (; index < to; index++) {
      const step = Math.abs(values[index] - previous);
      if (step > USUAL_STEPS * usual && judges) {
        if (step > (Number.isFinite(smallest) ? SMALLEST_STEPS * smallest : FIRST_FLOOR)) break;
      }
      if (step < smallest && step > 0) smallest = step;
      usual = usual * (1 - 1 / REMEMBERED_STEPS) + step * (1 / REMEMBERED_STEPS);
      previous = values[index];
    }
    this.#previous = previous;
    this.#usualStep = usual;
    this.#smallestStep = smallest;
    return index;
  }
}

function comesBack(before: number, leap: number, after: number): boolean {
  return Math.abs(after - before) < Math.abs(leap - before) / 3;
}

/** A leap that a vibration follows is the start of that vibration. */
function staysCalm(values: Float64Array, index: number, stepBefore: number): boolean {
  const after = values.subarray(index + 1, index + 1 + REMEMBERED_STEPS / 2);
  return Math.abs(values[index] - values[index + 1]) > USUAL_STEPS * Math.max(stepBefore, usualStep(after) / 2);
}

export function spikeNotice(count: number): Notice {
  return notice(
    "spikes",
    msg`The readings hold ${counted(count, "single-sample spike")}. Spikes stay in the samples, but are left out of the filtered curve, the peak and the cut's figures.`,
  );
}

/** A whole trace's readings without their spikes, and a warning that counts them if there were any. */
export function withoutSpikes(read: Float64Array, mayPulse = false): { values: Float64Array; warnings: Notice[] } {
  const filter = new SpikeFilter();
  const values = filter.take(read);
  const areSpikes = filter.count > 0 && (!mayPulse || filter.count <= 10 + MOST_SPIKES_SHARE * values.length);
  return areSpikes ? { values, warnings: [spikeNotice(filter.count)] } : { values: read, warnings: [] };
}
