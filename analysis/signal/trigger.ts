import * as z from "zod";

export const triggerSchema = z.strictObject({
  /** In the readout's unit. */
  threshold: z.number().positive(),
  preTriggerS: z.number().min(0).max(60),
  quietS: z.number().positive().max(600),
});

export type TriggerSettings = z.infer<typeof triggerSchema>;

export const DEFAULT_TRIGGER: TriggerSettings = { threshold: 0.5, preTriggerS: 3, quietS: 5 };

/** How a tool is screwed back from its thread: some time after the cut, as a die is, or as a part of it, as a tap is. */
export type WayBack = "apart" | "in-cut";

/** A stretch under load: from the filtered value passing the threshold until it has been quiet. */
export interface TriggeredLoad {
  onsetS: number;
  sign: number;
  peak: number;
  /** Null while it lasts. */
  endS: number | null;
  /** Set if it was recorded as the cutting of a thread. */
  wayBack?: WayBack;
}

export interface TriggerEvent {
  /** "passed" is the end of a load that was taken for unscrewing, and "faint" of one that stayed under the threshold. */
  kind: "start" | "stop" | "passed" | "faint";
  /** The sample at which it was decided. */
  index: number;
  onsetS: number;
}

/** Torque against a cut's direction, this soon after it and this much smaller, is the die being unscrewed. */
const UNSCREWING_WITHIN_S = 120;
const UNSCREWING_BELOW = 0.8;
const LONGEST_WAY_OUT_S = 20;
/** A faint load leaves the resting level by a share of the threshold. One that lasts longer is the new resting level. */
const FAINT = { share: 0.1, longestS: 120 };

/** Finds where loads begin and end in a stream of filtered values, of either sign. */
export class Trigger {
  load: TriggeredLoad | null = null;
  faint: { onsetS: number; loudS: number; peak: number } | null = null;
  #unscrewing: TriggeredLoad | null = null;
  #excursionS: number | null = null;
  #direction = 0;
  #loudS = 0;
  #outS = 0;
  #restLevel: number | null = null;

  /** From when on the samples may yet become a run. */
  get pendingS(): number | null {
    return this.#unscrewing?.onsetS ?? this.#excursionS ?? this.faint?.onsetS ?? null;
  }

  /** Makes a load that is already on count as a new one. */
  rearm(): void {
    if (this.load?.endS === null) this.load = null;
    [this.faint, this.#restLevel] = [null, null];
  }

  feed(
    timeS: Float64Array,
    filtered: Float64Array,
    { threshold, quietS }: TriggerSettings,
    wayBack?: WayBack,
  ): TriggerEvent[] {
    const events: TriggerEvent[] = [];
    for (let index = 0; index < timeS.length; index++) {
      const nowS = timeS[index];
      const value = filtered[index];
      if (this.#direction * value < threshold / 2) this.#excursionS = null;
      if (this.#excursionS === null && Math.abs(value) >= threshold) {
        this.#excursionS = nowS;
        this.#direction = Math.sign(value);
      }
      const { load } = this;
      const back = this.#unscrewing;
      if (load?.endS === null) {
        load.peak = Math.max(load.peak, load.sign * value);
        load.wayBack ??= wayBack;
        const isTap = load.wayBack === "in-cut";
        if (load.sign * value >= threshold / 2) {
          this.#loudS = nowS;
          // A tap may come out under the threshold, and takes about as long as it took to go in.
          this.#outS = isTap ? nowS + Math.min(nowS - load.onsetS, LONGEST_WAY_OUT_S) : nowS;
        } else if (isTap && this.#excursionS !== null) this.#loudS = nowS;
        else if (nowS - this.#loudS >= quietS && nowS >= this.#outS + (isTap ? quietS / 2 : 0)) {
          load.endS = nowS;
          events.push({ kind: "stop", index, onsetS: load.onsetS });
        }
      } else if (this.#excursionS !== null) {
        this.#loudS = nowS;
        const onsetS = back?.sign === this.#direction ? back.onsetS : this.#excursionS;
        const begun = { onsetS, sign: this.#direction, peak: Math.abs(value), endS: null };
        this.#unscrewing = this.#isUnscrewing(nowS, value) ? begun : null;
        if (this.#unscrewing) continue;
        if (back && back.sign !== begun.sign) events.push({ kind: "passed", index, onsetS: back.onsetS });
        this.load = begun;
        events.push({ kind: "start", index, onsetS });
      } else if (back && nowS - this.#loudS >= quietS) {
        this.#unscrewing = null;
        events.push({ kind: "passed", index, onsetS: back.onsetS });
      }
      this.#restLevel ??= value;
      const size = Math.abs(value - this.#restLevel);
      if (size >= FAINT.share * threshold) this.faint ??= { onsetS: nowS, loudS: nowS, peak: 0 };
      const { faint } = this;
      if (!faint) continue;
      faint.peak = Math.max(faint.peak, size);
      if (size >= faint.peak / 5) faint.loudS = nowS;
      const isTaken = this.load?.endS === null || this.#unscrewing !== null;
      if (!isTaken && nowS - faint.loudS < quietS && nowS - faint.onsetS < FAINT.longestS) continue;
      if (!isTaken) events.push({ kind: "faint", index, onsetS: faint.onsetS });
      [this.faint, this.#restLevel] = [null, value];
    }
    return events;
  }

  #isUnscrewing(nowS: number, value: number): boolean {
    const { load } = this;
    if (!load?.wayBack || load.sign === this.#direction) return false;
    return nowS - (load.endS ?? 0) < UNSCREWING_WITHIN_S && Math.abs(value) < UNSCREWING_BELOW * load.peak;
  }
}
