import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { detectFormat, type LineFormat, type SettingsProblem } from "./detect-format.ts";
import { whyNoSamples } from "./diagnosis.ts";
import { reportsOverload, singleLines } from "./dialects.ts";
import { headerIn, isSureHeader, splitNames } from "./header.ts";
import { type HeardLine, heardLine } from "./heard-line.ts";
import type { LineSettings } from "./line-settings.ts";
import { endOfLine, lineSplitter, linesOf } from "./line-splitter.ts";
import { commandText, presetPolledWith } from "./presets.ts";
import { OVERLOAD, whyUnreadable } from "./row-reader.ts";
import { Sampler } from "./sampler.ts";
import { rejectionOf, type Sink } from "./sink.ts";

/** A format is this many lines of one shape among the last `WINDOW`; or two, from a device too slow for more. */
const ENOUGH_LINES = 5;
const WINDOW = 30;
/** Room for five rounds of 32 channels, each on a line of its own. */
const LABELLED_WINDOW = 170;
const PATIENCE_S = 1.5;
/** Opening the port resets an Arduino. Lines that it left in a buffer come at once, and then nothing for up to this long. */
const RESET_S = 3.2;
const SILENCE_S = 0.5;
const MOST_HELD_LINES = 5000;
const MISFITS_BEFORE_RETHINKING = 50;
const SHOWN_LINES = 12;
const SHOWN_BYTES = 1 << 12;
const SIMULATED_MARK = /^#\s*simulated/i;

const COLUMN_CHANGED = notice(
  "column-changed",
  "The device's header came late, and names another column as the torque. The samples before it are of the wrong column.",
);

/** A run cannot gain or lose channels, so a format that is found in mid-run fills the same ones. */
function inChannelsOf(before: LineFormat, found: LineFormat): LineFormat {
  if (found.columns.length !== before.columns.length) return found.kept.length === before.kept.length ? found : before;
  const further = before.kept.slice(1).map((column) => (column === found.torqueColumn ? before.torqueColumn : column));
  return { ...found, kept: [found.torqueColumn, ...further] };
}

/** Bytes to samples: splits the lines, finds their format, and then reads them, the first ones included. */
export class LineReader {
  /** Set while lines arrive that the settings contradict. */
  settingsProblem: SettingsProblem | null = null;
  /** A reader that joined late may learn this only after it has announced the stream. */
  simulated = false;
  readonly #settings: LineSettings;
  readonly #sink: Sink;
  readonly #mayRethink: () => boolean;
  readonly #signDigit: boolean;
  /** The poll command, as a device would repeat it. */
  readonly #echo: string;
  #split = lineSplitter();
  #nextMayBeCut: boolean;
  #sampler: Sampler | null = null;
  /** The last sampler, while a format is sought for a stream that must go on. */
  #before: Sampler | null = null;
  #heard: HeardLine[] = [];
  /** Set once there is a format that more listening could still improve. */
  #listenUntilS: number | null = null;
  #bytes = 0;
  /** The end of what has come, as it came. */
  #tail: Buffer = Buffer.alloc(0);

  /** `mayRethink` says whether a format that no longer fits may be detected afresh. */
  constructor(settings: LineSettings, sink: Sink, mayRethink: () => boolean = () => false) {
    this.#settings = settings;
    this.#sink = sink;
    this.#mayRethink = mayRethink;
    this.#nextMayBeCut = !settings.pollCommand;
    this.#signDigit = presetPolledWith(settings.pollCommand)?.signDigit ?? false;
    this.#echo = /\D/.test(settings.pollCommand) ? commandText(settings.pollCommand).trim() : "";
  }

  get hasFormat(): boolean {
    return (this.#sampler ?? this.#before) !== null;
  }

  /** The latest lines, for display. */
  get recent(): string[] {
    const lines = linesOf(this.#tail).filter((line) => line.trim() !== "" && !SIMULATED_MARK.test(line));
    return lines.slice(-SHOWN_LINES).map((line) => line.slice(0, 200));
  }

  /** Returns whether the bytes completed a line. */
  push(chunk: Buffer, arrivalS: number): boolean {
    this.#bytes += chunk.length;
    const bytes = this.#split(chunk);
    if (bytes.length === 0) return false;
    this.#tail = (bytes.length < SHOWN_BYTES ? Buffer.concat([this.#tail, bytes]) : bytes).subarray(-SHOWN_BYTES);
    for (let at = 0; at < bytes.length; ) {
      if (this.#sampler && !this.#nextMayBeCut && !this.#signDigit) at = this.#sampler.takePlain(bytes, at, arrivalS);
      // One line, if the next may be plain; else all the rest.
      const end = this.#sampler?.readsPlain === false ? bytes.length : endOfLine(bytes, at);
      if (end > at) this.#takeLines(linesOf(bytes.subarray(at, end)), arrivalS);
      at = end;
    }
    this.#sampler?.deliver(arrivalS);
    return true;
  }

  pushLines(lines: string[], arrivalS: number): void {
    this.#takeLines(lines, arrivalS);
    this.#sampler?.deliver(arrivalS);
  }

  #takeLines(all: string[], arrivalS: number): void {
    if (all.length === 0) return;
    const firstMayBeCut = this.#nextMayBeCut && all[0].trim() !== "";
    this.#nextMayBeCut = false;
    const lines: string[] = [];
    for (const line of all) {
      if (this.#notesSimulation(line) || line.trim() === "" || line.trim() === this.#echo) continue;
      lines.push(...singleLines(line, this.#signDigit));
    }
    const cut = firstMayBeCut && lines[0] === all[0];
    if (this.#sampler && this.#sampler.misfits >= MISFITS_BEFORE_RETHINKING && this.#mayRethink()) {
      const header = this.#sampler.misfitHeader;
      this.#rethink(arrivalS);
      if (header) this.#hear(heardLine(header, arrivalS, false));
    }
    for (let at = this.#sampler && cut ? 1 : 0; at < lines.length; at++) {
      if (this.#sampler) {
        at += this.#sampler.take(lines.slice(at), arrivalS, (kind) => kind === "news" || this.#mayRethink());
        if (at === lines.length) return;
        this.#rethink(arrivalS);
      }
      this.#hear(heardLine(lines[at], arrivalS, cut && at === 0));
    }
  }

  /** Lets time pass, so that a slow or silent device is not waited for without end. */
  tick(nowS: number): void {
    this.#sampler?.tick(nowS);
    if (this.#sampler || this.#heard.length === 0) return;
    const firstS = this.#heard[0].arrivalS;
    if (nowS < (this.#listenUntilS ?? firstS + PATIENCE_S) || (nowS < firstS + RESET_S && this.#mayBeStale(nowS)))
      return;
    this.#decide(this.#fewestLines(), true);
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
    return whyNoSamples({ bytes: this.#bytes, recent: this.recent, hasFormat: this.hasFormat }, this.#settings);
  }

  #rethink(nowS: number): void {
    this.#sampler?.flush(nowS);
    this.#before = this.#mayRethink() ? null : this.#sampler;
    this.#sampler = null;
  }

  /** Whether the readings that were heard are rows of numbers that came at once, with none since. */
  #mayBeStale(nowS: number): boolean {
    const rows = this.#heard.slice(0, this.#heard.findLastIndex(({ withPoint }) => withPoint) + 1);
    if (rows.length === 0 || this.#before || this.#settings.pollCommand) return false;
    const [firstS, lastS] = [rows[0].arrivalS, rows[rows.length - 1].arrivalS];
    const isRow = ({ mayBeCut, withPoint }: HeardLine): boolean =>
      mayBeCut || (withPoint?.fields[0].label === null && withPoint.fields.length > 1);
    return lastS - firstS < SILENCE_S && nowS - lastS > SILENCE_S && rows.every(isRow);
  }

  #notesSimulation(line: string): boolean {
    const marked = SIMULATED_MARK.test(line);
    this.simulated ||= marked;
    return marked;
  }

  #hear(line: HeardLine): void {
    const parsed = line.withPoint ?? line.withComma;
    if (!parsed && this.#mayBeStale(line.arrivalS)) {
      // They are from before the port was opened, perhaps by hours.
      const names = headerIn(line.text, splitNames(line.text).length);
      if (names && isSureHeader(names, line.text)) [this.#heard, this.#listenUntilS] = [[], null];
    }
    const previous = this.#heard.at(-1);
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

  #adopt(found: LineFormat): void {
    const lines = this.#heard.filter(({ mayBeCut }) => !mayBeCut);
    const before = this.#before;
    [this.#heard, this.#listenUntilS, this.#before] = [[], null, null];
    const format = before ? inChannelsOf(before.format, found) : found;
    const { rateHz, pollCommand } = this.#settings;
    const readings = lines.filter(({ withComma, withPoint }) => {
      const parsed = found.decimalComma ? withComma : withPoint;
      return [parsed, parsed?.otherwise].some((each) =>
        found.shapes.get(each?.shape ?? "")?.includes(found.torqueColumn),
      );
    });
    const firstS = readings[0].arrivalS;
    const later = readings.filter(({ arrivalS }) => arrivalS > firstS);
    const periodS =
      later.length > 0 ? (later[later.length - 1].arrivalS - firstS) / later.length : 1 / (rateHz ?? 1000);
    const waitedS = before ? firstS - before.latest.arrivalS : 0;
    const isSilence = waitedS > Math.max(SILENCE_S, 3 * periodS);
    const startS = before ? before.latest.timeS + (isSilence ? waitedS : periodS) : 0;
    // A polled device may answer more slowly than it is asked.
    const sampler = new Sampler(format, this.#sink, { rateHz: pollCommand ? null : rateHz, periodS, startS });
    this.#sampler = sampler;
    const channels = format.kept.map((column) => ({ ...format.columns[column] }));
    if (this.simulated) channels[0].unit ??= "N·m";
    const { description, timing } = sampler;
    const { doubts, reading } = format;
    this.#sink.stream({ channels, timing, description, doubts, reading, continues: before !== null });
    if (before && isSilence)
      this.#sink.gap({ fromS: before.latest.timeS, toS: startS, reason: "the device restarted" });
    if (before && before.format.torqueColumn !== format.torqueColumn) this.#sink.warn(COLUMN_CHANGED);
    for (let start = 0, end = 0; start < lines.length; start = end) {
      const { arrivalS } = lines[start];
      while (lines[end]?.arrivalS === arrivalS) end++;
      const texts = lines.slice(start, end).map(({ text }) => text);
      sampler.take(texts, arrivalS, () => false);
      sampler.deliver(arrivalS);
    }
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
