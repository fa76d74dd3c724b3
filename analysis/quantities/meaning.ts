import { QUANTITY_IDS, quantity } from "./quantity.ts";
import type { QuantityId } from "./registry.ts";
import { inOneScript, unitNamed } from "./units.ts";

/** "filteredTorque_2" as "filtered torque 2". */
export function wordsIn(text: string): string {
  const lower = text
    .replace(/(?<=\p{Ll})(?=\p{Lu}\p{Ll})/gu, " ")
    .toLowerCase()
    .replaceAll("ё", "е");
  return (lower.match(/[\p{L}\p{N}№#]+/gu) ?? []).map(inOneScript).join(" ");
}

const patterns = new Map<string, RegExp>();

/** Each is compiled when first needed, since a command that reads no heading must start fast. */
function matches(words: string, names: string, [before, after]: [string, string]): boolean {
  const key = before + names + after;
  const alternatives = (): string =>
    names
      .replaceAll(", ", "|")
      .replaceAll("*", "[^ \\d]*")
      .replace(/(?<!\^) /g, " ?");
  if (!patterns.has(key)) patterns.set(key, new RegExp(`${before}(?:${alternatives()})${after}`));
  return patterns.get(key)?.test(words) ?? false;
}

/** Whether a name is that of a quantity, perhaps with its symbol after it, as in "Rake γp". */
export function isNameOf(id: QuantityId, name: string): boolean {
  const { names, symbol, hints } = quantity(id);
  const symbols = [symbol?.toLowerCase().replace("_", " ?"), ...(hints?.split(", ") ?? [])].filter(Boolean);
  return matches(wordsIn(name), names, ["^", symbols.length > 0 ? `( (${symbols.join("|")}))?$` : "$"]);
}

/** Whether a quantity's name is among a longer name's words, as torque is in "Spindle torque 2". */
export function mentions(id: QuantityId, name: string): boolean {
  return matches(wordsIn(name), quantity(id).names, ["(?<![^ \\d])", "(?![^ \\d])"]);
}

/** The quantity that a name stands for. A known unit of something else rules one out: "z, mm" is no count of lands. */
export function quantityNamed(name: string, unit: string | null = null): QuantityId | undefined {
  const stated = unitNamed(unit)?.dimension;
  return QUANTITY_IDS.find((id) => {
    const { statedAs, dimension = statedAs, hints, range } = quantity(id);
    if (!stated) return isNameOf(id, name);
    if (stated !== (dimension ?? (range?.whole ? "count" : undefined))) return false;
    // With its unit to vouch for it, a name may be followed by any symbol: "Стойкость T, мин".
    const isName = isNameOf(id, name) || isNameOf(id, name.replace(/(?<=\p{L}{4}) \p{L}$/u, ""));
    return isName || (hints !== undefined && matches(wordsIn(name), hints, ["^", "$"]));
  });
}
