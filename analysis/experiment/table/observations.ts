import { InputError, refuseAt } from "../../quantities/input-error.ts";
import { type Notice, noticesOf } from "../../quantities/notice.ts";
import {
  type Column,
  cellsOf,
  describeCell,
  levelNumbersOf,
  meansNoValue,
  numbersOf,
  type Table,
  textAt,
} from "../../quantities/table.ts";
import { quoted } from "../../quantities/wording.ts";
import { listed, msg, type Words } from "../../wording/message.ts";
import { codedLevel, type Factor, factorsOf } from "../model/factor.ts";
import { type Observations, type Row, rowLabels } from "../model/rows.ts";
import { type Level, variableOf } from "../model/variables.ts";
import type { ChosenColumns } from "./choose-columns.ts";
import { determine, holdsLabels } from "./column-shape.ts";
import type { FitOptions } from "./fit-options.ts";
import { blocksOfCuts, rowsAsCut } from "./order.ts";

const LARGEST = 1e50;

/** `unmeasured` are the rows that lack only their response. They still show what the plan is. */
export function observationsOf(
  table: Table,
  chosen: ChosenColumns,
  { power = false, runIn: runInCount = 0, ...options }: FitOptions,
): { observations: Observations; unmeasured: Row[]; warnings: Notice[] } {
  const log = power || chosen.reference !== undefined || options.log === true;
  const response = variableOf(chosen.response);
  const values = sizedNumbers(table, chosen.response);
  const levels = chosen.factors.map((column) => levelsInColumn(table, column, chosen.categories.includes(column)));
  const blocks = Array.from(values, (_, index) => (chosen.block ? textAt(chosen.block, index) || null : ""));

  const summaries = [...values.keys()].filter((index) => levels.some((column) => isSummary(column, index)));
  const body = [...values.keys()].filter((index) => !summaries.includes(index));
  const emptyIn = (index: number): Column | undefined =>
    chosen.factors.find((_, factor) => levels[factor][index] === null) ??
    (blocks[index] === null ? chosen.block : undefined);
  const complete = body.filter((index) => !emptyIn(index));
  const settings = complete.map((index) => levels.map((column) => column[index] as Level));
  const compared = chosen.reference ? chosen.factors.indexOf(chosen.reference.column) : -1;
  const hasValue = (index: number): boolean => !Number.isNaN(values[index]) && !summaries.includes(index);
  const order = rowsAsCut(table, chosen.orders, hasValue);
  const cuts = order.indices.slice(order.indices.findIndex(hasValue), order.indices.findLastIndex(hasValue) + 1);
  const times = new Map(cuts.map((index, place) => [index, place / (cuts.length - 1)]));
  const stretches = blocksOfCuts(order.indices, [blocks, ...levels], levels[compared]);
  const stretchOf = new Map(stretches.flatMap((own, stretch) => own.map((index) => [index, stretch])));
  const runIn = new Set(stretches.flatMap((own) => own.slice(0, runInCount)).filter(hasValue));
  const counts = (index: number): boolean => hasValue(index) && !runIn.has(index);
  const measuredCount = complete.filter(counts).length;
  if (measuredCount < 2 && runIn.size > 0) {
    const text = msg`A run-in of ${runInCount} leaves too few cuts: the longest block at one level has ${Math.max(...stretches.map(({ length }) => length))}. Make it shorter.`;
    refuseAt("runIn", text);
  }
  if (measuredCount < 2) {
    const text = msg`A fit needs at least two rows with a value of "${response.name}" and of every factor, and the table has ${measuredCount}.`;
    refuseAt("response", text);
  }
  if (power) refuseNoLogarithm(table, chosen, levels, complete);
  const headings = chosen.factors.map((column) => ({ ...column, category: chosen.categories.includes(column) }));
  const planned = factorsOf(headings, settings, power);
  const measured = settings.filter((_, place) => counts(complete[place]));
  const cut = factorsOf(headings, measured, power);
  // Nothing can be said of a category's level until it has a value.
  const factors = planned.map((factor, index) => (cut[index].labels.length > 1 ? cut[index] : factor));
  const constant = factors.find(({ low, high }) => low === high);
  if (constant) {
    const text = msg`"${constant.name}" is ${constant.low} in every row, so its effect cannot be found. Leave it out of the factors.`;
    refuseAt("factors", text);
  }

  const referenceAt = complete.find(
    (index) => chosen.reference && counts(index) && textAt(chosen.reference.column, index) === chosen.reference.cell,
  );
  if (chosen.reference && (referenceAt === undefined || cut[compared].labels.length < 2)) {
    const text = msg`A comparison needs a value of the reference "${chosen.reference.cell}" and of another level, beyond any run-in.`;
    refuseAt("reference", text);
  }
  // Blocks that each hold one level are blocks of cuts, and would leave nothing to compare if each had its own mean.
  const block =
    chosen.block && chosen.reference && determine([chosen.block], chosen.reference.column) ? undefined : chosen.block;

  const runNumbers = complete.map((index) => (chosen.runNumber ? textAt(chosen.runNumber, index) : ""));
  const rowNoun = runNumbers.every(Boolean) && new Set(runNumbers).size === complete.length ? "run" : "row";
  const all = complete.map((index, place): Row => {
    if (log && values[index] <= 0) {
      const text = chosen.reference
        ? msg`${describeCell(table, chosen.response, index)} is not above zero, so it cannot be compared in percent. Correct it, or name no reference.`
        : msg`${describeCell(table, chosen.response, index)} has no logarithm. Correct it, or fit the response as it is.`;
      refuseAt("log", text);
    }
    const coded = factors.map((factor, column) => codedLevel(factor, settings[place][column]));
    const label = rowNoun === "run" ? runNumbers[place] : String(table.rowNumbers[index]);
    return {
      index,
      label,
      levels: settings[place],
      coded,
      kind: kindOf(factors, coded),
      block: (block && blocks[index]) ?? "",
      time: times.get(index) ?? 1,
      stretch: stretchOf.get(index) ?? 0,
      measured: values[index],
    };
  });
  const unmeasured = all.filter(({ measured }) => Number.isNaN(measured));
  const gaps = body.filter(hasValue).flatMap((index) => {
    const empty = emptyIn(index);
    return empty ? msg`row ${table.rowNumbers[index]} has no "${empty.name}"` : [];
  });
  const warnings = noticesOf({
    "summary-row":
      summaries.length > 0 &&
      msg`Left out, as a total or a mean of the others: ${listed(summaries.map((index) => msg`row ${table.rowNumbers[index]}`))}.`,
    "rows-left-out": gaps.length > 0 && msg`Left out: ${listed(gaps)}.`,
    "levels-alike": factors.map(spellingDoubt),
    "rows-unmeasured":
      unmeasured.length > 0 && msg`Left out, with no value of ${response.label}: ${rowLabels(unmeasured, rowNoun)}.`,
  });
  const observations = {
    response,
    log,
    factors,
    rows: all.filter(({ index }) => counts(index)),
    runIn: all.filter(({ index }) => runIn.has(index)),
    reference: referenceAt === undefined ? null : { factor: compared, level: levels[compared][referenceAt] as Level },
    orderedBy: order.column,
    rowNoun,
    block: block?.name ?? null,
  } satisfies Observations;
  return { observations, unmeasured, warnings };
}

function kindOf(factors: Factor[], coded: number[]): Row["kind"] {
  const inside = factors.map(({ levelFrom }, index) => Math.abs(coded[index]) < levelFrom);
  if (factors.some(({ scale }, index) => scale !== "category" && Math.abs(coded[index]) > 1)) return "other";
  if (!inside.includes(true)) return "corner";
  return factors.every(({ curved }, index) => inside[index] === curved) ? "centre" : "other";
}

const SUMMARY = /^((grand )?(total|mean)|sum|average|avg|итого|всего|среднее|средно|общо)[:.]?$/i;

/** A line such as "Total" under a table would otherwise be one more level of a category. */
function isSummary(levels: (Level | null)[], index: number): boolean {
  const level = levels[index];
  return typeof level === "string" && SUMMARY.test(level) && levels.indexOf(level) >= levels.length - 3;
}

function refuseNoLogarithm(table: Table, chosen: ChosenColumns, levels: (Level | null)[][], rows: number[]): void {
  chosen.factors.forEach((column, factor) => {
    const index = rows.find((row) => typeof levels[factor][row] === "number" && Number(levels[factor][row]) <= 0);
    if (index === undefined || chosen.categories.includes(column)) return;
    const text = msg`${describeCell(table, column, index)} has no logarithm, so it cannot stand in a power law. Give actual levels above zero (for an angle γ, such as 90° − γ), or make "${column.name}" a category.`;
    refuseAt("power", text);
  });
}

function spellingDoubt({ name, labels }: Factor): Words | null {
  const plain = (label: Level): string =>
    `${label}`
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[\s_]|(?<=\p{L})[.-]/gu, "");
  const alike = labels.filter((label) => labels.some((other) => other !== label && plain(other) === plain(label)));
  if (alike.length === 0) return null;
  return msg`"${name}" has the levels ${listed(alike.map(quoted))}, which are fitted as different ones. If they are the same, spell them alike.`;
}

function sizedNumbers(table: Table, column: Column, values: Float64Array = numbersOf(table, column)): Float64Array {
  const index = values.findIndex(
    (value) => Math.abs(value) > LARGEST || (value !== 0 && Math.abs(value) < 1 / LARGEST),
  );
  if (index < 0) return values;
  throw new InputError(
    msg`${describeCell(table, column, index)} is too large or too small to fit. Correct it, or use another unit.`,
  );
}

const SIGNS: Record<string, number> = { "+": 1, "0": 0, "-": -1, "−": -1, "–": -1 };

/** Null where a cell is empty. A column of + and − is coded already. */
function levelsInColumn(table: Table, column: Column, isCategory: boolean): (Level | null)[] {
  const cells = cellsOf(column);
  if (cells.includes("+") && cells.every((cell) => !cell || Object.hasOwn(SIGNS, cell)))
    return cells.map((cell) => SIGNS[cell] ?? null);
  if (!holdsLabels(column) && !(isCategory && column.texts.some((text) => text && !meansNoValue(text))))
    return Array.from(sizedNumbers(table, column, levelNumbersOf(table, column)), (value) =>
      Number.isNaN(value) ? null : value,
    );
  // "None" is a level, as of a coating, and so is a dash beside one other word.
  const isTwoLevel = new Set(cells.filter(Boolean)).size <= 2;
  return cells.map((cell) => (cell && (isTwoLevel || /^none$/i.test(cell) || !meansNoValue(cell)) ? cell : null));
}
