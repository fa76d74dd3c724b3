import { torqueUnitNm, unitsPerSecond } from "./units.ts";

export interface Heading {
  /** Empty where the file gives none. */
  name: string;
  unit: string | null;
  /** The time between samples, where the file's header states it. */
  stepS?: number;
}

/** Units other than torque and seconds. They only help to tell a unit from a word: none is converted. */
const OTHER_UNITS = new RegExp(
  `^(${[
    "[kmd]?n|da?n[·.*]?m|[km]n[·.*]?m|k?gf?|lbf?|[mcuµμn]?m|mm[2²]|[mk]?v|volts?|mv/v|m?a|k?w|k?hz|[kmg]?pa|bar|n/mm\\^?[2²]",
    "°[cf]?|deg(rees?|c)?|rad|%|rpm|1/min|(mm|m)/(min|rev|s)|min|h|ns|hb|hrc|pcs|counts?|adc|lsb|div",
    "к?н|к?гс?|[мс]?м|мкм|мм[2²]|м?в|к?вт|к?гц|[мк]?па|н/мм[2²]|град|об/мин|м/мин|мин|ч|бр|шт|дел",
  ].join("|")})\\.?$`,
  "i",
);

export function isKnownUnit(text: string): boolean {
  if (!/^[\p{L}°%1]/u.test(text)) return false;
  return (
    torqueUnitNm(text) !== undefined || unitsPerSecond(text.replace(/\.$/, "")) !== undefined || OTHER_UNITS.test(text)
  );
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
  return unitInCell(cell) !== cell || isKnownUnit(cell);
}

/** Finds the unit in "Torque (N·m)", "Момент, Н·м", "M/Nm", "torque_kgf_cm", "Time S" or "torqueNm". */
export function headingOf(cell: string): Heading {
  // A spreadsheet's guard against formulas is no part of the name.
  const name = cell.replace(/\s+/g, " ").replace(/^'(?=[=+\-@])/, "");
  const bracketed = withPlainBrackets(name).match(/.[([]\s*([^()[\]]+?)\s*[)\]]$/)?.[1];
  if (bracketed) return { name, unit: bracketed };
  for (const { index } of name.matchAll(/(?<=[ _,/])[^ _,/]|(?<=\p{Ll})\p{Lu}/gu)) {
    const tail = name.slice(index);
    // The "m" of "m_min", the "s" of "mm/s" and the "Nm" of "0.1 Nm" are not the whole unit.
    const isPart = /[ _,/]([mcµu]?m|n|rev|deg|rad|per|об|м?м|н)[_/ ]$|(, ?|[ _][x×*] ?)\d\S*[ _]$/i.test(
      name.slice(0, index),
    );
    const inNewtonMetres = /^in[ _]n/i.test(tail);
    if (!isPart && !inNewtonMetres && isKnownUnit(tail)) return { name, unit: tail };
  }
  return { name, unit: name.match(/^.+, (\S+)$/)?.[1] ?? null };
}

/** Numbers the names that repeat: "F", "F (2)". */
export function distinctNames(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let distinct = name;
    for (let count = 2; taken.has(distinct); count++) distinct = `${name} (${count})`;
    taken.add(distinct);
    return distinct;
  });
}
