import { shuffle } from "simple-statistics";
import { isDieFactor } from "../die/materials.ts";
import { columnQuantity, readHeading } from "../quantities/headings.ts";
import { checked, InputError } from "../quantities/input-error.ts";
import type { Notice } from "../quantities/notice.ts";
import { notice } from "../quantities/notice.ts";
import { asCondition } from "../quantities/row-conditions.ts";
import { columnOf, type Table, tableOf } from "../quantities/table.ts";
import { seededRandom } from "../statistics/random.ts";
import { aliasStructure, factorsIn, type Word } from "./aliases.ts";
import { blocksOf, cornersOf } from "./corners.ts";
import type { Level } from "./factor.ts";
import { type PlanFactor, type PlanOptions, type PlanRequest, planOptionsSchema } from "./plan-options.ts";
import { isNeverAFactor, type Variable, variableOf } from "./variables.ts";

export interface PlanRun {
  /** By factor name. */
  levels: Record<string, Level>;
  kind: "corner" | "centre" | "star";
  /** From 1. */
  block: number;
}

export interface Plan {
  options: PlanOptions;
  /** In the order in which to make them: block by block, and at random within a block. */
  runs: PlanRun[];
  /** Null for a full factorial. */
  resolution: number | null;
  /** Each group of terms that a fraction cannot tell apart, such as ["A", "B*C"]. */
  aliases: string[][];
  /** The terms that cannot be told from differences between blocks. */
  confounded: string[];
  warnings: Notice[];
}

/** The same options always give the same runs in the same order. Adding `star` only adds runs at the end. */
export function makePlan(request: PlanRequest): Plan {
  const options = checked(planOptionsSchema, request);
  const { factors, centreRuns, blocks: blockCount } = options;
  factors.forEach(checkFactor);
  const corners = cornersOf(factors.length, options.fraction);
  const structure = aliasStructure(corners, factors.length);
  const { blocks, confounded } = blocksOf(corners, structure, options.replicates, blockCount);
  const centres = centresOf(factors);
  if (centreRuns > 0 && factors.every((factor) => centreOf(factor) === undefined)) {
    throw new InputError("No factor has a value between its levels, so there can be no centre runs.", {
      field: "centreRuns",
    });
  }

  const random = seededRandom(options.seed);
  const runOf = (levels: Level[], kind: PlanRun["kind"], block: number): PlanRun => ({
    levels: Object.fromEntries(factors.map(({ name }, index) => [name, levels[index]])),
    kind,
    block,
  });
  const centreRunsOf = (count: number, block: number): PlanRun[] =>
    Array.from({ length: count }, (_, index) => runOf(centres[index % centres.length], "centre", block));
  const runs = blocks.flatMap((members, index) => {
    const cornerRuns = members.map((corner) =>
      runOf(
        factors.map(({ low, high }, factor) => ((corner >> factor) & 1 ? high : low)),
        "corner",
        index + 1,
      ),
    );
    return shuffle([...cornerRuns, ...centreRunsOf(Math.ceil((centreRuns - index) / blockCount), index + 1)], random);
  });
  if (options.star) {
    // In a blocked plan the stars are a block of their own, which its centre runs tie to the others.
    const block = blockCount > 1 ? blockCount + 1 : 1;
    const distance = options.star === "face" ? 1 : (corners.length * options.replicates) ** 0.25;
    const stars = starsOf(factors, centres, distance).map((levels) => runOf(levels, "star", block));
    const extraCentres = blockCount > 1 || centreRuns === 0 ? Math.max(2, Math.ceil(centreRuns / blockCount)) : 0;
    runs.push(...shuffle([...stars, ...centreRunsOf(extraCentres, block)], random));
  }

  const termOf = (word: Word): string =>
    factorsIn(word)
      .map((factor) => factors[factor].name)
      .join("*");
  return {
    options,
    runs,
    resolution: structure.resolution,
    aliases: structure.groups.filter((group) => group.length > 1).map((group) => group.map(termOf)),
    confounded: confounded.map(termOf),
    warnings:
      centreRuns % blockCount === 0
        ? []
        : [
            notice(
              "centres-uneven",
              `${blockCount} blocks cannot share the centre runs equally. Use a multiple of ${blockCount} to keep them alike.`,
            ),
          ],
  };
}

/** The plan as a table to fill in and fit: run, block if there are blocks, the factors, and the response. */
export function planTable({ options, runs }: Plan, response: string, values: (number | null)[] = []): Table {
  if (["run", "block", ...options.factors.map(({ name }) => name)].includes(response)) {
    throw new InputError(`"${response}" already names a column of the plan. Give the response another name.`, {
      field: "response",
    });
  }
  return tableOf([
    columnOf(
      "run",
      runs.map((_, index) => index + 1),
    ),
    ...(options.blocks > 1
      ? [
          columnOf(
            "block",
            runs.map(({ block }) => block),
          ),
        ]
      : []),
    ...options.factors.map(({ name }) =>
      columnOf(
        name,
        runs.map(({ levels }) => levels[name]),
      ),
    ),
    columnOf(
      response,
      runs.map((_, index) => values[index] ?? null),
    ),
  ]);
}

/** Its `role` says which of a die's conditions the factor sets, if any. */
export function variableOfFactor({ name, low, high }: PlanFactor): Variable {
  return variableOf(readHeading(name), [low, high]);
}

function checkFactor(factor: PlanFactor, index: number, factors: PlanFactor[]): void {
  const { name, low, high, centre } = factor;
  const refuse = (key: keyof PlanFactor, fault: string): never => {
    throw new InputError(`Factor "${name}": ${fault}`, { field: `factors.${index}.${key}` });
  };
  const role = columnQuantity({ name, unit: null });
  if (factors.slice(0, index).some((other) => other.name === name))
    refuse("name", "two factors have this name. Rename one.");
  if (isNeverAFactor(role) || name === "intercept" || name === "curvature") {
    refuse("name", "a fit gives this name a meaning of its own. Choose another.");
  }
  if (String(low) === String(high)) refuse("high", `both levels are ${low}. Make them differ.`);
  if (typeof low === "string" || typeof high === "string") {
    if (centre !== undefined)
      refuse("centre", `with the levels "${low}" and "${high}" it is a text factor, which has no centre.`);
    return;
  }
  if (low > high) refuse("high", `the low level ${low} is above the high level ${high}. Swap them.`);
  if (centre !== undefined && !(centre > low && centre < high))
    refuse("centre", `the centre ${centre} must lie between ${low} and ${high}.`);
  if (centre !== undefined && hasWholeLevels(factor) && !Number.isInteger(centre))
    refuse("centre", `a die cannot have ${centre} lands. Use a whole number.`);
}

const hasWholeLevels = (factor: PlanFactor): boolean => variableOfFactor(factor).role === "lands";

/** Undefined for a text factor, and for lands with no whole number between the levels. */
export function centreOf(factor: PlanFactor): number | undefined {
  const { low, high, centre } = factor;
  if (typeof low === "string" || typeof high === "string") return undefined;
  const middle = centre ?? Number(((low + high) / 2).toPrecision(14));
  const level = hasWholeLevels(factor) ? Math.round(middle) : middle;
  return level < high ? level : undefined;
}

/** One centre for each combination of the factors that have none. */
function centresOf(factors: PlanFactor[]): Level[][] {
  return factors.reduce<Level[][]>(
    (centres, factor) => {
      const centre = centreOf(factor);
      const levels = centre === undefined ? [factor.low, factor.high] : [centre];
      return levels.flatMap((level) => centres.map((others) => [...others, level]));
    },
    [[]],
  );
}

function starsOf(factors: PlanFactor[], centres: Level[][], distance: number): Level[][] {
  const curved = factors.filter((factor) => centreOf(factor) !== undefined);
  if (curved.length < 2) {
    throw new InputError(
      "Star points need two factors that have a centre. With one, centre runs already show its curve.",
      { field: "star" },
    );
  }
  return curved.flatMap((factor) =>
    [-1, 1].flatMap((side) =>
      centres.map((centre) => centre.with(factors.indexOf(factor), starLevel(factor, side * distance))),
    ),
  );
}

function starLevel(factor: PlanFactor, coded: number): number {
  const [low, high] = [Number(factor.low), Number(factor.high)];
  if (Math.abs(coded) === 1) return coded < 0 ? low : high;
  const exact = (low + high) / 2 + (coded * (high - low)) / 2;
  // No one can set a level finer than a thousandth of its range.
  const decimals = hasWholeLevels(factor) ? 0 : Math.ceil(3 - Math.log10(high - low));
  const level = Number(exact.toFixed(Math.min(100, Math.max(0, decimals)))) + 0;
  const { role } = variableOfFactor(factor);
  if (isDieFactor(role) && asCondition(role, readHeading(factor.name), level) === undefined) {
    throw new InputError(
      `A rotatable star point would need ${factor.name} = ${level}, which no die has. Put the star points on the faces.`,
      { field: "star" },
    );
  }
  return level;
}
