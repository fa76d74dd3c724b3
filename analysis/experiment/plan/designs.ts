import { combinations } from "simple-statistics";
import { refuseAt } from "../../quantities/input-error.ts";
import { type Notice, noticesOf } from "../../quantities/notice.ts";
import { superscript } from "../../quantities/wording.ts";
import { counted, msg, type Words } from "../../wording/message.ts";
import { aliasStructure, lengthOf, type Word } from "../model/aliases.ts";
import { MOST_ROWS } from "../model/rows.ts";
import type { Level } from "../model/variables.ts";
import { type ArrayName, levelCountOf, slotsFor } from "./arrays.ts";
import { blocksOf, cornersOf } from "./corners.ts";
import { centreOf, combinationsOf, plannedLevels } from "./plan-factor.ts";
import type { PlanFactor, PlanOptions } from "./plan-options.ts";

/** A design before its centre runs are added and its order is drawn. */
export interface PlanPoints {
  /** Such as "2⁵⁻¹ fractional factorial". */
  name: Words;
  kind: "corner" | "factorial" | "edge";
  /** Each block's settings, with their replicates. */
  blocks: Level[][][];
  usualCentreRuns?: number;
  /** Null where every combination is cut, and for a Box–Behnken plan. */
  resolution: number | null;
  /** Each group of two-level terms that the plan cannot tell apart, such as ["A", "B*C"]. */
  aliases: string[][];
  /** The terms that cannot be told from differences between blocks. */
  confounded: string[];
  warnings: Notice[];
}

const MOST_FULL_FACTORS = 7;
export const CLEAR = { resolution: null, aliases: [], confounded: [], warnings: [] };

export const hasTwoLevels = (factor: PlanFactor): boolean => plannedLevels(factor).length === 2;

export function pointsOfPlan(options: PlanOptions): PlanPoints {
  const { design, factors, fraction } = options;
  const isTwoLevel = design === "full" && factors.every(hasTwoLevels);
  if (fraction > 0 && !isTwoLevel) {
    const text = msg`A fraction is of a full plan whose factors have two levels. With more levels, an array such as L9, L18 or L27 saves runs.`;
    refuseAt("fraction", text);
  }
  if (design === "box-behnken") return boxBehnken(options);
  if (design !== "full") return orthogonalArray(design, options);
  if (factors.length > MOST_FULL_FACTORS)
    refuseAt("design", msg`A factorial plan takes seven factors at most. The arrays L16, L18 and L27 take more.`);
  return isTwoLevel ? twoLevelFactorial(options) : fullFactorial(options);
}

const wordName = (factors: PlanFactor[], word: Word): string =>
  factors.flatMap(({ name }, place) => ((word >> place) & 1 ? name : [])).join("*");

const aliasesOf = (factors: PlanFactor[], groups: Word[][]): string[][] =>
  groups.filter((group) => group.length > 1).map((group) => group.map((word) => wordName(factors, word)));

function twoLevelFactorial({ factors, fraction, replicates, blocks: blockCount }: PlanOptions): PlanPoints {
  const corners = cornersOf(factors.length, fraction);
  const structure = aliasStructure(corners, factors.length);
  const { blocks, confounded } = blocksOf(corners, structure, replicates, blockCount);
  const size = `2${superscript(factors.length)}`;
  const name = fraction > 0 ? msg`${size}⁻${superscript(fraction)} fractional factorial` : msg`${size} full factorial`;
  return {
    name: factors.length === 1 ? msg`one factor at ${counted(2, "level")}` : name,
    kind: "corner",
    blocks: blocks.map((members) =>
      members.map((corner) => factors.map((factor, index) => plannedLevels(factor)[(corner >> index) & 1])),
    ),
    resolution: structure.resolution,
    aliases: aliasesOf(factors, structure.groups),
    confounded: confounded.map((word) => wordName(factors, word)),
    warnings: [],
  };
}

/** Each block takes whole replicates, so that it hides no effect. */
function replicated(settings: Level[][], { replicates, blocks }: PlanOptions): Level[][][] {
  if (replicates % blocks !== 0) {
    const text = msg`In this design each block takes whole replicates. For ${blocks} blocks, use ${blocks} replicates or a multiple.`;
    refuseAt("blocks", text);
  }
  return Array.from({ length: blocks }, () => Array.from({ length: replicates / blocks }, () => settings).flat());
}

function fullFactorial(options: PlanOptions): PlanPoints {
  const lists = options.factors.map(plannedLevels);
  const counts = lists.map(({ length }) => length);
  const size = counts.reduce((product, count) => product * count);
  if (size > MOST_ROWS) {
    const text = msg`These levels have ${size} combinations, and an experiment takes ${MOST_ROWS} runs. Use fewer levels, or an array.`;
    refuseAt("design", text);
  }
  return {
    ...CLEAR,
    name: counts.length === 1 ? msg`one factor at ${counted(size, "level")}` : msg`${counts.join("×")} full factorial`,
    kind: "factorial",
    blocks: replicated(combinationsOf(lists), options),
  };
}

/** A centre that was given for a factor of two levels is its third, in an array that has three. */
function levelsInArray(name: ArrayName, factor: PlanFactor): Level[] {
  const levels = plannedLevels(factor);
  const takesCentre = ["L9", "L18", "L27"].includes(name) && levels.length === 2;
  return takesCentre && factor.centre !== undefined ? [levels[0], factor.centre, levels[1]] : levels;
}

function orthogonalArray(name: ArrayName, options: PlanOptions): PlanPoints {
  const { factors } = options;
  const lists = factors.map((factor) => levelsInArray(name, factor));
  const counts = lists.map(({ length }) => length);
  const slots = slotsFor(name, counts);
  const places = slots[0].levels.map((_, run) => slots.map(({ levels }, factor) => levels[run] % counts[factor]));
  const isTwoLevel = counts.every((count) => count === 2);
  const resolution = resolutionOf(places, counts);
  const warnings = noticesOf({
    "interactions-mixed":
      resolution === 3 &&
      msg`${name} finds each factor's own effect. If two factors interact, that can pass for the effect of a third.`,
    "level-doubled": factors.map(
      (factor, at) =>
        levelCountOf(slots[at]) > counts[at] &&
        msg`"${factor.name}" has ${counts[at]} levels in a column of ${levelCountOf(slots[at])}, so its level ${lists[at][0]} is cut twice as often. The factors can still be told apart.`,
    ),
  });
  const corners = places.map((run) => run.reduce((word, place, factor) => word | (place << factor), 0));
  const groups = isTwoLevel && resolution !== null ? aliasStructure(corners, factors.length).groups : [];
  // Fifteen factors have thousands of aliases each.
  const short = groups.map((group) => group.filter((word) => lengthOf(word) <= 3));
  const settings = places.map((run) => run.map((place, factor) => lists[factor][place]));
  return {
    name: msg`${name} orthogonal array`,
    kind: isTwoLevel ? "corner" : "factorial",
    blocks: replicated(settings, options),
    resolution,
    aliases: aliasesOf(factors, short),
    confounded: [],
    warnings,
  };
}

/** The fewest factors of which some combination of levels is never cut. */
function resolutionOf(places: number[][], counts: number[]): number | null {
  for (let size = 3; size <= counts.length; size++) {
    const isLacking = (subset: number[]): boolean =>
      new Set(places.map((run) => subset.map((factor) => run[factor]).join())).size <
      subset.reduce((product, factor) => product * counts[factor], 1);
    if (combinations([...counts.keys()], size).some(isLacking)) return size;
  }
  return null;
}

/** The factors that move together while the rest stay at the centre (Box and Behnken, 1960). Up to five, all pairs. */
const BEHNKEN_TRIPLES: Record<number, string> = { 6: "013 124 235 034 145 025", 7: "345 056 146 013 236 024 125" };

function boxBehnken(options: PlanOptions): PlanPoints {
  const { factors } = options;
  if (factors.length < 3 || factors.length > 7)
    refuseAt("design", msg`A Box–Behnken plan takes three to seven factors, not ${factors.length}. Use the full plan.`);
  if (options.centreRuns === 0)
    refuseAt("centreRuns", msg`A Box–Behnken plan cannot show its curves without centre runs. Three are usual.`);
  const lists = factors.map((factor) => {
    const [levels, centre] = [plannedLevels(factor), centreOf(factor)];
    if (centre !== undefined && new Set([...levels, centre]).size === 3)
      return [levels[0], centre, levels[levels.length - 1]];
    const text = msg`A Box–Behnken plan needs a low, a middle and a high number of every factor, which "${factor.name}" does not have. Use the full plan or an array.`;
    return refuseAt("design", text);
  });
  const groups =
    BEHNKEN_TRIPLES[factors.length]?.split(" ").map((triple) => [...triple].map(Number)) ??
    combinations([...factors.keys()], 2);
  const settings = groups.flatMap((moving) =>
    combinationsOf(lists.map(([low, centre, high], factor) => (moving.includes(factor) ? [low, high] : [centre]))),
  );
  return {
    ...CLEAR,
    name: msg`Box–Behnken`,
    kind: "edge",
    blocks: replicated(settings, options),
    usualCentreRuns: factors.length < 5 ? 3 : 6,
  };
}
