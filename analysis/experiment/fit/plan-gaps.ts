import { groupedBy } from "../../quantities/grouped.ts";
import { type Notice, notice, noticesOf } from "../../quantities/notice.ts";
import { leastSquares } from "../../statistics/least-squares.ts";
import { joined, listed, msg, type Words } from "../../wording/message.ts";
import { aliasStructure, productsOf, romanResolution, type Word } from "../model/aliases.ts";
import { type Factor, isCategory } from "../model/factor.ts";
import { type Observations, type Row, rowLabels } from "../model/rows.ts";
import { divides, everyChoice, orderOf, type Powers, productsIn, termName, valueOfTerm } from "../model/terms.ts";
import { type Level, settingText } from "../model/variables.ts";

/** With more factors than this, the corners are too many to list. */
const MOST_LISTED_FACTORS = 10;

function cornersIn(rows: Row[]): Set<Word> {
  const cornerOf = ({ coded }: Row): Word =>
    coded.reduce((corner, value, factor) => corner | (Number(value > 0) << factor), 0);
  return new Set(rows.filter(({ kind }) => kind === "corner").map(cornerOf));
}

export function judgeCorners(
  factors: Factor[],
  rows: Row[],
  unmeasured: Row[],
  isFactorial: boolean,
): { resolution: number | null; warnings: Notice[] } {
  const count = factors.length;
  const planned = count <= MOST_LISTED_FACTORS ? [...cornersIn([...rows, ...unmeasured])] : [];
  if (planned.length === 0) return { resolution: null, warnings: [] };
  // The smallest regular fraction that holds every corner of the table.
  const expected = productsOf(planned.map((corner) => corner ^ planned[0])).map((word) => word ^ planned[0]);
  const present = cornersIn(rows);
  const missing = expected.filter((corner) => !present.has(corner)).sort((first, second) => first - second);
  const isPlan = isFactorial || (expected.length > count && missing.length <= expected.length / 4);
  if (!isPlan) return { resolution: null, warnings: [] };

  const levelsAt = (corner: Word): Level[] => factors.map(({ low, high }, at) => ((corner >> at) & 1 ? high : low));
  const names = missing.map((corner) => settingText(factors, levelsAt(corner)));
  const { resolution } = aliasStructure(expected, count);
  const warnings = noticesOf({
    "corners-missing":
      missing.length > 0 &&
      msg`The plan lacks ${missing.length} of its ${expected.length} corners: ${listed(names, 4, "; ")}. The fit uses the other rows.`,
    fraction:
      resolution !== null &&
      resolution > 2 &&
      msg`The table has ${expected.length} of the ${2 ** count} corners, a fraction of resolution ${romanResolution(resolution)}. Each coefficient includes those of its aliases.`,
  });
  return { resolution, warnings };
}

/** The terms that have a column which the earlier ones explain. */
export function inestimableOf(terms: Powers[], factors: Factor[], settings: Row[][]): Powers[] {
  const products = terms.flatMap((powers) => productsIn(powers, factors));
  const ones = settings.map(() => 1);
  const columns = products.map((product) => settings.map(([{ coded }]) => valueOfTerm(product, coded)));
  return leastSquares([ones, ...columns], ones).dependent.map(({ column }) => products[column - 1].powers);
}

type Cells = { terms: Powers[]; warnings: Notice[] };

/** An empty cell costs a category's interaction whole, since which part of it to keep would be an arbitrary choice. */
export function judgeCells(terms: Powers[], factors: Factor[], settings: Row[][], levels: Level[][]): Cells {
  const present = new Set(settings.map(([row]) => row.levels.join("\0")));
  const all = everyChoice(levels);
  if (present.size >= all.length) return { terms, warnings: [] };
  const empty = all.filter((cell) => !present.has(cell.join("\0"))).map((cell) => settingText(factors, cell));
  const lost = inestimableOf(terms, factors, settings).filter((powers) => orderOf(powers) > 1);
  const kept = terms.filter((powers) => !lost.some((parent) => divides(parent, powers)));
  const names = factors.map(({ name }) => name);
  const dropped = terms.filter((powers) => !kept.includes(powers)).map((powers) => termName(powers, names));
  const text = joined([
    msg`There is no value at ${listed(empty, 4, "; ")}.`,
    dropped.length > 0 && msg`The model therefore leaves out ${listed(dropped)}.`,
    msg`Measure every combination to complete the plan.`,
  ]);
  return { terms: kept, warnings: [notice("settings-missing", text)] };
}

/** A value that only one row has, where the other factors are at a corner, is more often a slip than a plan. */
export function strayLevelWarnings({ factors, rows, rowNoun }: Observations, unmeasured: Row[]): Notice[] {
  const all = [...rows, ...unmeasured];
  const texts = factors.flatMap((factor, index) => {
    const groups = groupedBy(all, ({ levels }) => levels[index]);
    const lone = groups.filter(({ length }) => length === 1).flat();
    if (lone.length > 2 || groups.length - lone.length < 2 || factors.length === 1) return [];
    const isOnlyCentre = groups.length === 3 && factors.every((other) => other === factor || !other.curved);
    const isStray = ({ coded, kind }: Row): boolean =>
      !(isOnlyCentre && kind === "centre") &&
      coded.every((value, other) => other === index || isCategory(factors[other]) || Math.abs(value) === 1);
    const textOf = (row: Row): Words =>
      msg`"${factor.name}" is ${row.levels[index]} only in ${rowLabels([row], rowNoun)}. It is fitted as it stands; if it is a typing slip, correct it.`;
    return lone.filter(isStray).map(textOf);
  });
  return noticesOf({ "stray-level": texts });
}
