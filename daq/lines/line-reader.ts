import { legacyHookDecode } from "@exodus/bytes/encoding.js";
import type { InputError } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { unitSymbols, unitsPerSecond } from "../../analysis/quantities/units.ts";
import { significant, unitText } from "../../analysis/quantities/wording.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import type { Found, LineFormat } from "./detect-format.ts";
import { reportsOverload, singleLines, withoutColours } from "./dialects.ts";
import { FormatSearch, SILENCE_S } from "./format-search.ts";
import { isNoise } from "./heard-line.ts";
import type { LineSettings } from "./line-settings.ts";
import { endOfLine, lineSplitter } from "./line-splitter.ts";
import { commandText, presetPolledWith } from "./presets.ts";
import { Sampler } from "./sampler.ts";
import type { Sink } from "./sink.ts";
import { HostClock } from "./time/host-clock.ts";

const SHOWN_LINES = 12;
const SHOWN_BYTES = 1 << 12;
const SIMULATED_MARK = /^#\s*simulated/i;

const COLUMN_CHANGED = notice(
  "column-changed",
  msg`The device's header came late, and names another column as the torque. The samples before it are of the wrong column.`,
);

/** `before` is the last sampler, where its stream must go on. */
type Seeking = { kind: "seeking"; search: FormatSearch; before: Sampler | null };
/** A reader seeks a format, reads by it, and seeks again when the lines tell of another. */
type Phase = Seeking | { kind: "reading"; sampler: Sampler };

/** Bytes to samples: splits the lines, finds their format, and then reads them, the first ones included. */
export class LineReader {
  /** A reader that joined late may learn this only after it has announced the stream. */
  simulated = false;
  protected readonly settings: LineSettings;
  readonly #sink: Sink;
  readonly #mayRethink: () => boolean;
  readonly #signDigit: boolean;
  /** The poll command, as a device would repeat it. */
  readonly #echo: string;
  #phase: Phase;
  #split = lineSplitter();
  #nextMayBeCut: boolean;
  #hasHeard = false;
  /** The end of what has come, as it came. */
  #tail: Buffer = Buffer.alloc(0);

  /** `mayRethink` says whether a format that no longer fits may be detected afresh. */
  constructor(settings: LineSettings, sink: Sink, mayRethink: () => boolean = () => false) {
    this.settings = settings;
    this.#sink = sink;
    this.#mayRethink = mayRethink;
    this.#phase = this.#seeking(null);
    this.#nextMayBeCut = !settings.pollCommand;
    this.#signDigit = presetPolledWith(settings.pollCommand)?.signDigit ?? false;
    this.#echo = /\D/.test(settings.pollCommand) ? commandText(settings.pollCommand).trim() : "";
  }

  get hasFormat(): boolean {
    return this.#phase.kind === "reading" || this.#phase.before !== null;
  }

  get settingsProblem(): InputError | undefined {
    return this.#phase.kind === "seeking" ? this.#phase.search.problem : undefined;
  }

  /** The latest lines, for display. */
  get recent(): string[] {
    const all = this.#textOf(this.#tail).split(/[\r\n]/);
    const lines = all.filter((line) => line.trim() !== "" && !SIMULATED_MARK.test(line));
    return lines.slice(-SHOWN_LINES).map((line) => line.slice(0, 200));
  }

  /** Returns whether the bytes completed a line. */
  push(chunk: Buffer, arrivalS: number): boolean {
    this.#hasHeard = true;
    const bytes = this.#split(chunk);
    if (bytes.length === 0) return false;
    this.#tail = (bytes.length < SHOWN_BYTES ? Buffer.concat([this.#tail, bytes]) : bytes).subarray(-SHOWN_BYTES);
    for (let at = 0, end = 0; at < bytes.length; at = end) {
      if (this.#phase.kind === "reading" && !this.#nextMayBeCut && !this.#signDigit)
        at = this.#phase.sampler.takeBare(bytes, at);
      end = endOfLine(bytes, at);
      if (end > at) this.#takeText(this.#textOf(bytes.subarray(at, end)).replace(/\r?\n?$/, ""), arrivalS);
    }
    if (this.#phase.kind === "reading") this.#phase.sampler.deliver(arrivalS);
    return true;
  }

  /** Lets time pass, so that a slow or silent device is not waited for without end. */
  tick(nowS: number): void {
    if (this.#phase.kind === "seeking") this.#adopt(this.#phase.search.tick(nowS));
    else if (this.#phase.sampler.clock instanceof HostClock) this.#phase.sampler.clock.tick(nowS);
  }

  /** Delivers whatever is held. An unfinished line is not. */
  flush(nowS: number): void {
    if (this.#phase.kind === "seeking") this.#adopt(this.#phase.search.end());
    if (this.#phase.kind === "reading") this.#phase.sampler.flush(nowS);
  }

  /** The port was lost, and what comes next is a new beginning of the same stream. */
  interrupt(reason: Words, nowS: number): void {
    if (this.#phase.kind === "seeking") this.#adopt(this.#phase.search.settle());
    if (this.#phase.kind === "reading") this.#phase.sampler.flush(nowS, reason);
    this.#split = lineSplitter();
    this.#nextMayBeCut = !this.settings.pollCommand;
  }

  /** Why nothing is being read, or null. */
  diagnosis(): Notice | null {
    const phase = this.#phase;
    if (this.settingsProblem) return notice("settings-contradict", this.settingsProblem.text);
    if (phase.kind === "reading" ? phase.sampler.misfits < SHOWN_LINES : phase.search.listenUntilS !== null)
      return null;
    return whyNoSamples(this.#hasHeard ? this.recent : null, this.hasFormat, this.settings);
  }

  #textOf(bytes: Buffer): string {
    return withoutColours(legacyHookDecode(bytes, this.settings.encoding));
  }

  #takeText(text: string, arrivalS: number): void {
    const mayBeCut = this.#nextMayBeCut;
    this.#nextMayBeCut = false;
    if (SIMULATED_MARK.test(text)) this.simulated = true;
    else if (text.trim() !== "" && text.trim() !== this.#echo) {
      // A line that was known by its dialect has its start.
      for (const line of singleLines(text, this.#signDigit)) this.#takeLine(line, arrivalS, mayBeCut && line === text);
    }
  }

  #takeLine(line: string, arrivalS: number, mayBeCut: boolean): void {
    let phase = this.#phase;
    if (phase.kind === "reading") {
      const { sampler } = phase;
      if (mayBeCut || sampler.take(line, arrivalS, this.#mayRethink)) return;
      sampler.flush(arrivalS);
      phase = this.#seeking(this.#mayRethink() ? null : sampler);
      this.#phase = phase;
      if (sampler.isLost && !phase.before && sampler.misfitHeader) phase.search.hear(sampler.misfitHeader, arrivalS);
    }
    this.#adopt(phase.search.hear(line, arrivalS, mayBeCut));
  }

  #seeking(before: Sampler | null): Seeking {
    return { kind: "seeking", search: new FormatSearch(this.settings, this.#sink, before === null), before };
  }

  /** Announces the stream, and reads the lines that were held. */
  #adopt(found: Found | null): void {
    if (!found || this.#phase.kind !== "seeking") return;
    const { search, before } = this.#phase;
    // A polled device may answer more slowly than it is asked.
    const rateHz = this.settings.pollCommand ? null : this.settings.rateHz;
    const format = before ? inChannelsOf(before.format, found.format) : found.format;
    const periodS = found.periodS ?? 1 / (this.settings.rateHz ?? 1000);
    const waitedS = before ? found.firstS - before.clock.latest.arrivalS : 0;
    const isSilence = waitedS > Math.max(SILENCE_S, 3 * periodS);
    const startS = before ? before.clock.latest.timeS + (isSilence ? waitedS : periodS) : 0;
    const sampler = new Sampler(format, this.#sink, { rateHz, periodS, startS });
    this.#phase = { kind: "reading", sampler };

    const channels = format.kept.map((column) => ({ ...format.columns[column] }));
    if (this.simulated) channels[0].unit ??= "N·m";
    const timing = format.clock ? "device" : rateHz ? "rate" : "estimate";
    const description = describeFormat(format, rateHz);
    const { doubts, reading } = format;
    this.#sink.stream({ channels, timing, description, doubts, reading, continues: before !== null });
    if (before && isSilence)
      this.#sink.gap({ fromS: before.clock.latest.timeS, toS: startS, reason: msg`the device restarted` });
    if (before && before.format.torqueColumn !== format.torqueColumn) this.#sink.warn(COLUMN_CHANGED);
    for (const [index, { text, arrivalS, mayBeCut }] of search.heard.entries()) {
      if (!mayBeCut) sampler.take(text, arrivalS, () => false);
      if (search.heard[index + 1]?.arrivalS !== arrivalS) sampler.deliver(arrivalS);
    }
  }
}

/** A run cannot gain or lose channels, so a format that is found in mid-run fills the same ones. */
function inChannelsOf(before: LineFormat, found: LineFormat): LineFormat {
  if (found.columns.length !== before.columns.length) return found.kept.length === before.kept.length ? found : before;
  const further = before.kept.slice(1).map((column) => (column === found.torqueColumn ? before.torqueColumn : column));
  return { ...found, kept: [found.torqueColumn, ...further] };
}

/** Why a port gives no samples, and what to try. `recent` are its latest lines, or null if no byte has come. */
function whyNoSamples(recent: string[] | null, hasFormat: boolean, { baud, pollCommand }: LineSettings): Notice {
  if (!recent) {
    const text = pollCommand
      ? msg`The device does not answer "${pollCommand}". Check the command, the baud rate and the cable. A meter may need an opening command first, such as SYST:REM.`
      : msg`The port is open, but nothing arrives. Check that the device is on; if it answers only when asked, set a poll command or a Modbus register.`;
    return notice(pollCommand ? "no-answer" : "silent", text);
  }
  const last = recent.at(-1);
  if (last === undefined || recent.filter(isNoise).length >= recent.length / 2) {
    const advice = msg`The baud rate (now ${baud}), the data bits or the encoding differ from the device's, or the device speaks a binary protocol: switch it to text (ASCII) output, or to Modbus RTU.`;
    return last === undefined
      ? notice("no-lines", msg`Bytes arrive, but no whole line. ${advice}`)
      : notice("noise", msg`What arrives is binary noise. ${advice}`);
  }
  if (reportsOverload(last)) return notice("device-overload", msg`The device reports an overload.`);
  const example = msg`The last is "${last.slice(0, 60)}".`;
  return hasFormat
    ? notice("format-changed", msg`Lines arrive, but they no longer fit the format. ${example}`)
    : notice("no-format", msg`Lines arrive, but they hold no readings in a known format. ${example}`);
}

/** What was detected, in words. */
function describeFormat({ clock, columns, torqueColumn, decimalComma }: LineFormat, rateHz: number | null): Words {
  const { name, unit } = columns[torqueColumn];
  const tick = unitSymbols("time").find((symbol) => unitsPerSecond(symbol) === clock?.ticksPerS) ?? "";
  const hostTime = rateHz
    ? msg`Time from the set rate of ${significant(rateHz)} Hz.`
    : msg`Time estimated from the lines' arrival.`;
  return joined([
    unit ? msg`Readings from "${name}" in ${unitText(unit)}.` : msg`Readings from "${name}".`,
    clock ? msg`Time from "${columns[clock.column].name}" in ${unitText(tick)}.` : hostTime,
    decimalComma && msg`The decimal mark is a comma.`,
  ]);
}
