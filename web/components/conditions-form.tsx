import type { VNode } from "preact";
import { type ConditionsChange, conditionsSchema } from "../../analysis/quantities/conditions.ts";
import type { ConditionId, Conditions } from "../../analysis/quantities/quantity.ts";
import { CONDITION_IDS, quantity, quantityWords } from "../../analysis/quantities/quantity.ts";
import { useMaterials } from "../client/use-materials.ts";
import { NumberField, TextField } from "./fields.tsx";

const SHORT_TEXT = 200;

interface ConditionsFormProps {
  conditions: Conditions;
  /** Those that an experiment's factors set, and so cannot be typed. */
  varied?: (keyof Conditions | null)[];
  /** Gets one changed condition at a time, so that quick edits never overwrite each other. Null clears it. */
  onChange: (change: ConditionsChange) => unknown;
}

export function ConditionsForm({ conditions, varied = [], onChange }: ConditionsFormProps): VNode {
  const materials = useMaterials().value?.items;

  function change(key: keyof Conditions, value: string | number | undefined): unknown {
    const { error } = conditionsSchema.shape[key].safeParse(value);
    if (error) throw new Error(error.issues[0].message);
    return onChange({ [key]: value ?? null });
  }

  function field(id: ConditionId): VNode {
    const { letters = 0, condition } = quantity(id);
    const locked = varied.includes(id);
    const shared = { ...quantityWords(id), disabled: locked, placeholder: locked ? "a factor" : condition?.otherwise };
    const value = conditions[id];
    if (!letters)
      return (
        <NumberField key={id} {...shared} value={value as number | undefined} onChange={(typed) => change(id, typed)} />
      );
    const isLong = letters > SHORT_TEXT;
    return (
      <TextField
        key={id}
        {...shared}
        multiline={isLong}
        wide={isLong}
        suggestions={id === "material" ? materials?.map((material) => material.id) : undefined}
        value={String(value ?? "")}
        onChange={(typed) => change(id, typed.trim() || undefined)}
      />
    );
  }
  const isMain = (id: ConditionId): boolean => quantity(id).condition?.main === true;

  return (
    <div class="stack">
      <div class="fields">{CONDITION_IDS.filter(isMain).map(field)}</div>
      <details>
        <summary>Fluid, operator, notes</summary>
        <div class="fields">{CONDITION_IDS.filter((id) => !isMain(id)).map(field)}</div>
      </details>
    </div>
  );
}
