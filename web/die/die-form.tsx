import type { VNode } from "preact";
import { dieInputsSchema } from "../../analysis/die/die-inputs.ts";
import { findMaterial, type Material } from "../../analysis/die/materials.ts";
import { DIE_PRESETS, type DiePreset, presetInputs } from "../../analysis/die/presets.ts";
import type { Field } from "../../analysis/quantities/inputs.ts";
import { asTyped } from "../../analysis/quantities/typed-inputs.ts";
import { parseTyped } from "../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { say } from "../client/language.ts";
import { Card } from "../components/card.tsx";
import { SelectField } from "../components/fields.tsx";
import { type FormProps, InputField, InputsForm } from "../components/inputs-form.tsx";

/** The usual range of each input that has a slider. Its field takes more. */
const SLIDERS: Record<string, [min: number, max: number, label: Words]> = {
  lands: [3, 12, msg`Slider for lands`],
  chamferDeg: [8, 45, msg`Slider for chamfer`],
  rakeDeg: [-5, 30, msg`Slider for rake`],
  phaseDeg: [0, 360, msg`Slider for phase`],
};

const OWN_SIZES = ["blankMm", "angleDeg", "pitchDiameterMm", "minorDiameterMm", "sizingShares", "sizingStartMm"];

const PRESET_OPTIONS = DIE_PRESETS.map((preset) => ({
  value: preset,
  label: msg`${preset.number}: ${preset.thread.replace("x", "×")}, z ${preset.lands}, κ ${preset.chamferDeg}°, γ ${preset.rakeDeg}°`,
}));

function SliderField(props: FormProps & { field: Field }): VNode {
  const { field, typed, change } = props;
  const [min, max, label] = SLIDERS[field.key];
  return (
    <div class="slider-field">
      <InputField {...props} />
      <input
        type="range"
        aria-label={say(label)}
        min={min}
        max={max}
        value={parseTyped(typed[field.key] ?? "") ?? Number(field.fallback ?? min)}
        onInput={(event) => change({ [field.key]: event.currentTarget.value })}
      />
    </div>
  );
}

function PresetField({ typed, change }: FormProps): VNode {
  const keys = ["thread", "lands", "chamferDeg", "rakeDeg"] as const;
  const preset = DIE_PRESETS.find((each) => keys.every((key) => String(each[key]) === typed[key]));
  function choose(chosen: DiePreset): void {
    const ofAnotherDie = Object.fromEntries(OWN_SIZES.map((key) => [key, ""]));
    change({ ...ofAnotherDie, ...asTyped(presetInputs(chosen)) });
  }
  const hint =
    preset &&
    msg`Ø${preset.outerDiameterMm} × ${preset.widthMm} mm, chamfer ${preset.chamferLengthMm} mm, sizing ${preset.sizingLengthMm} mm`;
  const field = { label: msg`Published die`, unlisted: msg`Choose one…`, hint };
  return <SelectField {...field} wide options={PRESET_OPTIONS} value={preset} onChange={choose} />;
}

function MaterialField({ typed, change, refusal, materials }: FormProps & { materials: Material[] }): VNode {
  const text = typed.material ?? "";
  const known = findMaterial(text, materials);
  const options = [
    { value: "", label: msg`None` },
    ...materials.map(({ id, name, own }) => ({ value: id, label: own ? msg`${name} (${id})` : name })),
  ];
  const error = refusal?.details.field === "material" ? refusal.text : undefined;
  const field = { options, unlisted: text, error, onChange: (material: string) => change({ material }) };
  return <SelectField label={msg`Material`} wide value={known?.id ?? text} {...field} />;
}

export function DieForm({ materials, ...form }: FormProps & { materials: Material[] }): VNode {
  function viewOf(field: Field): VNode | undefined {
    if (field.key === "material") return <MaterialField {...form} materials={materials} />;
    if (field.key in SLIDERS) return <SliderField {...form} field={field} />;
    if (field.key !== "thread") return;
    return (
      <>
        <PresetField {...form} />
        <div class="field wide">
          <InputField {...form} field={field} />
        </div>
      </>
    );
  }
  return (
    <Card class="die-form">
      <InputsForm {...form} inputs={dieInputsSchema} viewOf={viewOf} />
    </Card>
  );
}
