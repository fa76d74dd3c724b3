import { least } from "d3-array";
import { combinations } from "simple-statistics";
import { refuseAt } from "../../quantities/input-error.ts";
import { joined, msg } from "../../wording/message.ts";
import { type AliasStructure, lengthOf, productsOf, signAt, type Word, wordsOf } from "../model/aliases.ts";

/** A short word costs more than any number of longer ones, which makes the cheapest choice that of minimum aberration. */
const costOf = (word: Word): number => 32 ** -lengthOf(word);

function cheapest(candidates: Word[], count: number, cost: (choice: Word[]) => number): Word[] {
  return least(count === 0 ? [] : combinations(candidates, count), (choice) => cost(choice)) ?? [];
}

/** The corners of the best regular 2^(k−P) plan, in standard order. */
export function cornersOf(factorCount: number, fraction: number): Word[] {
  const most = factorCount - Math.ceil(Math.log2(factorCount + 1));
  if (fraction > most) {
    const fault = msg`A fraction of ${fraction} leaves too few runs to tell ${factorCount} factors apart.`;
    const remedy = most === 0 ? msg`Use 0, the full plan.` : msg`Use ${most} or less.`;
    refuseAt("fraction", joined([fault, remedy]));
  }
  const baseCount = factorCount - fraction;
  const addedBit = (index: number): Word => 1 << (baseCount + index);
  const generators = cheapest(wordsOf(baseCount).slice(baseCount), fraction, (choice) =>
    productsOf(choice.map((word, index) => word | addedBit(index)))
      .slice(1)
      .reduce((sum, word) => sum + costOf(word), 0),
  );
  return Array.from({ length: 2 ** baseCount }, (_, base) =>
    generators.reduce((corner, word, index) => corner | (signAt(word, base) > 0 ? addedBit(index) : 0), base),
  );
}

const MOST_PARTS = 8;

/**
 * The corners of each block. Blocks take whole replicates where they can. Otherwise a replicate is split along the
 * highest interactions, which are then `confounded` with the blocks.
 */
export function blocksOf(
  corners: Word[],
  { groups }: AliasStructure,
  replicates: number,
  blockCount: number,
): { blocks: Word[][]; confounded: Word[] } {
  let parts = 1;
  while (parts <= MOST_PARTS && replicates % (blockCount / parts) !== 0) parts *= 2;
  const simplest = new Map(groups.flatMap((group) => group.map((word) => [word, group[0]] as const)));
  const lost = (choice: Word[]): Word[] =>
    productsOf(choice)
      .slice(1)
      .map((word) => simplest.get(word) ?? 0);
  const splits = Math.log2(parts);
  const possible = parts <= MOST_PARTS && Number.isInteger(blockCount / parts);
  const interactions = groups.map(([word]) => word).filter((word) => lengthOf(word) > 1);
  const words = cheapest(possible ? interactions : [], splits, (choice) => {
    const effects = lost(choice);
    const isSound = effects.length === parts - 1 && effects.every((word) => lengthOf(word) > 1);
    return isSound ? effects.reduce((sum, word) => sum + costOf(word), 0) : Number.POSITIVE_INFINITY;
  });
  if (!possible || words.length < splits) {
    const text = msg`${corners.length * replicates} corner runs cannot be shared among ${blockCount} blocks without hiding a factor's effect. Use as many replicates as blocks, or split each replicate into 2, 4 or 8 blocks of several runs.`;
    refuseAt("blocks", text);
  }
  const partOf = (corner: Word): number => words.reduce((part, word) => 2 * part + Number(signAt(word, corner) > 0), 0);
  const blocks = Array.from({ length: blockCount }, (_, block) =>
    Array.from({ length: (replicates * parts) / blockCount }, () =>
      corners.filter((corner) => partOf(corner) === block % parts),
    ).flat(),
  );
  return { blocks, confounded: lost(words) };
}
