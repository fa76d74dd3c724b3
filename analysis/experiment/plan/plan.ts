import { shuffle } from "simple-statistics";
import { checked, refuseAt } from "../../quantities/input-error.ts";
import { noticesOf } from "../../quantities/notice.ts";
import { type Column, columnOf, type Table, tableOf } from "../../quantities/table.ts";
import { seededRandom } from "../../statistics/random.ts";
import { msg } from "../../wording/message.ts";
import type { Level } from "../model/variables.ts";
import { CLEAR, type PlanPoints, pointsOfPlan } from "./designs.ts";
import { settingsInBlocks, withReferenceDefaults } from "./in-blocks.ts";
import { centresOf, checkFactor, starsOf } from "./plan-factor.ts";
import { checkRunCount, type PlanOptions, type PlanRequest, planOptionsSchema } from "./plan-options.ts";

interface PlanRun {
  /** By factor name. */
  levels: Record<string, Level>;
  kind: PlanPoints["kind"] | "centre" | "star";
  /** From 1. */
  block: number;
}

export interface Plan extends Pick<PlanPoints, "name" | "resolution" | "aliases" | "confounded" | "warnings"> {
  options: PlanOptions;
  /** In the order in which to make them: block by block, and at random within a block. */
  runs: PlanRun[];
}

/** The same options always give the same runs in the same order. Adding `star` only adds runs at the end. */
export function makePlan(request: PlanRequest): Plan {
  const options = checked(planOptionsSchema, withReferenceDefaults(request));
  const { factors, blocks: blockCount } = options;
  factors.forEach(checkFactor);
  const random = seededRandom(options.seed);
  const runOf = (levels: Level[], pointKind: PlanRun["kind"], block: number): PlanRun => ({
    levels: Object.fromEntries(factors.map(({ name }, index) => [name, levels[index]])),
    kind: pointKind,
    block,
  });
  if (options.reference !== undefined) {
    const runs = settingsInBlocks(options, options.reference, random).map((levels) => runOf(levels, "factorial", 1));
    return { ...CLEAR, name: msg`levels in blocks, against ${options.reference}`, options, runs };
  }
  const { blocks, kind, usualCentreRuns = 0, ...points } = pointsOfPlan(options);
  const { centreRuns = Math.ceil(usualCentreRuns / blockCount) * blockCount } = options;
  const pointCount = blocks.flat().length;
  checkRunCount(pointCount + centreRuns);

  const centreRunsOf = (count: number, block: number): PlanRun[] => {
    const centres = count > 0 ? centresOf(factors) : [];
    return Array.from({ length: count }, (_, index) => runOf(centres[index % centres.length], "centre", block));
  };
  const runs = blocks.flatMap((settings, index) => {
    const centres = centreRunsOf(Math.ceil((centreRuns - index) / blockCount), index + 1);
    return shuffle([...settings.map((levels) => runOf(levels, kind, index + 1)), ...centres], random);
  });
  if (options.star) {
    if (kind !== "corner")
      refuseAt("star", msg`Star points extend a two-level plan. This one shows its curves already.`);
    // In a blocked plan the stars are a block of their own, which its centre runs tie to the others.
    const block = blockCount > 1 ? blockCount + 1 : 1;
    const distance = options.star === "face" ? 1 : pointCount ** 0.25;
    const stars = starsOf(factors, distance).map((levels) => runOf(levels, "star", block));
    const extraCentres = blockCount > 1 || centreRuns === 0 ? Math.max(2, Math.ceil(centreRuns / blockCount)) : 0;
    runs.push(...shuffle([...stars, ...centreRunsOf(extraCentres, block)], random));
  }

  const text = msg`${blockCount} blocks cannot share the centre runs equally. Use a multiple of ${blockCount} to keep them alike.`;
  const warnings = [...points.warnings, ...noticesOf({ "centres-uneven": centreRuns % blockCount > 0 && text })];
  return { ...points, options: { ...options, centreRuns }, runs, warnings };
}

/** Whether its runs are shared among days or batches. */
export const hasBlocks = ({ runs }: Plan): boolean => runs.some(({ block }) => block > 1);

/** The plan as a table to fill in and fit: run, block if there are blocks, the factors, and the response. */
export function planTable(plan: Plan, response: string, values: (number | null)[] = []): Table {
  const { options, runs } = plan;
  if (["run", "block", ...options.factors.map(({ name }) => name)].includes(response))
    refuseAt("response", msg`"${response}" already names a column of the plan. Give the response another name.`);
  const column = (name: string, cell: (run: PlanRun, index: number) => Level | null): Column =>
    columnOf(name, runs.map(cell));
  return tableOf([
    column("run", (_, index) => index + 1),
    ...(hasBlocks(plan) ? [column("block", ({ block }) => block)] : []),
    ...options.factors.map(({ name }) => column(name, ({ levels }) => levels[name])),
    column(response, (_, index) => values[index] ?? null),
  ]);
}
