import { channelLabel, channelsOf, shownName } from "../../cut/model/channel-measure.ts";
import { type ChannelFigures, type Cut, type Figures, highestLevel } from "../../cut/model/cut.ts";
import {
  asRead,
  BY_HAND_LABELS,
  bounded,
  byHandNote,
  isAtLeast,
  kcTexts,
  measureUnit,
} from "../../cut/model/figures.ts";
import { READ_AS } from "../../cut/model/reading.ts";
import { MEASURED, type Measure, quantity } from "../../quantities/quantity.ts";
import { loadIn } from "../../quantities/units.ts";
import { fixed, labelWithUnit, significant, symbolText, withUnit } from "../../quantities/wording.ts";
import { capitalised, isMessage, joined, msg, type Words } from "../../wording/message.ts";
import { english } from "../../wording/word.ts";
import { type Block, type Cell, type Fact, figure, itemTable, tableBlocks } from "../blocks.ts";

/** A figure's symbol, or its name where it has none. */
export function measureSymbol(measure: Measure): Words {
  const { symbol, label } = quantity(MEASURED[measure].id);
  return symbol ? symbolText(symbol) : label;
}

function figureName(measure: Measure, { unit }: Cut): Words {
  if (measure !== "steadyLevel") return measureSymbol(measure);
  return { torque: msg`Mean torque`, force: msg`Mean force`, level: msg`Mean level` }[loadIn(unit)?.load ?? "level"];
}

export const figureLabel = (cut: Cut, measure: Measure): Words =>
  labelWithUnit(figureName(measure, cut), measureUnit(cut, measure));

/** k_c, and the levels that the cut has. */
function measuresShown(cut: Cut): Measure[] {
  const ofTwoLevels = (cut.cuttingLevel ?? cut.totalLevel) !== null;
  const all: Measure[] = ofTwoLevels
    ? ["kc", "cuttingTorqueNm", "sizingTorqueNm", "totalTorqueNm", "torqueRatio"]
    : ["kc"];
  return [...all, "steadyLevel" as const].filter(
    // Nothing is known of the difference or the ratio of two clipped levels.
    (measure) => asRead(cut, measure) !== null && isAtLeast(cut, measure) === cut.isClipped,
  );
}

/** Four digits of the highest level decide the decimals of every load, so that they line up in any unit. */
export function loadCell(value: number | null | undefined, highest: number): Cell {
  return figure(value, Math.min(12, Math.max(0, 3 - Math.floor(Math.log10(highest)))));
}

export function boundCell(cell: Cell, isBound: boolean): Cell {
  return typeof cell === "string" || isMessage(cell) ? cell : { ...cell, text: bounded(cell.text, isBound) };
}

export const loadFact = (cut: Cut, label: Words, value: number | null, isBound: boolean = false): Fact => ({
  label,
  cell: boundCell(loadCell(value, highestLevel(cut)), isBound),
  unit: cut.unit ?? undefined,
});

/** The largest of a cut's channels in one unit decides the decimals of them all. */
export function channelCell(cut: Cut, { unit }: ChannelFigures, value: number | null, isBound: boolean = false): Cell {
  const sizes = cut.channels.map((each) => (each.unit === unit ? Math.abs(each.peak ?? each.mean ?? 0) : 0));
  return boundCell(loadCell(value, Math.max(...sizes) || Math.abs(value ?? 1) || 1), isBound);
}

function cellOf(result: Cut, measure: Measure, figures: Figures | null = result): Cell {
  const value = figures && asRead(figures, measure);
  if (measure === "torqueRatio") return figure(value, 3);
  const cell =
    measure === "kc" && value ? { text: kcTexts(value, null)[0], value } : loadCell(value, highestLevel(result));
  return boundCell(cell, isAtLeast(result, measure));
}

function kcCell({ kcUncertainty, isClipped }: Cut, kc: number): Cell {
  const [value, uncertainty] = kcTexts(kc, kcUncertainty);
  const text = isClipped ? msg`at least ${value}` : uncertainty ? msg`${value} ± ${uncertainty}` : value;
  return { text, value: kc, strong: true };
}

/** A cut's main figures. Each that is not the automatic one says so. */
export function resultFacts(cut: Cut): Fact[] {
  const { kc, doubts, byHand, automatic, steadyLevel, peak, reversal, pulsation, isClipped } = cut;
  const levels = measuresShown(cut).map((measure, index) => {
    const marks = [
      index === 0 && doubts.length > 0 && msg`doubtful`,
      byHand && asRead(cut, measure) !== (automatic && asRead(automatic, measure)) && msg`read by hand`,
    ];
    return {
      label: joined([figureName(measure, cut), ...marks], ", "),
      cell: measure === "kc" && kc !== null ? kcCell(cut, kc) : cellOf(cut, measure),
      unit: measureUnit(cut, measure) ?? undefined,
    };
  });
  if (steadyLevel === null || cut.cuttingLevel !== null || peak === null) return levels;
  const ofReversal = reversal && [
    loadFact(cut, msg`Reversal's mean`, reversal.mean),
    loadFact(cut, msg`Reversal's peak`, reversal.peak),
  ];
  const ofPulsation = pulsation && [{ label: msg`Pulsation`, cell: figure(pulsation.percent, 1), unit: "%" }];
  return [...levels, loadFact(cut, msg`Peak`, peak, isClipped), ...(ofReversal ?? ofPulsation ?? [])];
}

const ENDING_NOTES = {
  exit: null,
  stopped: msg`The cut was stopped before the exit, so M_cut rests on the entry alone.`,
  "cut-off": msg`The recording ends within the cut.`,
};

/** What must stand beside those figures. */
export function cutNotes(cut: Cut): Words[] {
  const { levelChangePercent, zeroShift, stages, unit } = cut;
  return [
    cut.whyNoKc,
    cut.kcUncertainty !== null &&
      cut.lacksCalibration &&
      msg`The ± leaves out the calibration, whose uncertainty is not known.`,
    cut.kcNote,
    stages.length > 0 && stages[0].fromS === stages[0].toS && msg`The recording begins within the cut.`,
    ENDING_NOTES[cut.ending],
    cut.steadyLevel !== null &&
      cut.leftOut.length > 0 &&
      msg`The mean is the load while it cuts. Pauses left out: ${cut.leftOut.length}.`,
    Math.abs(levelChangePercent) >= 3 && msg`The level changes by ${fixed(levelChangePercent, 0)}% while it holds.`,
    Math.abs(zeroShift) >= 0.015 * highestLevel(cut) &&
      msg`The zero came back changed by ${withUnit(significant(zeroShift, 2), unit)}. The one before the cut is used.`,
    cut.sign < 0 && msg`The readings fall under load, and the loads are given as magnitudes.`,
  ].flatMap((note) => note || []);
}

/** The means of the first few channels after the leading one, and of the resultant, for where there is little room. */
export function furtherMeans(cut: Cut): (Fact & { heading: Words })[] {
  return channelsOf({ ...cut, channels: cut.channels.slice(1, 4) }).map((channel) => ({
    label: shownName(channel),
    heading: channelLabel(channel),
    cell: channelCell(cut, channel, channel.mean, channel.isClipped),
    unit: channel.unit ?? undefined,
  }));
}

/** What was done by hand, beside what the analysis alone gives. Empty if nothing was. */
export function byHandBlocks(result: Cut): Block[] {
  const { byHand, automatic, readings, unit } = result;
  if (!byHand) return [];
  const span = ([fromS, toS]: [number, number]): Words => msg`${fixed(fromS, 2)} to ${fixed(toS, 2)}`;
  const caption = joined([BY_HAND_LABELS[byHand], !automatic && msg`No cut was found here automatically.`], ". ");
  return [
    ...itemTable(caption, measuresShown(result), [
      [msg`Figure @@ a result`, (measure) => figureLabel(result, measure)],
      [msg`By hand`, (measure) => cellOf(result, measure)],
      [msg`Automatic`, (measure) => cellOf(result, measure, automatic)],
    ]),
    ...itemTable(msg`Where it was read. The spread is the samples' standard deviation.`, readings, [
      [msg`Kept as`, ({ as }) => capitalised(READ_AS[as])],
      [msg`Zero, s`, ({ zeroS }) => (zeroS ? span(zeroS) : msg`not read`)],
      [msg`Level, s`, ({ levelS }) => span(levelS)],
      [msg`Samples`, ({ samples }) => figure(samples, 0)],
      [labelWithUnit(msg`Zero`, unit), ({ zero, value }) => loadCell(zero, value)],
      [labelWithUnit(msg`Above it`, unit), ({ value }) => loadCell(value, value)],
      [labelWithUnit(msg`Spread`, unit), ({ spread, value }) => loadCell(spread, value)],
    ]),
  ];
}

/** An exclusion is always said. */
export function struckBlocks(struck: Cut[]): Block[] {
  return tableBlocks(
    msg`These loads count nowhere`,
    [msg`From, s`, msg`To, s`, labelWithUnit(msg`Level @@ of a load`, struck.at(0)?.unit)],
    struck.map((cut) => [figure(cut.fromS, 1), figure(cut.toS, 1), figure(highestLevel(cut))]),
  );
}

/** A column for each figure that any of these cuts has, and a row for each cut. */
export function figureGrid(cuts: (Cut | undefined)[]): { columns: Words[]; rows: Cell[][] } {
  const cellsOf = (cut: Cut): [Words, Cell][] => [
    ...measuresShown(cut).map((measure): [Words, Cell] => [figureLabel(cut, measure), cellOf(cut, measure)]),
    ...furtherMeans(cut).map(({ heading, cell }): [Words, Cell] => [heading, cell]),
  ];
  const all = cuts.map((cut) => (cut ? cellsOf(cut) : []));
  const columns = new Map(all.flat().map(([heading]) => [english(heading), heading]));
  const rows = all.map((cells) => new Map(cells.map(([heading, cell]) => [english(heading), cell])));
  return {
    columns: [...columns.values()],
    rows: rows.map((row) => [...columns.keys()].map((key) => row.get(key) ?? "–")),
  };
}

/** A row a cut, for a run that has several. */
export function cutTable(cuts: Cut[]): Block[] {
  const figures = figureGrid(cuts);
  const rows = cuts.map((cut, index) => {
    const notes = [byHandNote(cut), cut.doubts.length > 0 && msg`Doubtful`, cut.ending === "cut-off" && msg`Cut off`];
    const times = [figure(cut.fromS, 1), figure(cut.toS, 1)];
    return [String(index + 1), ...times, ...figures.rows[index], joined(notes, ", ")];
  });
  return tableBlocks("", [msg`Cut`, msg`From, s`, msg`To, s`, ...figures.columns, msg`Note`], rows);
}
