import { attempt, type InputError } from "../../analysis/quantities/input-error.ts";
import { detectFormat, type Found } from "./detect-format.ts";
import { isSureHeader } from "./header.ts";
import { fieldsIn, type HeardLine, heardLine } from "./heard-line.ts";
import type { LineSettings } from "./line-settings.ts";
import { whyUnreadable } from "./row-reader.ts";
import type { Sink } from "./sink.ts";

/** A format is this many lines of one shape among the last `WINDOW`; or two, from a device too slow for more. */
const ENOUGH_LINES = 5;
const WINDOW = 30;
/** Room for five rounds of 32 channels, each on a line of its own. */
const LABELLED_WINDOW = 170;
const MOST_HELD_LINES = 5000;
const PATIENCE_S = 1.5;
/** Opening the port resets an Arduino. Lines that it left in a buffer come at once, and then nothing for up to this long. */
const RESET_S = 3.2;
export const SILENCE_S = 0.5;

/** Holds lines until they show their format. Each method gives that format once it is to be taken up, and else null. */
export class FormatSearch {
  heard: HeardLine[] = [];
  /** Set while the settings contradict the lines. */
  problem: InputError | undefined;
  /** Set once there is a format that more listening could still improve. */
  listenUntilS: number | null = null;
  readonly #settings: LineSettings;
  readonly #sink: Sink;
  readonly #mayReset: boolean;

  /** `mayReset` says that the first lines could be stale ones, from before the device was reset. */
  constructor(settings: LineSettings, sink: Sink, mayReset: boolean) {
    this.#settings = settings;
    this.#sink = sink;
    this.#mayReset = mayReset && !settings.pollCommand;
  }

  hear(text: string, arrivalS: number, mayBeCut: boolean = false): Found | null {
    const line = heardLine(text, arrivalS, mayBeCut);
    const fields = fieldsIn(line);
    // The lines so far are from before the port was opened, perhaps by hours.
    if (!fields && this.#mayBeStale(arrivalS) && isSureHeader(text)) [this.heard, this.listenUntilS] = [[], null];
    const previous = this.heard.at(-1);
    this.heard.push(line);
    if (this.listenUntilS === null) {
      this.#slideWindow();
      // What is no reading keeps its place in the window, but is not worth a detection.
      return fields || line.frame ? this.#decide(ENOUGH_LINES, false) : null;
    }
    if (this.heard.length >= MOST_HELD_LINES) return this.#decide(ENOUGH_LINES, true);
    // The line before may be the header that is waited for.
    return fields?.[0].label === null && !fieldsIn(previous) ? this.#decide(ENOUGH_LINES, false) : null;
  }

  /** Lets time pass, so that a slow or silent device is not waited for without end. */
  tick(nowS: number): Found | null {
    const firstS = this.heard[0]?.arrivalS ?? Infinity;
    const isEarly = nowS < (this.listenUntilS ?? firstS + PATIENCE_S);
    return isEarly || (nowS < firstS + RESET_S && this.#mayBeStale(nowS)) ? null : this.settle();
  }

  /** Makes do with the lines so far. A few readings among much text may be part of a banner. */
  settle(): Found | null {
    const whole = this.heard.filter(({ mayBeCut }) => !mayBeCut).length;
    return this.#decide(Math.min(ENOUGH_LINES, Math.max(2, Math.ceil(whole / 2))), true);
  }

  /** Takes whatever there is, since no more will come. */
  end(): Found | null {
    return this.#decide(this.heard.length > 2 && !this.#settings.pollCommand ? 2 : 1, true);
  }

  /** Whether the readings that were heard are rows of numbers that came at once, with none since. */
  #mayBeStale(nowS: number): boolean {
    const rows = this.heard.slice(0, this.heard.findLastIndex(({ withPoint }) => withPoint) + 1);
    if (rows.length === 0 || !this.#mayReset) return false;
    const [firstS, lastS] = [rows[0].arrivalS, rows[rows.length - 1].arrivalS];
    const isRow = ({ mayBeCut, withPoint }: HeardLine): boolean =>
      mayBeCut || (withPoint?.fields[0].label === null && withPoint.fields.length > 1);
    return lastS - firstS < SILENCE_S && nowS - lastS > SILENCE_S && rows.every(isRow);
  }

  #decide(enough: number, isDue: boolean): Found | null {
    const latest = this.heard.slice(-WINDOW);
    const noisy = latest.filter((line) => line.noisy).length > latest.length / 2;
    const { value: found, refusal } = attempt(() => (noisy ? null : detectFormat(this.heard, this.#settings, enough)));
    this.problem = refusal;
    if (found && (isDue || found.listenS === 0)) return found;
    // A header that names the chosen column may yet come.
    const listenS = found?.listenS ?? (refusal?.details.choices && !isDue ? PATIENCE_S : null);
    this.listenUntilS = listenS && this.heard[0].arrivalS + listenS;
    if (!listenS) this.#slideWindow();
    return null;
  }

  #slideWindow(): void {
    while (this.heard.length > WINDOW) {
      if (this.heard.length <= LABELLED_WINDOW && this.heard.some((line) => fieldsIn(line)?.[0].label)) return;
      const [{ text, mayBeCut }] = this.heard.splice(0, 1);
      if (!mayBeCut) this.#sink.rejected(text, whyUnreadable(text));
    }
  }
}
