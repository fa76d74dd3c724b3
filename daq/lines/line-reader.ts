import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { detectFormat, type LineFormat, type SettingsProblem } from "./detect-format.ts";
import { reportsOverload } from "./fields.ts";
import { type HeardLine, heardLine, isNoise } from "./heard-line.ts";
import type { LineSettings } from "./line-settings.ts";
import { lineSplitter } from "./line-splitter.ts";
import { OVERLOAD, whyUnreadable } from "./row-reader.ts";
import { Sampler } from "./sampler.ts";
import type { Sink } from "./sink.ts";
import { rejectionOf } from "./sink.ts";

/** A format is this many lines of one shape among the last `WINDOW`; or two, from a device too slow for more. */
const ENOUGH_LINES = 5;
const WINDOW = 30;
/** Room for five rounds of 32 channels, each on a line of its own. */
const LABELLED_WINDOW = 170;
const PATIENCE_S = 1.5;
const MOST_HELD_LINES = 5000;
const MISFITS_BEFORE_RETHINKING = 50;
const SHOWN_LINES = 12;
const HASH = "#".charCodeAt(0);
const SIMULATED_MARK = /^#\s*simulated/i;

/** Bytes to samples: splits the lines, finds their format, and then reads them, the first ones included. */
export class LineReader {
  /** The latest lines, for display. */
  recent: string[] = [];
  /** Set while lines arrive that the settings contradict. */
  settingsProblem: SettingsProblem | null = null;
  /** A reader that joined late may learn this only after it has announced the stream. */
  simulated = false;
  readonly #settings: LineSettings;
  readonly #sink: Sink;
  readonly #mayRethink: () => boolean;
  #split = lineSplitter();
  #nextMayBeCut: boolean;
  #sampler: Sampler | null = null;
  #heard: HeardLine[] = [];
  /** Set once there is a format that more listening could still improve. */
  #listenUntilS: number | null = null;
  #bytes = 0;

  /** `mayRethink` says whether a format that no longer fits may be detected afresh. */
  constructor(settings: LineSettings, sink: Sink, mayRethink: () => boolean = () => false) {
    this.#settings = settings;
    this.#sink = sink;
    this.#mayRethink = mayRethink;
    this.#nextMayBeCut = !settings.pollCommand;
  }

  get hasFormat(): boolean {
    return this.#sampler !== null;
  }

  /** Returns how many lines the bytes completed. */
  push(chunk: Buffer, arrivalS: number): number {
    this.#bytes += chunk.length;
    const lines = this.#split(chunk);
    this.pushLines(lines, arrivalS);
    return lines.length;
  }

  pushLines(all: string[], arrivalS: number): void {
    if (all.length === 0) return;
    const firstMayBeCut = this.#nextMayBeCut && all[0].trim() !== "";
    this.#nextMayBeCut = false;
    const lines = all.filter(
      (line) => line.charCodeAt(0) > HASH || (line.trim() !== "" && !this.#notesSimulation(line)),
    );
    this.recent = [...this.recent, ...lines.slice(-SHOWN_LINES).map((line) => line.slice(0, 200))].slice(-SHOWN_LINES);
    const cut = firstMayBeCut && lines[0] === all[0];
    if (this.#sampler && this.#sampler.misfits >= MISFITS_BEFORE_RETHINKING && this.#mayRethink()) this.#sampler = null;
    let at = this.#sampler && cut ? 1 : 0;
    for (; at < lines.length && !this.#sampler; at++) this.#hear(heardLine(lines[at], arrivalS, cut && at === 0));
    this.#sampler?.take(at === 0 ? lines : lines.slice(at), arrivalS);
  }

  /** Lets time pass, so that a slow or silent device is not waited for without end. */
  tick(nowS: number): void {
    if (this.#sampler || this.#heard.length === 0) return;
    if (nowS >= (this.#listenUntilS ?? this.#heard[0].arrivalS + PATIENCE_S)) this.#decide(this.#fewestLines(), true);
  }

  /** Delivers whatever is held. An unfinished line is not. */
  flush(nowS: number): void {
    if (!this.#sampler) this.#decide(this.#heard.length > 2 && !this.#settings.pollCommand ? 2 : 1, true);
    this.#sampler?.flush(nowS);
  }

  /** The port was lost, and what comes next is a new beginning of the same stream. */
  interrupt(reason: string, nowS: number): void {
    if (!this.#sampler) this.#decide(this.#fewestLines(), true);
    this.#sampler?.interrupt(reason, nowS);
    this.#split = lineSplitter();
    this.#nextMayBeCut = !this.#settings.pollCommand;
  }

  /** Why nothing is being read, or null. */
  diagnosis(): Notice | null {
    if (this.settingsProblem) return notice("settings-contradict", this.settingsProblem.problem);
    if (this.#sampler ? this.#sampler.misfits < SHOWN_LINES : this.#listenUntilS !== null) return null;
    const { baud, pollCommand } = this.#settings;
    if (this.#bytes === 0) {
      return pollCommand
        ? notice(
            "no-answer",
            `The device does not answer "${pollCommand}". Check the command, the baud rate and the cable.`,
          )
        : notice(
            "silent",
            "The port is open, but nothing arrives. Check that the device is on; if it answers only when asked, set a poll command.",
          );
    }
    const last = this.recent.at(-1);
    if (last === undefined || this.recent.filter(isNoise).length >= this.recent.length / 2) {
      const advice = `The baud rate (now ${baud}) or the data bits probably differ from the device's.`;
      return last === undefined
        ? notice("no-lines", `Bytes arrive, but no whole line. ${advice}`)
        : notice("noise", `What arrives is binary noise. ${advice}`);
    }
    if (reportsOverload(last)) return notice("device-overload", "The device reports an overload.");
    const example = `The last is "${last.slice(0, 60)}".`;
    return this.#sampler
      ? notice("format-changed", `Lines arrive, but they no longer fit the format. ${example}`)
      : notice("no-format", `Lines arrive, but they hold no readings in a known format. ${example}`);
  }

  #notesSimulation(line: string): boolean {
    const marked = SIMULATED_MARK.test(line);
    this.simulated ||= marked;
    return marked;
  }

  #hear(line: HeardLine): void {
    const previous = this.#heard.at(-1);
    const parsed = line.withPoint ?? line.withComma;
    this.#heard.push(line);
    if (this.#listenUntilS === null) {
      this.#slideWindow();
      // What is no reading keeps its place in the window, but is not worth a detection.
      if (parsed) this.#decide(ENOUGH_LINES, false);
    } else if (this.#heard.length >= MOST_HELD_LINES) this.#decide(ENOUGH_LINES, true);
    else if (parsed?.fields[0].label === null && !previous?.withPoint && !previous?.withComma) {
      // The line before may be the header that is waited for.
      this.#decide(ENOUGH_LINES, false);
    }
  }

  /** How many readings make a format when there are no more to be had. A few among much text may be part of a banner. */
  #fewestLines(): number {
    const whole = this.#heard.filter(({ mayBeCut }) => !mayBeCut).length;
    return Math.min(ENOUGH_LINES, Math.max(2, Math.ceil(whole / 2)));
  }

  #decide(enough: number, now: boolean): void {
    const latest = this.#heard.slice(-WINDOW);
    const noisy = latest.filter((line) => line.noisy).length > latest.length / 2;
    const detection = noisy ? null : detectFormat(this.#heard, this.#settings, enough);
    this.settingsProblem = detection && "problem" in detection ? detection : null;
    if (this.settingsProblem?.choices && !now) {
      // A header that names the chosen column may yet come.
      this.#listenUntilS = this.#heard[0].arrivalS + PATIENCE_S;
    } else if (!detection || "problem" in detection) {
      this.#listenUntilS = null;
      this.#slideWindow();
    } else if (now || detection.listenS === 0) this.#adopt(detection.format);
    else this.#listenUntilS = this.#heard[0].arrivalS + detection.listenS;
  }

  #adopt(format: LineFormat): void {
    const lines = this.#heard.filter(({ mayBeCut }) => !mayBeCut);
    this.#heard = [];
    this.#listenUntilS = null;
    const { rateHz, pollCommand } = this.#settings;
    const lastS = lines[lines.length - 1].arrivalS;
    const readings = lines.filter(({ withComma, withPoint }) =>
      format.shapes.get((format.decimalComma ? withComma : withPoint)?.shape ?? "")?.includes(format.torqueColumn),
    );
    const later = readings.filter(({ arrivalS }) => arrivalS > readings[0].arrivalS);
    const periodS =
      later.length > 0
        ? (later[later.length - 1].arrivalS - readings[0].arrivalS) / later.length
        : 1 / (rateHz ?? 1000);
    // A polled device may answer more slowly than it is asked.
    this.#sampler = new Sampler(format, this.#sink, { rateHz: pollCommand ? null : rateHz, periodS });
    const channels = format.kept.map((column) => ({ ...format.columns[column] }));
    if (this.simulated) channels[0].unit ??= "N·m";
    const { description, timing } = this.#sampler;
    this.#sink.stream({ channels, timing, description, doubts: format.doubts });
    this.#sampler.take(
      lines.map(({ text }) => text),
      lastS,
    );
  }

  #slideWindow(): void {
    while (this.#heard.length > WINDOW) {
      const [{ text, mayBeCut }] = this.#heard;
      const hasLabels = this.#heard.some((line) => (line.withPoint ?? line.withComma)?.fields[0].label);
      if (hasLabels && this.#heard.length <= LABELLED_WINDOW) return;
      this.#heard.shift();
      if (!mayBeCut) this.#sink.rejected(rejectionOf(text, reportsOverload(text) ? OVERLOAD : whyUnreadable(text)));
    }
  }
}
