import { romanResolution } from "../../experiment/model/aliases.ts";
import { detectableEffect } from "../../experiment/plan/advice.ts";
import type { Plan } from "../../experiment/plan/plan.ts";
import { variableOfFactor } from "../../experiment/plan/plan-factor.ts";
import { POINT_KINDS, POINT_NAMES } from "../../experiment/plan/plan-options.ts";
import { significant } from "../../quantities/wording.ts";
import { capitalised, counted, joined, listed, msg, type Words } from "../../wording/message.ts";
import { figure, itemTable, type Section, sectionOf } from "../blocks.ts";
import { levelColumn } from "./sections/cells.ts";

export function planName({ name, options }: Plan): Words {
  return capitalised(options.star ? msg`${name} with star points` : name);
}

/** The plan in brief, then its runs. `scatter` is the expected standard deviation of one measurement. */
export function planSections(plan: Plan, scatter?: number): [summary: Section, runs: Section] {
  const { options, runs, resolution } = plan;
  const kinds = POINT_KINDS.flatMap((kind) => {
    const count = runs.filter((run) => run.kind === kind).length;
    return count > 0 ? msg`${count} ${POINT_NAMES[kind]} @@ so many points of a kind` : [];
  });
  const hasKinds = kinds.length > 1;
  const blockCount = runs[runs.length - 1].block;
  const power = detectableEffect(plan);
  const isSimple = (term: string): boolean => term.split("*").length <= 2;
  const aliases = plan.aliases.filter(([term]) => isSimple(term));
  const aliasTable = itemTable(msg`Terms that this plan cannot tell apart`, aliases, [
    [msg`Term`, ([term]) => term],
    [msg`Aliased with`, ([, ...others]) => listed(others, Math.max(3, others.filter(isSimple).length + 1))],
  ]);
  const runTable = itemTable(msg`${counted(runs.length, "run")}, in the order in which to make them`, runs, [
    [msg`Run @@ of a plan`, (_, place) => figure(place + 1, 0)],
    blockCount > 1 && [msg`Block`, ({ block }) => figure(block, 0)],
    ...options.factors.map(variableOfFactor).map(levelColumn),
    hasKinds && [msg`Point`, ({ kind }) => POINT_NAMES[kind]],
  ]);
  const summary = sectionOf(
    msg`Plan`,
    { label: msg`Plan`, cell: planName(plan) },
    {
      label: msg`Runs @@ of a plan`,
      cell: hasKinds ? msg`${runs.length} (${joined(kinds, ", ")})` : figure(runs.length, 0),
    },
    resolution !== null && { label: msg`Resolution`, cell: romanResolution(resolution) },
    blockCount > 1 && { label: msg`Blocks`, cell: figure(blockCount, 0) },
    power && { label: msg`Degrees of freedom for error`, cell: figure(power.errorDf, 0) },
    { label: msg`Seed of the order`, cell: figure(options.seed, 0) },
    joined([
      power &&
        (scatter
          ? msg`With a scatter of ${significant(scatter)}, the plan detects an effect of ${significant(power.deviations * scatter, 3)}, from one level of a factor to another, four times in five.`
          : msg`The plan detects an effect of ${significant(power.deviations, 3)} times the scatter of one measurement, from one level of a factor to another, four times in five.`),
      power?.errorDf === 0 &&
        msg`That figure is rough, since nothing is left to measure the scatter: add replicates for a true test.`,
      plan.confounded.length > 0 && msg`Differences between blocks cannot be told from ${listed(plan.confounded, 8)}.`,
    ]),
    aliasTable,
    plan.warnings,
  );
  return [summary, sectionOf(msg`Runs @@ of a plan`, runTable)];
}
