import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Calculator } from "../../analysis/calculators/working/calculator.ts";
import type { InputError } from "../../analysis/quantities/input-error.ts";
import { type Field, fieldsOf } from "../../analysis/quantities/inputs.ts";
import type { TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { Checkbox, SelectField, TextField } from "../components/fields.tsx";

/** A choice with a longer name does not fit half the form. */
const NARROW_LETTERS = 14;

interface CalculatorFormProps {
  calculator: Calculator;
  typed: TypedInputs;
  refusal?: InputError;
  onChange: (changed: TypedInputs) => void;
}

export function CalculatorForm({ calculator, typed, refusal, onChange }: CalculatorFormProps): VNode {
  const fields = fieldsOf(calculator.inputs);
  const faulty = refusal?.details.field;
  return (
    <>
      {[...new Set(fields.map(({ group }) => group))].map((group) => {
        const members = fields.filter((field) => field.group === group);
        const inputs = (
          <div key={group ?? ""} class="fields">
            {members.map((field) => (
              <InputView
                key={field.key}
                field={field}
                text={typed[field.key] ?? ""}
                error={field.key === faulty ? refusal?.message : undefined}
                onChange={(text) => onChange({ [field.key]: text })}
              />
            ))}
          </div>
        );
        if (!group) return inputs;
        return (
          <Fold key={group} title={group} needed={members.some(({ key }) => typed[key] || key === faulty)}>
            {inputs}
          </Fold>
        );
      })}
    </>
  );
}

/** Opens when it holds a value or an error, but closes only by hand: never under someone who is clearing a field. */
export function Fold({
  title,
  needed,
  children,
}: {
  title: string;
  needed: boolean;
  children: ComponentChildren;
}): VNode {
  const [open, setOpen] = useState(needed);
  useEffect(() => {
    if (needed) setOpen(true);
  }, [needed]);
  return (
    <details open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {children}
    </details>
  );
}

interface InputViewProps {
  field: Field;
  text: string;
  error?: string;
  onChange: (text: string) => void;
}

export function InputView({ field, text, error, onChange }: InputViewProps): VNode {
  const { label, unit, hint, otherwise, fallback } = field;
  const fallbackText = fallback === undefined ? undefined : [fallback].flat().join(" ");
  if (field.kind === "switch") {
    return (
      <div class="field wide">
        <Checkbox label={label} value={text === "true"} onChange={(on) => onChange(on ? "true" : "")} />
      </div>
    );
  }
  if (field.kind === "choice") {
    const choices = Object.entries(field.choices).map(([value, name]) => ({ value, label: name }));
    const blank = fallback === undefined && !(field.required && text) ? [{ value: "", label: otherwise ?? "–" }] : [];
    const chosen = choices.find(({ value }) => value.toLowerCase() === text.toLowerCase())?.value ?? text;
    return (
      <SelectField
        {...{ label, hint, error, onChange }}
        wide={choices.some((choice) => choice.label.length > NARROW_LETTERS)}
        value={chosen || (fallbackText ?? "")}
        options={[...blank, ...choices]}
      />
    );
  }
  return (
    <TextField
      {...{ label, unit, hint, error, onChange }}
      live
      numeric={field.kind === "number" && field.min >= 0}
      wide={field.kind === "numbers"}
      multiline={field.kind === "numbers" && !field.group}
      placeholder={fallbackText ?? otherwise}
      value={text}
    />
  );
}
