/** A set of two-level factors, a bit each. As a corner, a set bit means the high level; as an effect, a product. */
export type Word = number;

export function lengthOf(word: Word): number {
  return word === 0 ? 0 : 1 + lengthOf(word & (word - 1));
}

/** The sign of an effect's column at a corner. */
export function signAt(effect: Word, corner: Word): number {
  return lengthOf(effect & ~corner) % 2 === 0 ? 1 : -1;
}

/** All products of these words, the empty one first. */
export function productsOf(words: Word[]): Word[] {
  const products = new Set([0]);
  for (const word of words) {
    if (!products.has(word)) for (const product of [...products]) products.add(product ^ word);
  }
  return [...products];
}

/** Every effect of so many factors, the simplest first. */
export function wordsOf(factorCount: number): Word[] {
  return Array.from({ length: 2 ** factorCount - 1 }, (_, index) => index + 1).sort(
    (first, second) => lengthOf(first) - lengthOf(second),
  );
}

export interface AliasStructure {
  /** The length of the shortest defining word. A full factorial has none. */
  resolution: number | null;
  /** Each group of effects that the corners cannot tell apart, the simplest first. */
  groups: Word[][];
}

export function aliasStructure(corners: Word[], factorCount: number): AliasStructure {
  const effects = wordsOf(factorCount);
  // The effects whose column is the same at every corner.
  const definingWords = effects.filter((effect) =>
    corners.every((corner) => signAt(effect, corner) === signAt(effect, corners[0])),
  );
  const placed = new Set(definingWords);
  const groups: Word[][] = [];
  for (const effect of effects) {
    if (placed.has(effect)) continue;
    const group = [effect, ...definingWords.map((word) => word ^ effect)];
    for (const member of group) placed.add(member);
    groups.push(group.sort((first, second) => lengthOf(first) - lengthOf(second)));
  }
  return { resolution: definingWords.length > 0 ? lengthOf(definingWords[0]) : null, groups };
}

export function romanResolution(resolution: number): string {
  return ["I", "II", "III", "IV", "V", "VI", "VII", "VIII"][resolution - 1] ?? String(resolution);
}
