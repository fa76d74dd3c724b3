import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import * as z from "zod";
import { dieInputsSchema } from "../../analysis/die/die-inputs.ts";
import type { Material, MaterialData } from "../../analysis/die/materials.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { checkedInputs, fieldsOf, quantityInput, switchInput, textInput } from "../../analysis/quantities/inputs.ts";
import { readTypedInputs, type TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { api } from "../client/api.ts";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { InputField } from "./die-form.tsx";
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
    const read = <Inputs extends z.ZodObject>(inputs: Inputs): z.output<Inputs> =>
      checkedInputs(inputs, readTypedInputs({ inputs }, typed));
    const { equation, origin, simulated } = material ?? {};
    let body: MaterialData;
    try {
      body = {
        ...read(otherInputs),
        measured: fitted ? material?.measured : read(measuredInputs),
        equation,
        origin,
        simulated,
      };
    } catch (error) {
      if (error instanceof InputError) return setRefusal(error);
      throw error;
    }
    onClose(
      await (material
        ? api<Material>("PUT", `/materials/${material.id}`, body)
        : api<Material>("POST", "/materials", body)),
    );
  }

  function change(changed: TypedInputs): void {
    setTyped((last) => ({ ...last, ...changed }));
    setRefusal(undefined);
  }
  const fieldsFor = (inputs: z.ZodObject): VNode[] =>
    fieldsOf(inputs).map((field) => <InputField key={field.key} {...{ field, typed, change, refusal }} />);
  return (
    <Card title={material ? "Edit the material" : "A new material"} class="material-form">
      <div class="fields" ref={holder}>
        {fieldsFor(otherInputs)}
      </div>
      {!fitted && (
        <>
          <h3>One cut, and the die that made it</h3>
          <div class="fields">{fieldsFor(measuredInputs)}</div>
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
