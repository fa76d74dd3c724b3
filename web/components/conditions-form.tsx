import type { VNode } from "preact";
import { handbookMaterials } from "../../analysis/calculators/handbook-materials.ts";
import { conditionIdsFor, OPERATIONS, operationFor } from "../../analysis/cut/operations/operations.ts";
import { type ConditionsChange, conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { checked } from "../../analysis/quantities/input-error.ts";
import {
  type ConditionId,
  type Conditions,
  choiceName,
  operationIn,
  quantity,
  quantityWords,
} from "../../analysis/quantities/quantity.ts";
import { OPERATION_IDS } from "../../analysis/quantities/registry.ts";
import { checkTypedConditions } from "../../analysis/tool/setup.ts";
import { useApi, useMaterials } from "../client/api.ts";
import { NumberField, SelectField, TextField } from "./fields.tsx";
import "./conditions-form.css";
import { joined, lowered, msg } from "../../analysis/wording/message.ts";

const SHORT_TEXT = 200;
const OPERATION_OPTIONS = OPERATION_IDS.map((value) => ({ value, label: OPERATIONS[value].label }));

interface ConditionsFormProps {
  conditions: Conditions;
  /** Those that an experiment's factors set, and so cannot be typed. */
  varied?: (keyof Conditions | null)[];
  /** Puts the operation among the further conditions, for a page that must stay plain. */
  foldsOperation?: boolean;
  /** Gets one changed condition at a time, so that quick edits never overwrite each other. Null clears it. */
  onChange: (change: ConditionsChange) => unknown;
}

export function ConditionsForm({ conditions, varied = [], foldsOperation, onChange }: ConditionsFormProps): VNode {
  const library = useMaterials().value?.items ?? [];
  const tools = useApi<{ items: { name: string }[] }>("/tools/names").value?.items ?? [];
  const suggestions: Partial<Record<ConditionId, string[]>> = {
    material: [...handbookMaterials(operationIn(conditions)), ...library].map(({ id }) => id),
    tool: tools.map(({ name }) => name),
  };

  function change(key: keyof Conditions, value: string | number | undefined): unknown {
    checked(conditionsSchema.shape[key], value);
    checkTypedConditions(conditions, { [key]: value });
    return onChange({ [key]: value ?? null });
  }

  function field(id: ConditionId): VNode {
    const own = { id, locked: varied.includes(id), suggestions: suggestions[id] };
    const hideLabel = id === "operation" && !foldsOperation;
    return <ConditionField key={id} {...own} {...{ conditions, hideLabel }} onChange={(to) => change(id, to)} />;
  }
  const isMain = (id: ConditionId): boolean => quantity(id).condition?.main === true;
  const ids = conditionIdsFor(conditions).filter((id) => id !== "operation");
  const operation = field("operation");
  const named = operationFor(conditions) === operationFor({}) ? msg`Operation` : operationFor(conditions).label;
  const folded = [conditions.tool ?? msg`Tool`, foldsOperation && lowered(named), msg`fluid`, msg`notes`];

  return (
    <div class="stack">
      <div class="fields">{ids.filter(isMain).map(field)}</div>
      <div class="further-conditions">
        {!foldsOperation && operation}
        <details>
          <summary>{joined(folded, ", ")}</summary>
          <div class="fields">
            {foldsOperation && operation}
            {ids.filter((id) => !isMain(id)).map(field)}
          </div>
        </details>
      </div>
    </div>
  );
}

interface ConditionFieldProps {
  id: ConditionId;
  conditions: Conditions;
  locked?: boolean;
  hideLabel?: boolean;
  suggestions?: string[];
  onChange: (value: string | number | undefined) => unknown;
}

export function ConditionField({ id, conditions, locked, suggestions, ...field }: ConditionFieldProps): VNode {
  const { letters = 0, choices, condition } = quantity(id);
  const placeholder = locked ? msg`a factor` : condition?.otherwise;
  const [shared, value] = [{ ...quantityWords(id), disabled: locked, placeholder, ...field }, conditions[id]];
  const isOperation = id === "operation";
  const options = isOperation
    ? OPERATION_OPTIONS
    : choices?.map((each) => ({ value: each, label: choiceName(id, each) }));
  if (options)
    return <SelectField {...shared} wide={isOperation} options={options} value={value ?? options[0].value} />;
  if (!letters) return <NumberField {...shared} value={value as number | undefined} />;
  const look = { multiline: letters > SHORT_TEXT, wide: letters > SHORT_TEXT, suggestions };
  const type = (text: string): unknown => field.onChange(text.trim() || undefined);
  return <TextField {...shared} {...look} value={String(value ?? "")} onChange={type} />;
}
