import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import * as z from "zod";
import { dieInputsSchema } from "../../analysis/die/die-inputs.ts";
import type { DieFactor, KcEquation, Material, MaterialData } from "../../analysis/die/materials.ts";
import { attempt, type InputError } from "../../analysis/quantities/input-error.ts";
import { quantityInput, switchInput, textInput } from "../../analysis/quantities/inputs.ts";
import { quantity } from "../../analysis/quantities/quantity.ts";
import { asTyped, checkedTyped, type TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { fixed, labelWithUnit, significant } from "../../analysis/quantities/wording.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import { api } from "../client/api.ts";
import { SimulatedBadge } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { InputsForm } from "../components/inputs-form.tsx";
import { Paragraph, Symbols } from "../components/symbols.tsx";
import { Table } from "../components/table.tsx";
import { showToast } from "../components/toasts.tsx";
import { changeDie, queryOf, typedDie } from "./typed-die.ts";

const COLUMNS = [
  { heading: msg`Material` },
  { heading: msg`Id` },
  { heading: "HB", numeric: true },
  { heading: "K_M", numeric: true },
  { heading: labelWithUnit("k_c", "N/mm²") },
  { heading: msg`Source`, numeric: true },
];

function equationText({ coefficients: { intercept, ...slopes }, logged }: KcEquation): Words {
  const terms = Object.entries(slopes).map(([term, coefficient]) => {
    const factors = term.replace(/[a-z]+/gi, (name) => quantity(name as DieFactor).symbol ?? name);
    return joined([coefficient < 0 ? "−" : "+", significant(Math.abs(coefficient), 5), factors.replaceAll("*", "·")]);
  });
  return joined([logged && "ln", "k_c =", significant(intercept, 6), ...terms]);
}

function kcText({ equation, measured }: Material): Words {
  if (equation || !measured) return equation ? equationText(equation) : "";
  return msg`${fixed(measured.kc, 0)} at z = ${measured.lands}, κ_r = ${measured.chamferDeg}°, γ_p = ${significant(measured.rakeDeg)}°`;
}

export function MaterialsView({ materials, reload }: { materials: Material[]; reload: () => void }): VNode {
  const typed = typedDie();
  const [editing, setEditing] = useState<Pick<MaterialFormProps, "material">>();

  async function remove({ id, name }: Material): Promise<void> {
    await api("DELETE", `/materials/${id}`);
    if (typed.material === id) changeDie({ material: "" });
    setEditing(undefined);
    reload();
    showToast({ text: msg`${name} was deleted.`, undo: () => api("POST", `/materials/${id}/restore`).then(reload) });
  }

  function close(saved?: Material): void {
    setEditing(undefined);
    if (!saved) return;
    reload();
    showToast({ text: msg`${saved.name} was saved. Its id is ${saved.id}.` });
  }

  const action = (text: Words, label: Words, onClick: () => unknown): VNode => (
    <Button kind="quiet" edits label={label} onClick={onClick}>
      {text}
    </Button>
  );
  const rows = materials.map((material) => [
    <>
      <a href={`/die${queryOf({ ...typed, material: material.id })}`}>{material.name}</a>{" "}
      {material.simulated && <SimulatedBadge />}
      {material.origin && <div class="soft">{material.origin}</div>}
    </>,
    material.id,
    significant(material.hardnessHB),
    fixed(material.kM, 2),
    <Symbols text={kcText(material)} />,
    material.own ? (
      <>
        {action(msg`Edit`, msg`Edit ${material.name}`, () => setEditing({ material }))}
        {action(msg`Delete`, msg`Delete ${material.name}`, () => remove(material))}
      </>
    ) : (
      <span class="badge">{msg`Published @@ a material`}</span>
    ),
  ]);
  return (
    <>
      {editing && <MaterialForm key={editing.material?.id} {...editing} onClose={close} />}
      <Card
        title={msg`Material library`}
        actions={<Button edits onClick={() => setEditing({})}>{msg`Add a material`}</Button>}
      >
        <Table columns={COLUMNS} rows={rows} />
        <Paragraph
          class="soft"
          text={msg`The published values are from Ivanov 2010, tables 5.7 and 5.10, all cut dry. One measured k_c is carried to other dies by the regression on D16T, which is rough. For an equation of your own, run an experiment and save its fit.`}
        />
      </Card>
    </>
  );
}

interface MaterialFormProps {
  /** Absent for a new one, whose die is at first the page's. */
  material?: Material;
  onClose: (saved?: Material) => void;
}

const measuredInputs = z.strictObject({
  kc: quantityInput("kc", { label: msg`Measured k_c` }),
  ...dieInputsSchema.pick({ lands: true, chamferDeg: true, rakeDeg: true }).shape,
});

const otherInputs = z.strictObject({
  name: textInput({ label: msg`Name` }),
  kM: quantityInput("torqueRatio", { label: "K_M", hint: msg`M_total ÷ M_cut` }),
  hardnessHB: quantityInput("hardnessHB", { label: msg`Tested hardness`, min: 1 }).optional(),
  pitchMm: quantityInput("pitch", { label: msg`Tested pitch`, otherwise: msg`unknown` }).optional(),
  fluid: textInput({ label: msg`Tested with fluid`, otherwise: msg`dry` }).optional(),
  steel: switchInput({ label: msg`A steel, corrected for hardness` }),
});

function MaterialForm({ material, onClose }: MaterialFormProps): VNode {
  const { lands, chamferDeg, rakeDeg } = typedDie();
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
    <Card title={material ? msg`Edit the material` : msg`A new material`} class="material-form">
      <div ref={holder}>
        <InputsForm {...form} inputs={otherInputs} />
      </div>
      {!fitted && (
        <>
          <h3>{msg`One cut, and the die that made it`}</h3>
          <InputsForm {...form} inputs={measuredInputs} />
        </>
      )}
      <div class="row">
        <Button kind="primary" onClick={save}>{msg`Save`}</Button>
        <Button onClick={() => onClose()}>{msg`Cancel`}</Button>
      </div>
    </Card>
  );
}
