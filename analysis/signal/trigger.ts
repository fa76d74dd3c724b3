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
  /** "passed" is the end of a load that was taken for unscrewing. */
  kind: "start" | "stop" | "passed";
  /** The sample at which it was decided. */
  index: number;
  onsetS: number;
}

/** Torque against a cut's direction, this soon after it and this much smaller, is the die being unscrewed. */
const UNSCREWING_WITHIN_S = 120;
const UNSCREWING_BELOW = 0.8;
const LONGEST_WAY_OUT_S = 20;

/** Finds where loads begin and end in a stream of filtered values, of either sign. */
export class Trigger {
  load: TriggeredLoad | null = null;
  #unscrewing: TriggeredLoad | null = null;
  #excursionS: number | null = null;
  #direction = 0;
  #loudS = 0;
  #outS = 0;

  /** From when on the samples may yet become a run. */
  get pendingS(): number | null {
    return this.#unscrewing?.onsetS ?? this.#excursionS;
  }

  /** Makes a load that is already on count as a new one. */
  rearm(): void {
    if (this.load?.endS === null) this.load = null;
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
    }
    return events;
  }

  #isUnscrewing(nowS: number, value: number): boolean {
    const { load } = this;
    if (!load?.wayBack || load.sign === this.#direction) return false;
    return nowS - (load.endS ?? 0) < UNSCREWING_WITHIN_S && Math.abs(value) < UNSCREWING_BELOW * load.peak;
  }
}
