import type { Notice } from "../quantities/notice.ts";
import { notice } from "../quantities/notice.ts";
import { counted } from "../quantities/numbers.ts";
import { listed } from "../quantities/wording.ts";
import { leastSquares } from "../statistics/least-squares.ts";
import { aliasStructure, productsOf, romanResolution, type Word } from "./aliases.ts";
import { type Factor, settingText } from "./factor.ts";
import type { Observations, Row } from "./observations.ts";
import { factorialTerms, MOST_TERMS, orderOf, type Powers, valueOfTerm } from "./terms.ts";

/** What kind of plan the rows form, and so which terms the full model has. */
export interface PlanLayout {
  kind: "factorial" | "quadratic" | "linear";
  terms: Powers[];
  hasCentre: boolean;
  /** Of the corners, if they are a regular fraction. */
  resolution: number | null;
  warnings: Notice[];
}

/** With more factors than this, the corners are too many to list. */
const MOST_LISTED_FACTORS = 10;

const settingCount = (rows: Row[]): number => new Set(rows.map(({ coded }) => coded.join())).size;
const ofKind = (rows: Row[], kind: Row["kind"]): Row[] => rows.filter((row) => row.kind === kind);

export function planLayout(observations: Observations, unmeasured: Row[]): PlanLayout {
  const { factors, rows } = observations;
  const { kind, terms } = modelFor(observations);
  const isFactorial = kind === "factorial";
  const { resolution, warnings } = judgeCorners(factors, rows, unmeasured, isFactorial);
  const highest = orderOf(terms[terms.length - 1]);
  if (isFactorial && highest < factors.length && settingCount(rows) > terms.length + 1) {
    warnings.push(
      notice(
        "too-many-terms",
        `Interactions of more than ${counted(highest, "factor")} are left out, since a fit takes ${MOST_TERMS} terms at most.`,
      ),
    );
  }
  warnings.push(...strayLevelWarnings(observations, unmeasured));
  return { kind, terms, hasCentre: isFactorial && ofKind(rows, "centre").length > 0, resolution, warnings };
}

/** Corners and centres get the factorial model, and keep it until further rows can estimate every square. */
function modelFor({ factors, rows }: Observations): Pick<PlanLayout, "kind" | "terms"> {
  const count = factors.length;
  const factorial = { kind: "factorial", terms: factorialTerms(count) } as const;
  const others = ofKind(rows, "other");
  if (others.length === 0 && settingCount(ofKind(rows, "centre")) <= 2 ** count) return factorial;

  const squares = factors.flatMap(({ curved }, index) =>
    curved ? [factors.map((_, other) => (other === index ? 2 : 0))] : [],
  );
  const products = factorialTerms(count, Math.min(2, count));
  const terms = [...products, ...squares];
  if (terms.length <= MOST_TERMS) {
    const columns = [[], ...terms].map((powers) => rows.map(({ coded }) => valueOfTerm(powers, coded)));
    const { dependent } = leastSquares(columns, columns[0]);
    if (dependent.every(({ column }) => column <= products.length)) return { kind: "quadratic", terms };
  }
  const hasCorners = settingCount(ofKind(rows, "corner")) > settingCount(others) && others.length > 0;
  return hasCorners ? factorial : { kind: "linear", terms: factorialTerms(count, 1) };
}

function cornersIn(rows: Row[]): Set<Word> {
  const cornerOf = ({ coded }: Row): Word =>
    coded.reduce((corner, value, factor) => corner | (Number(value > 0) << factor), 0);
  return new Set(ofKind(rows, "corner").map(cornerOf));
}

function judgeCorners(
  factors: Factor[],
  rows: Row[],
  unmeasured: Row[],
  isFactorial: boolean,
): Pick<PlanLayout, "resolution" | "warnings"> {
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
      notice(
        "fraction",
        `The table has ${expected.length} of the ${2 ** count} corners, a fraction of resolution ${romanResolution(resolution)}. Each coefficient includes those of its aliases.`,
      ),
  ];
  return { resolution, warnings: warnings.filter((warning) => warning !== false) };
}

/** A value that only one row has, where the other factors are at a corner, is more often a slip than a plan. */
function strayLevelWarnings({ factors, rows, rowNoun }: Observations, unmeasured: Row[]): Notice[] {
  const all = [...rows, ...unmeasured];
  return factors.flatMap((factor, index) => {
    const counts = new Map<unknown, number>();
    for (const { levels } of all) counts.set(levels[index], (counts.get(levels[index]) ?? 0) + 1);
    const lone = all.filter(({ levels }) => counts.get(levels[index]) === 1);
    if (lone.length > 2 || counts.size - lone.length < 2) return [];
    const othersAtCorner = ({ coded }: Row): boolean =>
      factors.length > 1 && coded.every((value, other) => other === index || Math.abs(value) === 1);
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
