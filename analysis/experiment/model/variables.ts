import { isPossible } from "../../quantities/conditions.ts";
import { columnQuantity, type Heading, nameWithoutUnit } from "../../quantities/headings.ts";
import { choiceName, measureKey, quantity, quantityWords } from "../../quantities/quantity.ts";
import type { QuantityId } from "../../quantities/registry.ts";
import { areCoded } from "../../quantities/row-conditions.ts";
import { factorBetween } from "../../quantities/units.ts";
import { significant, symbolText, withUnit } from "../../quantities/wording.ts";
import { joined, lowered, msg, type Words } from "../../wording/message.ts";
import { english } from "../../wording/word.ts";

export type Level = number | string;

/** A factor or a response, with the words that results use for it. */
export interface Variable {
  /** Its column's heading. */
  name: string;
  /** What stands for it in an equation: "z", or else its name without the unit. */
  symbol: Words;
  /** What a sentence or an axis calls it: "lands z". */
  label: Words;
  unit: string | null;
  /** The quantity that it is. */
  role: QuantityId | null;
}

/** The words for a quantity that has a symbol. A result goes by its symbol alone. */
export function variableWords(id: QuantityId): Pick<Variable, "symbol" | "label" | "unit"> {
  const [{ symbol: letters = "", measure }, { label, unit = null }] = [quantity(id), quantityWords(id)];
  const symbol = symbolText(letters);
  return { symbol, label: measure ? symbol : lowered(label), unit };
}

/** `levels` tell a die's lands or angle from another quantity of the same name, such as a height z or a coded column. */
export function variableOf(heading: Heading, levels: (number | string)[] = []): Variable {
  const { name, unit } = heading;
  // Design-Expert writes a factor's letter before its name.
  const own = { name: name.replace(/^[A-Z]: ?(?=\p{L}{2})/u, ""), unit };
  const named = heading.quantity ?? columnQuantity(own);
  const isCoded = unit === null && levels.length > 0 && areCoded(levels);
  const suits = (level: number | string): boolean =>
    !named || !quantity(named).symbol || (typeof level === "number" && (named !== "lands" || isPossible(named, level)));
  const role = named && !isCoded && levels.every(suits) ? named : null;
  if (role && quantity(role).symbol && role === columnQuantity(own)) {
    const words = variableWords(role);
    return { name, role, ...words, unit: !unit || factorBetween(unit, words.unit) === 1 ? words.unit : unit };
  }
  const bare = nameWithoutUnit(own);
  // A heading that is the registry's own label, as those are that we write, is shown in the reader's language.
  const label = role && english(quantity(role).label) === bare ? quantity(role).label : bare;
  return { name, symbol: label, label, unit, role };
}

export function levelText({ unit, role }: Pick<Variable, "unit"> & Partial<Variable>, level: Level): Words {
  if (typeof level === "number") return withUnit(significant(level, 5), unit);
  return role ? choiceName(role, level) : level;
}

export const factorAtText = (factor: Pick<Variable, "symbol" | "unit">, level: Level): Words =>
  msg`${factor.symbol} = ${levelText(factor, level)}`;

/** "z = 4, κ_r = 30°". A factor whose level is null is passed over. */
export function settingText(factors: Variable[], levels: (Level | null)[]): Words {
  const given = factors.map((factor, index) => levels[index] !== null && factorAtText(factor, levels[index]));
  return joined(given, ", ");
}

/** Results and bookkeeping, which no plan sets. */
export function isNeverAFactor(id: QuantityId | null | undefined): boolean {
  return measureKey(id) !== null || isBookkeeping(id) || id === "block" || id === "turnsOut";
}

export function isBookkeeping(id: QuantityId | null | undefined): boolean {
  return id === "runNumber" || id === "remark" || id === "notes" || id === "wholePlot";
}
