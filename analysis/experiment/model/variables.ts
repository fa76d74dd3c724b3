import { columnQuantity, type Heading, nameWithoutUnit } from "../../quantities/headings.ts";
import { isPossible, measureKey, quantity, quantityWords } from "../../quantities/quantity.ts";
import type { QuantityId } from "../../quantities/registry.ts";
import { areCoded } from "../../quantities/row-conditions.ts";
import { factorBetween } from "../../quantities/units.ts";
import { symbolText } from "../../quantities/wording.ts";
import { lowered, type Words } from "../../wording/message.ts";
import { english } from "../../wording/word.ts";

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

/** Results and bookkeeping, which no plan sets. */
export function isNeverAFactor(id: QuantityId | null | undefined): boolean {
  return measureKey(id) !== null || isBookkeeping(id) || id === "block" || id === "turnsOut";
}

export function isBookkeeping(id: QuantityId | null | undefined): boolean {
  return id === "runNumber" || id === "remark" || id === "notes" || id === "wholePlot";
}
