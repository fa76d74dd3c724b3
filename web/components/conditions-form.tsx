import type { VNode } from "preact";
import { type Conditions, type ConditionsChange, conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { useMaterials } from "../client/use-materials.ts";
import { NumberField, TextField } from "./fields.tsx";

type KeyOf<Type> = {
  [Key in keyof Conditions]-?: Conditions[Key] extends Type | undefined ? Key : never;
}[keyof Conditions];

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
  const locked = (key: keyof Conditions) => varied.includes(key) && { disabled: true, placeholder: "a factor" };
  const text = (key: KeyOf<string>) => ({
    value: conditions[key] ?? "",
    onChange: (value: string) => change(key, value.trim() || undefined),
    ...locked(key),
  });
  const number = (key: KeyOf<number>) => ({
    value: conditions[key],
    onChange: (value: number | undefined) => change(key, value),
    ...locked(key),
  });

  return (
    <div class="stack">
      <div class="fields">
        <TextField label="Thread" placeholder="such as M20x1.5" {...text("thread")} />
        <TextField label="Material" suggestions={materials?.map(({ id }) => id)} {...text("material")} />
        <NumberField label="Lands z" {...number("lands")} />
        <NumberField label="Chamfer κ_r" unit="°" {...number("chamferDeg")} />
        <NumberField label="Rake γ_p" unit="°" {...number("rakeDeg")} />
        <NumberField label="Spindle" unit="rpm" {...number("rpm")} />
        <NumberField label="Blank diameter" unit="mm" placeholder="nominal" {...number("blankMm")} />
        <NumberField label="Blank length" unit="mm" {...number("blankLengthMm")} />
      </div>
      <details>
        <summary>Fluid, operator, notes</summary>
        <div class="fields">
          <TextField label="Fluid" {...text("fluid")} />
          <TextField label="Operator" {...text("operator")} />
          <NumberField label="Hardness" unit="HB" {...number("hardnessHB")} />
          <NumberField label="Fluid factor" placeholder="1 dry" {...number("fluidFactor")} />
          <NumberField label="Blank chamfer" unit="°" placeholder="square" {...number("blankChamferDeg")} />
          <NumberField label="Groove area f" unit="mm²" placeholder="computed" {...number("areaMm2")} />
          <TextField label="Notes" multiline wide {...text("notes")} />
        </div>
      </details>
    </div>
  );
}
