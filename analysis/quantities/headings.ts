import { unguarded } from "./csv-text.ts";
import { quantityNamed } from "./meaning.ts";
import type { Dimension, QuantityId } from "./registry.ts";
import { unitNamed } from "./units.ts";

export interface Heading {
  /** Empty where the file gives none. */
  name: string;
  /** From the name, or from a row of units. */
  unit: string | null;
  /** What it holds, where that is known apart from its name. */
  quantity?: QuantityId;
}

/** An East Asian keyboard types its brackets at full width. */
function withPlainBrackets(text: string): string {
  return text.replace(/[（）［］]/g, (bracket) => bracket.normalize("NFKC"));
}

/** What a cell of a units row says, without its brackets; null for a dash or nothing. */
export function unitInCell(cell: string): string | null {
  const unit = withPlainBrackets(cell).replace(/^[([]\s*(.*?)\s*[)\]]$/, "$1");
  return /^[-–—=:]*$/.test(unit) ? null : unit;
}

export function looksLikeUnit(cell: string): boolean {
  return unitInCell(cell) !== cell || unitNamed(cell) !== undefined;
}

/** A heading that is only one of these units is a column in it: "ms", "Nm". */
const SELF_NAMING: (Dimension | undefined)[] = ["torque", "time", "mass", "voltage"];
/** A unit of these counts in mid-heading too, since missing it would falsify a cut. */
const TELLING: (Dimension | undefined)[] = [...SELF_NAMING, "force", "count"];
/** Alone, these are as likely to be an index or a word: "die_A", "K_M", "torque_in". */
const VAGUE = /^(?![sVNmgсВНм]$)(\p{L}|in)$/u;

/** The unit that ends a name, and where it begins. */
function trailingUnit(name: string): { unit: string; at: number } | undefined {
  for (const { index: at } of name.matchAll(/(?<=[ _,/])[^ _,/]|(?<=\p{Ll})\p{Lu}/gu)) {
    const [before, unit] = [name.slice(0, at), name.slice(at)];
    // The "m" of "m_min", the "s" of "mm/s" and the "Nm" of "0.1 Nm" are not the whole unit.
    const isPart = /[ _,/]([mcµu]?m|n|rev|deg|rad|per|об|м?м|н)[_/ ]$|(, ?|[([]|[ _][x×*] ?)\d\S*[ _]$/i.test(before);
    // Nor is what follows a prefix or an open bracket: "M_hNm", "M [10 x Nm]".
    const isRest = /[ _,/](da|[hkdcmµμun])$|[([][^)\]]*$/.test(before);
    if (isPart || isRest || /^in[ _]n|[([]/i.test(unit) || !unitNamed(unit)) continue;
    if (!VAGUE.test(unit) || /(, ?|\/)$/.test(before) || quantityNamed(before, unit)) return { unit, at };
  }
  return undefined;
}

function findUnit(name: string): { unit: string; at: number } | undefined {
  const brackets = [...withPlainBrackets(name).matchAll(/(?<=.)[([]\s*([^()[\]]+?)\s*[)\]]/g)];
  const inBrackets = (match?: RegExpExecArray) => match && { unit: match[1], at: match.index };
  const known = inBrackets(brackets.findLast(([, unit]) => unitNamed(unit))) ?? trailingUnit(name);
  if (known) return known;
  if (name.length > 1 && name !== "min" && SELF_NAMING.includes(unitNamed(name)?.dimension))
    return { unit: name, at: 0 };
  const ofChannel = /(?<=^CH\d+)m?V$/.exec(name);
  if (ofChannel) return { unit: ofChannel[0], at: ofChannel.index };
  // A run's or a sensor's name may follow the unit: "Torque, N·cm, run 2".
  for (const { index } of [...name.matchAll(/[ _,]+/g)].reverse()) {
    const inner = trailingUnit(name.slice(0, index));
    const isTelling = inner && (inner.unit.length > 1 || inner.unit === "V") && inner.unit !== "min";
    if (isTelling && TELLING.includes(unitNamed(inner.unit)?.dimension)) return inner;
  }
  // A unit that we do not know still says that the column is not in one that we do.
  const unknown = inBrackets(brackets.findLast(([, unit]) => !/^\d\d?$/.test(unit)));
  const afterComma = /(?<=., )\S+$/.exec(name);
  return unknown ?? (afterComma ? { unit: afterComma[0], at: afterComma.index } : undefined);
}

/** Finds the unit in "Torque (N·m) Run #1", "Момент, Н·м", "M/Nm", "torque_kgf_cm", "Time S" or "torqueNm". */
export function readHeading(cell: string): Heading {
  const name = unguarded(cell.replace(/\s+/g, " "));
  const found = findUnit(name);
  // The Cyrillic symbol of the second is often typed as a Latin c.
  const isSeconds = found?.unit === "c" && quantityNamed(name.slice(0, found.at)) === "time";
  return { name, unit: isSeconds ? "s" : (found?.unit ?? null) };
}

/** What comes before the unit: "Torque" for "Torque (N·m)", "Torque, N·m" or "Torque_Nm". */
export function nameWithoutUnit({ name, unit }: Heading): string {
  const at = unit === null ? 0 : (findUnit(name)?.at ?? 0);
  return name.slice(0, at).replace(/( in)?[\s_,/([（［]+$/, "") || name;
}

/** The quantity that a column holds, going by its heading. */
export function columnQuantity({ name, unit, quantity }: Heading): QuantityId | undefined {
  if (quantity) return quantity;
  const heading = { name, unit: unit ?? readHeading(name).unit };
  return quantityNamed(nameWithoutUnit(heading), heading.unit);
}

/** Numbers the names that repeat: "F", "F (2)". */
export function distinctNames(names: string[]): string[] {
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  return names.map((name) => {
    let distinct = name;
    let count = counts.get(name) ?? 1;
    while (taken.has(distinct)) distinct = `${name} (${++count})`;
    counts.set(name, count);
    taken.add(distinct);
    return distinct;
  });
}
