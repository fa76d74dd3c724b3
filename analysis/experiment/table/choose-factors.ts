import { isDieFactor } from "../../die/materials.ts";
import { columnQuantity } from "../../quantities/headings.ts";
import { type Notice, notice } from "../../quantities/notice.ts";
import { isCondition } from "../../quantities/quantity.ts";
import { areCoded } from "../../quantities/row-conditions.ts";
import { type Column, cellsOf, listColumns, type Table } from "../../quantities/table.ts";
import { listed, msg, type Words } from "../../wording/message.ts";
import { namesResult } from "./choose-response.ts";
import {
  countsRows,
  determine,
  hasLevels,
  holdsLabels,
  holdsStatistic,
  isBalanced,
  levelCount,
  levelCounts,
  namesThings,
  partsOfProduct,
} from "./column-shape.ts";

export interface LikelyFactors {
  factors: Column[];
  /** Those that were passed over for a reason that the notes or the warnings give. */
  explained: Column[];
  notes: Words[];
  warnings: Notice[];
}

/** What a lab compares, even with one cut of each. Its properties, such as hardness, are then no factors of their own. */
const isSubstance = (column: Column): boolean => ["material", "fluid"].includes(columnQuantity(column) ?? "");

const isTool = (column: Column): boolean => columnQuantity(column) === "tool";

const isCoded = (column: Column): boolean =>
  holdsLabels(column) ? cellsOf(column).includes("+") : areCoded([...column.values].filter(Number.isFinite));

/** One odd row, as a first cut that was made dry, is a slip in the conditions and no level of a plan. */
function isLopsided(column: Column): boolean {
  const counts = levelCounts(column);
  return (
    counts.length === 2 && Math.min(...counts) <= Math.max(1, column.values.length / 8) && column.values.length > 5
  );
}

function couldBeFactor(column: Column): boolean {
  const isPatchy = holdsLabels(column) && cellsOf(column).filter(Boolean).length < 0.75 * column.values.length;
  if (levelCount(column) < 2 || holdsStatistic(column) || (isPatchy && levelCount(column) > 2)) return false;
  if (namesResult(column) && levelCount(column) > 2 && !isBalanced(column)) return false;
  return hasLevels(column) || isSubstance(column);
}

/**
 * Which of these columns are factors. Unless the table `isNumbered` already, a column of 1 to n numbers its rows. With a
 * response that `isCertain`, settings may be scattered; otherwise such columns could as well be measurements.
 */
export function likelyFactors(columns: Column[], isNumbered: boolean, isCertain: boolean): LikelyFactors {
  const varied = columns.filter((column) => levelCount(column) > 1);
  const found: LikelyFactors = { factors: varied.filter(couldBeFactor), explained: [], notes: [], warnings: [] };
  const others = (column: Column): Column[] => found.factors.filter((other) => other !== column);
  const drop = (column: Column): void => {
    found.factors = others(column);
  };
  const passOver = (column: Column): void => {
    drop(column);
    found.explained.push(column);
  };

  for (const column of varied.toReversed()) if (partsOfProduct(column, others(column))) passOver(column);
  if (found.explained.length > 0) {
    found.notes.push(msg`Products of other columns are no factors: ${listColumns(found.explained.toReversed())}.`);
  }
  if (!found.factors.every(isLopsided)) {
    for (const column of found.factors) if (isLopsided(column) && isCondition(columnQuantity(column))) drop(column);
  }
  for (const column of found.factors.filter(isSubstance)) {
    const followers = others(column).filter((other) => determine([column], other));
    // A material that merely differs in each row of a plan does not take the place of the plan's factors.
    const isPlanned = levelCount(column) === column.values.length && followers.filter(isBalanced).length > 1;
    if (found.factors.includes(column))
      for (const each of isPlanned && isCrossed(followers) ? [column] : followers) drop(each);
  }
  for (const column of found.factors.toSorted((first, second) => Number(isTool(second)) - Number(isTool(first)))) {
    if (!found.factors.includes(column)) continue;
    const followers = others(column).filter((other) => determine([column], other));
    const twin = followers.find((other) => levelCount(other) === levelCount(column) && !holdsLabels(other));
    if (isTool(column) && (followers.length > 1 || levelCount(column) === 2) && !isCrossed(followers)) {
      // Two tools, or tools that differ in several ways at once, can only be compared whole.
      followers.forEach(drop);
    } else if (
      twin &&
      !isCoded(twin) &&
      (isCoded(column) || isTool(column) || (holdsLabels(column) && !namesThings(column)))
    ) {
      passOver(column);
      found.notes.push(msg`"${column.name}" only repeats "${twin.name}" in other terms, so it is no factor.`);
    } else if (isCrossed(followers)) {
      passOver(column);
      const text = msg`"${column.name}" is no factor: it only labels the settings of ${listColumns(followers)}. If it has an effect of its own, that cannot be told from theirs.`;
      found.warnings.push(notice("label-column", text));
    }
  }
  // A series of one factor may have each level only once.
  const series = varied.filter(
    (column) => (isNumbered || !countsRows(column)) && !namesResult(column) && !holdsStatistic(column),
  );
  if (found.factors.length === 0 && (series.length === 1 || (isCertain && !series.some(holdsLabels))))
    found.factors = series;
  return found;
}

/** Whether some two of these vary apart from each other. */
function isCrossed(columns: Column[]): boolean {
  return columns.some((first) => columns.some((second) => !determine([first], second) && !determine([second], first)));
}

/** The run's conditions that differ between the rows, though they are none of `own`: the factors, the block and so on. */
export function varyingConditions(
  table: Table,
  own: (Column | undefined)[],
  factors: Column[],
  compared?: Column,
): Words[] {
  if (table.warnings.some(({ code }) => code === "condition-varies")) return [];
  const varying = table.columns.filter((column) => {
    const id = columnQuantity(column);
    return isCondition(id) && id !== "notes" && !own.includes(column) && levelCount(column) > 1;
  });
  const leaderOf = (column: Column): Column | undefined => factors.find((factor) => determine([factor], column));
  const followed = factors.flatMap((factor) => {
    // That dies differ in their geometry is the experiment.
    const isMeant = (column: Column): boolean =>
      (isTool(factor) || factor === compared) && isDieFactor(columnQuantity(column) ?? null);
    const followers = varying.filter((column) => leaderOf(column) === factor && !isMeant(column));
    const text = msg`The effect of "${factor.name}" includes that of each condition that differs along with it and is no factor: ${listColumns(followers)}.`;
    return followers.length > 0 ? text : [];
  });
  const loose = (column: Column): Words =>
    msg`"${column.name}" differs between the rows (${listed([...new Set(cellsOf(column).filter(Boolean))], 4)}) and is no factor, so its effect is mixed into the others and into the scatter. Make it a factor, or leave out the rows that differ.`;
  return [...followed, ...varying.filter((column) => !leaderOf(column)).map(loose)];
}

/** Rows of one whole plot share a set-up, so they scatter less than separate runs would. */
export function wholePlots(table: Table, factors: Column[], block: Column | undefined): Words | null {
  const plots = table.columns.find((column) => columnQuantity(column) === "wholePlot");
  if (!plots || plots === block || factors.includes(plots) || !hasLevels(plots) || levelCount(plots) < 2) return null;
  const hard = factors.filter((factor) => determine([plots], factor));
  if (hard.length === 0) return null;
  return msg`This is a split-plot plan: ${listColumns(hard)} changed only between the ${levelCount(plots)} whole plots of "${plots.name}". The fit takes every row as a run of its own, so the tests of those factors are too hopeful, though their effects are right.`;
}
