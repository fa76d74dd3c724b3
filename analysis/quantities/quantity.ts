import { msg, type Words } from "../wording/message.ts";
import { CHOICE_NAMES, QUANTITIES, type Quantity, type QuantityId, UNITS } from "./registry.ts";
import { symbolText } from "./wording.ts";

type Registry = typeof QUANTITIES;
type IdWith<Part extends keyof Quantity> = {
  [Id in QuantityId]: Part extends keyof Registry[Id] ? Id : never;
}[QuantityId];

export type ConditionId = IdWith<"condition">;
type MeasureId = IdWith<"measure">;
/** The figures of a cut that can be an experiment's response, by their keys in it. */
export type Measure = Registry[MeasureId]["measure"]["key"];

/** What was cut, with what, and how. Each part may be unknown. */
export type Conditions = { -readonly [Id in ConditionId]?: ValueIn<Registry[Id]> } & {
  /** What the tool is known by. `tool` is only its label. */
  toolId?: string;
};

export type OperationId = NonNullable<Conditions["operation"]>;

export function operationIn({ operation = "threading" }: Conditions): OperationId {
  return operation;
}
type ValueIn<Entry> = Entry extends { choices: readonly (infer Choice)[] }
  ? Choice
  : "letters" extends keyof Entry
    ? string
    : number;

export const QUANTITY_IDS = Object.keys(QUANTITIES) as QuantityId[];
export const CONDITION_IDS = QUANTITY_IDS.filter((id) => "condition" in QUANTITIES[id]) as ConditionId[];
const MEASURE_IDS = QUANTITY_IDS.filter((id) => "measure" in QUANTITIES[id]) as MeasureId[];

export const MEASURED = Object.fromEntries(
  MEASURE_IDS.map((id) => [QUANTITIES[id].measure.key, { id, label: QUANTITIES[id].label, ...QUANTITIES[id].measure }]),
) as Record<string, unknown> as Record<Measure, { id: MeasureId; label: Words; heading: string }>;
export const MEASURES = Object.keys(MEASURED) as Measure[];

export const quantity = (id: QuantityId): Quantity => QUANTITIES[id];

export function isCondition(id: QuantityId | null | undefined): id is ConditionId {
  return CONDITION_IDS.includes(id as ConditionId);
}

export function measureKey(id: QuantityId | null | undefined): Measure | null {
  return MEASURES.find((measure) => MEASURED[measure].id === id) ?? null;
}

/** For a form or a list: "Chamfer κ_r", with the unit in which it is kept. */
export function quantityWords(id: QuantityId): { label: Words; unit?: string } {
  const { label, symbol, dimension } = quantity(id);
  return { label: symbol ? msg`${label} ${symbolText(symbol)}` : label, unit: dimension && UNITS[dimension][0][0] };
}

/** A condition's text as it is shown: the name of a choice, or else the user's own. */
export const choiceName = (id: QuantityId, value: string): Words =>
  quantity(id).choices?.includes(value) ? CHOICE_NAMES[value] : value;
