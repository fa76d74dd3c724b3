import { shuffle } from "simple-statistics";
import { refuseAt } from "../../quantities/input-error.ts";
import { listed, msg } from "../../wording/message.ts";
import type { Level } from "../model/variables.ts";
import { combinationsOf, isPlanCategory, isSameLevel, plannedLevels } from "./plan-factor.ts";
import { checkRunCount, type PlanFactor, type PlanOptions, type PlanRequest } from "./plan-options.ts";

/** With fewer, a block's own scatter is hardly seen. */
const USUAL_CUTS_IN_BLOCK = 3;

/** The factor that has this level, and the level as that spells it. A category goes before a quantity. */
export function referenceIn(factors: PlanFactor[], reference: string): { factor: PlanFactor; level: Level } {
  for (const factor of factors.toSorted((a, b) => Number(isPlanCategory(b)) - Number(isPlanCategory(a)))) {
    const level = plannedLevels(factor).find((each) => isSameLevel(each, reference));
    if (level !== undefined) return { factor, level };
  }
  const levels = listed(factors.flatMap(plannedLevels).map(String), 12);
  refuseAt("reference", msg`No factor has the level "${reference}". The levels are ${levels}.`);
}

const settingsBeside = (factors: PlanFactor[], factor: PlanFactor): number =>
  factors.reduce((count, each) => (each === factor ? count : count * plannedLevels(each).length), 1);

/** What a plan against a reference takes where nothing is said. */
export function withReferenceDefaults(request: PlanRequest): PlanRequest {
  const { factors, reference } = request;
  if (reference === undefined) {
    if (request.runIn) refuseAt("runIn", msg`Run-in cuts need a reference. Name one.`);
    return request;
  }
  const { factor, level } = referenceIn(factors, reference);

  return {
    ...request,
    factors: factors.map((each) => (each === factor && !isPlanCategory(each) ? { ...each, category: true } : each)),
    reference: String(level),
    blocks: request.blocks ?? 2,
    replicates: request.replicates ?? Math.ceil(USUAL_CUTS_IN_BLOCK / settingsBeside(factors, factor)),
  };
}

/**
 * R A B C R C B A R. A fluid or a tool is not changed for every cut, so each level is cut in blocks. Every second round
 * runs backwards, so that steady wear falls on all levels alike. Other factors vary at random within a block.
 */
export function settingsInBlocks(options: PlanOptions, reference: string, random: () => number): Level[][] {
  const { factors, replicates, blocks, runIn = 0 } = options;
  const extra = (["fraction", "centreRuns", "star"] as const).find((key) => options[key]);
  const field = options.design === "full" ? extra : "design";
  if (field) refuseAt(field, msg`A plan against a reference is the full plan: every combination, and no more.`);
  const { factor, level: first } = referenceIn(factors, reference);
  const others = shuffle(
    plannedLevels(factor).filter((level) => level !== first),
    random,
  );
  const rounds = Array.from({ length: blocks }, (_, round) => [...(round % 2 ? others.toReversed() : others), first]);
  const order = [first, ...rounds.flat()];
  checkRunCount(order.length * (replicates * settingsBeside(factors, factor) + runIn));
  return order.flatMap((level) => {
    const settings = combinationsOf(factors.map((each) => (each === factor ? [level] : plannedLevels(each))));
    const counted = shuffle(Array.from({ length: replicates }, () => settings).flat(), random);
    return [...Array<Level[]>(runIn).fill(counted[0]), ...counted];
  });
}
