import { type Dimension, UNITS } from "./registry.ts";

export interface Unit {
  symbol: string;
  dimension: Dimension;
  /** In its dimension's first unit. */
  size: number;
}

/** "N m", "N.m" and "n_m" are all "n·m". A slash stays, since N/m is no torque. */
function parted(text: string): string {
  const plain = text.normalize("NFKC").toLowerCase().replaceAll("^", "");
  return plain.replace(/[^\p{L}\p{N}/°%]+/gu, "·").replace(/^·|·$|·(?=\/)|(?<=\/)·/g, "");
}

const [LATIN, CYRILLIC] = ["abcehkmnoptxy", "авсенкмнортху"];

/** Text with a Cyrillic letter, in lower case: Latin letters that were typed for their look-alikes become those. */
export function inOneScript(text: string): string {
  return /[а-я]/.test(text) ? text.replace(/[a-z]/g, (letter) => CYRILLIC[LATIN.indexOf(letter)] ?? letter) : text;
}

const BY_SPELLING = new Map<string, Unit>();
/** With no punctuation at all. Null where that could be two units, as "кгсм" could be кгс·м or кг·см. */
const BY_LETTERS = new Map<string, Unit | null>();

for (const dimension of Object.keys(UNITS) as Dimension[]) {
  for (const [symbol, size, spellings = ""] of UNITS[dimension]) {
    const unit = { symbol, dimension, size };
    for (const spelling of `${symbol} ${spellings}`.trim().split(" ").map(parted)) {
      const letters = spelling.replace(/[·/]/g, "");
      BY_SPELLING.set(spelling, unit);
      BY_LETTERS.set(letters, BY_LETTERS.has(letters) && BY_LETTERS.get(letters) !== unit ? null : unit);
    }
  }
}

export function unitNamed(text: string | null | undefined): Unit | undefined {
  if (!text || !/^[\p{L}°%1([]/u.test(text)) return undefined;
  const spelling = inOneScript(parted(text));
  return BY_SPELLING.get(spelling) ?? BY_LETTERS.get(spelling.replaceAll("·", "")) ?? undefined;
}

/** What turns a value in this unit into the dimension's first unit. Undefined for a unit of anything else. */
export function sizeIn(dimension: Dimension, unit: string | null | undefined): number | undefined {
  const known = unitNamed(unit);
  return known?.dimension === dimension ? known.size : undefined;
}

/** The factor between two units of one dimension; NaN for any other pair. */
export function factorBetween(from: string | null, to: string | null): number {
  const [one, other] = [unitNamed(from), unitNamed(to)];
  if (from === to || (one && one === other)) return 1;
  return one && other?.dimension === one.dimension ? one.size / other.size : Number.NaN;
}

/** How many of a unit of time make a second: a whole number where it can be, so that dividing by it is exact. */
export function unitsPerSecond(unit: string | null): number | undefined {
  const sizeS = sizeIn("time", unit);
  return sizeS && (sizeS < 1 ? Math.round(1 / sizeS) : 1 / sizeS);
}

export function unitSymbols(dimension: Dimension): string[] {
  return UNITS[dimension].map(([symbol]) => symbol);
}

export const LOAD_UNITS = { torque: "N·m", force: "N" } as const;

/** What a dynamometer measures. */
export type LoadKind = keyof typeof LOAD_UNITS;

/** What readings in this unit are, with the factor to N·m or N. Null if they are neither. */
export function loadIn(unit: string | null): { load: LoadKind; size: number } | null {
  const { dimension, size = 1 } = unitNamed(unit) ?? {};
  return dimension === "torque" || dimension === "force" ? { load: dimension, size } : null;
}
