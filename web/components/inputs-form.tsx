import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type * as z from "zod";
import type { InputError } from "../../analysis/quantities/input-error.ts";
import { type Field, fieldsOf } from "../../analysis/quantities/inputs.ts";
import type { TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import type { Words } from "../../analysis/wording/message.ts";
import { language, say } from "../client/language.ts";
import { Banner } from "./banner.tsx";
import { Checkbox, SelectField, TextField } from "./fields.tsx";

/** A choice with a longer name does not fit half the form. */
const NARROW_LETTERS = 14;

export interface FormProps {
  typed: TypedInputs;
  /** An empty text clears an input. */
  change: (changed: TypedInputs) => void;
  refusal?: InputError;
}

interface InputsFormProps extends FormProps {
  inputs: z.ZodObject;
  /** A view of its own for an input, in place of its plain field. */
  viewOf?: (field: Field) => VNode | undefined;
}

const groupOf = ({ group = "" }: Field): string => say(group);

/** A field for each input, with each group folded away. */
export function InputsForm({ inputs, viewOf, ...form }: InputsFormProps): VNode {
  const fields = fieldsOf(inputs);
  const isUsed = ({ key }: Field): boolean => Boolean(form.typed[key]) || key === form.refusal?.details.field;
  return (
    <>
      {[...new Set(fields.map(groupOf))].map((group) => {
        const members = fields.filter((field) => groupOf(field) === group);
        const views = (
          <div key={group} class="fields">
            {members.map((field) => viewOf?.(field) ?? <InputField key={field.key} field={field} {...form} />)}
          </div>
        );
        return group ? (
          <Fold key={group} title={group} needed={members.some(isUsed)}>
            {views}
          </Fold>
        ) : (
          views
        );
      })}
    </>
  );
}

/** Opens when it holds a value or an error, but closes only by hand: never under someone who is clearing a field. */
function Fold({ title, needed, children }: { title: Words; needed: boolean; children: ComponentChildren }): VNode {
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

/** With the language's decimal mark, but not in a list where a comma could be taken to part two numbers. */
function inLanguage({ kind }: Field, text: string): string {
  const isClear = kind === "number" || (kind === "numbers" && /\S\s+\S/.test(text) && !text.includes(","));
  return isClear ? text.replaceAll(".", language.decimalMark) : text;
}

export function InputField({ field, typed, change, refusal }: FormProps & { field: Field }): VNode {
  const { key, label, unit, hint, otherwise, fallback } = field;
  const text = typed[key] ?? "";
  const error = refusal?.details.field === key ? refusal.text : undefined;
  const onChange = (to: string): void => change({ [key]: to });
  const fallbackText = fallback === undefined ? undefined : [fallback].flat().join(" ");
  if (field.kind === "switch")
    return <Checkbox label={label} wide value={text === "true"} onChange={(on) => onChange(on ? "true" : "")} />;
  if (field.kind === "choice") {
    const choices = Object.entries(field.choices).map(([value, name]) => ({ value, label: name }));
    const blank = fallback === undefined && !(field.required && text) ? [{ value: "", label: otherwise ?? "–" }] : [];
    const chosen = choices.find(({ value }) => value.toLowerCase() === text.toLowerCase())?.value ?? text;
    return (
      <SelectField
        {...{ label, hint, error, onChange }}
        wide={choices.some((choice) => say(choice.label).length > NARROW_LETTERS)}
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
      placeholder={fallbackText ? inLanguage(field, fallbackText) : otherwise}
      value={inLanguage(field, text)}
    />
  );
}

/** While an input is half typed there is no result. The last one then stays, faded, so that the page does not jump. */
export function LastResult({ refusal, children }: { refusal?: InputError; children?: VNode }): VNode {
  const last = useRef(children);
  last.current = children ?? last.current;
  return (
    <>
      {refusal && !(last.current && refusal.details.field) && <Banner>{refusal.text}</Banner>}
      <div class="stack" inert={!children}>
        {last.current}
      </div>
    </>
  );
}
