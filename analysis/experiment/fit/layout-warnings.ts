import { type Notice, notice } from "../../quantities/notice.ts";
import { listed } from "../../quantities/wording.ts";
import { aliasStructure, productsOf, romanResolution, type Word } from "../model/aliases.ts";
import { type Factor, isCategory, settingText } from "../model/factor.ts";
import type { Observations, Row } from "../model/rows.ts";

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

  const names = missing.map((corner) =>
    settingText(
      factors,
      factors.map(({ low, high }, factor) => ((corner >> factor) & 1 ? high : low)),
    ),
  );
  const { resolution } = aliasStructure(expected, count);
  const warnings = [
    missing.length === 1 &&
      notice(
        "corners-missing",
        `The corner ${names[0]} is missing. The fit uses the other rows; measure that corner to complete the plan.`,
      ),
    missing.length > 1 &&
      notice(
        "corners-missing",
        `${missing.length} of the ${expected.length} corners are missing: ${listed(names, 4, "; ")}. The fit uses the other rows.`,
      ),
    resolution !== null &&
      resolution > 2 &&
      notice(
        "fraction",
        `The table has ${expected.length} of the ${2 ** count} corners, a fraction of resolution ${romanResolution(resolution)}. Each coefficient includes those of its aliases.`,
      ),
  ];
  return { resolution, warnings: warnings.filter((warning) => warning !== false) };
}

/** A value that only one row has, where the other factors are at a corner, is more often a slip than a plan. */
export function strayLevelWarnings({ factors, rows, rowNoun }: Observations, unmeasured: Row[]): Notice[] {
  const all = [...rows, ...unmeasured];
  return factors.flatMap((factor, index) => {
    const counts = new Map<unknown, number>();
    for (const { levels } of all) counts.set(levels[index], (counts.get(levels[index]) ?? 0) + 1);
    const lone = all.filter(({ levels }) => counts.get(levels[index]) === 1);
    if (lone.length > 2 || counts.size - lone.length < 2) return [];
    const othersAtCorner = ({ coded }: Row): boolean =>
      factors.length > 1 &&
      coded.every((value, other) => other === index || isCategory(factors[other]) || Math.abs(value) === 1);
    const isOnlyCentre = counts.size === 3 && factors.every((other) => other === factor || !other.curved);
    return lone
      .filter((row) => othersAtCorner(row) && !(isOnlyCentre && row.kind === "centre"))
      .map(({ label, levels }) =>
        notice(
          "stray-level",
          `"${factor.name}" is ${levels[index]} only in ${rowNoun} ${label}. It is fitted as it stands; if it is a typing slip, correct it.`,
        ),
      );
  });
}
