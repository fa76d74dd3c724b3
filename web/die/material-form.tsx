import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import * as z from "zod";
import { dieInputsSchema } from "../../analysis/die/die-inputs.ts";
import type { Material, MaterialData } from "../../analysis/die/materials.ts";
import { attempt, type InputError } from "../../analysis/quantities/input-error.ts";
import { quantityInput, switchInput, textInput } from "../../analysis/quantities/inputs.ts";
import { checkedTyped, type TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { api } from "../client/api.ts";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { InputsForm } from "../components/inputs-form.tsx";
import { asTyped } from "./typed-die.ts";

interface MaterialFormProps {
  /** Absent for a new one, whose die is at first the page's. */
  material?: Material;
  typedDie: TypedInputs;
  onClose: (saved?: Material) => void;
}

const measuredInputs = z.strictObject({
  kc: quantityInput("kc", { label: "Measured k_c" }),
  ...dieInputsSchema.pick({ lands: true, chamferDeg: true, rakeDeg: true }).shape,
});

const otherInputs = z.strictObject({
  name: textInput({ label: "Name" }),
  kM: quantityInput("torqueRatio", { label: "K_M", hint: "M_total ÷ M_cut" }),
  hardnessHB: quantityInput("hardnessHB", { label: "Tested hardness", min: 1 }).optional(),
  pitchMm: quantityInput("pitch", { label: "Tested pitch", otherwise: "unknown" }).optional(),
  fluid: textInput({ label: "Tested with fluid", otherwise: "dry" }).optional(),
  steel: switchInput({ label: "A steel, corrected for hardness" }),
});

export function MaterialForm({ material, typedDie, onClose }: MaterialFormProps): VNode {
  const { lands, chamferDeg, rakeDeg } = typedDie;
  const [typed, setTyped] = useState(
    asTyped(material ? { ...material, ...material.measured } : { lands, chamferDeg, rakeDeg }),
  );
  const [refusal, setRefusal] = useState<InputError>();
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => holder.current?.querySelector("input")?.focus(), []);
  const fitted = Boolean(material?.equation);

  async function save(): Promise<void> {
    const { equation, origin, simulated, measured } = material ?? {};
    const { value, refusal } = attempt(() => ({
      ...checkedTyped(otherInputs, typed),
      measured: fitted ? measured : checkedTyped(measuredInputs, typed),
    }));
    if (!value) return setRefusal(refusal);
    const body: MaterialData = { ...value, equation, origin, simulated };
    onClose(
      await api<Material>(material ? "PUT" : "POST", material ? `/materials/${material.id}` : "/materials", body),
    );
  }

  function change(changed: TypedInputs): void {
    setTyped((last) => ({ ...last, ...changed }));
    setRefusal(undefined);
  }
  const form = { typed, change, refusal };
  return (
    <Card title={material ? "Edit the material" : "A new material"} class="material-form">
      <div ref={holder}>
        <InputsForm {...form} inputs={otherInputs} />
      </div>
      {!fitted && (
        <>
          <h3>One cut, and the die that made it</h3>
          <InputsForm {...form} inputs={measuredInputs} />
        </>
      )}
      <div class="row">
        <Button kind="primary" onClick={save}>
          Save
        </Button>
        <Button onClick={() => onClose()}>Cancel</Button>
      </div>
    </Card>
  );
}
