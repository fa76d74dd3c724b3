import type { ComponentChildren, VNode } from "preact";
import { useEffect, useId, useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { parseTyped, unitText } from "../../analysis/quantities/wording.ts";
import { LANGUAGE_CODES, type LanguageCode, languageName } from "../../analysis/wording/languages.ts";
import { msg, numeral, type Words } from "../../analysis/wording/message.ts";
import { say } from "../client/language.ts";
import { viewOnly } from "../client/live.ts";
import { saving } from "../client/saving.ts";
import { Symbols } from "./symbols.tsx";
import { showError } from "./toasts.tsx";

/** A value and the way to change it, as a field takes them. */
export interface Bound<Value> {
  value: Value;
  /** If it throws or rejects, the message is shown at the field. */
  onChange: (value: Value) => unknown;
}

export type Binder<Values> = <Key extends keyof Values>(key: Key) => Bound<Values[Key]>;

/** Ties fields to the parts of `values`. `change` gets only the part that changed. */
export function boundTo<Values>(values: Values, change: (part: Partial<NoInfer<Values>>) => unknown): Binder<Values> {
  return (key) => ({ value: values[key], onChange: (value) => change({ [key]: value } as object as Partial<Values>) });
}

/** For what is stored as null while its field is empty. */
export function orNull<Value>({ value, onChange }: Bound<Value>): Bound<NonNullable<Value> | undefined> {
  return {
    value: value ?? undefined,
    onChange: (to) => onChange((to === undefined || to === "" ? null : to) as Value),
  };
}

/** A form's own values, and a way to change some of them. */
export function useValues<Values extends object>(start: Values): [Values, (part: Partial<Values>) => void] {
  return useReducer((values: Values, part: Partial<Values>) => ({ ...values, ...part }), start);
}

/** A text as it is being typed, in the form of a field's props. */
export function useTyped(start: string = ""): Bound<string> & { live: true } {
  const [value, onChange] = useState(start);
  return { live: true, value, onChange };
}

/** A typed value that must be there and above zero. The message appears at the field. */
export function positive(value: number | undefined): number {
  if (value === undefined || value <= 0) throw new InputError(msg`Give a number above zero.`);
  return value;
}

/** For a link that only views, disables the fields within it and hides the buttons. */
export function Editable({ children }: { children: ComponentChildren }): VNode {
  return (
    <fieldset disabled={viewOnly.value} class="editable">
      {children}
    </fieldset>
  );
}

export interface FieldProps<Value> extends Bound<Value> {
  label: Words;
  unit?: Words;
  hint?: Words;
  error?: Words;
  disabled?: boolean;
  /** Takes the whole row of a `.fields`. */
  wide?: boolean;
  /** Keeps the label for screen readers only, as in a table. */
  hideLabel?: boolean;
}

interface TypedFieldProps<Value> extends FieldProps<Value> {
  placeholder?: Words;
  /** Reports each keystroke. Otherwise a change is reported on Enter or on leaving the field. */
  live?: boolean;
}

type LabelledProps = Omit<FieldProps<never>, "value" | "onChange"> & { id: string; children: ComponentChildren };

function Labelled({ id, children, ...field }: LabelledProps): VNode {
  const note = field.error ?? field.hint;
  return (
    <div class={field.wide ? "field wide" : "field"}>
      <label for={id} class={field.hideLabel ? "unseen" : undefined}>
        <Symbols text={field.label} />
      </label>
      <div class="control">
        {children}
        {field.unit && <span class="fine unit">{unitText(field.unit)}</span>}
      </div>
      {note && (
        <small id={`${id}-note`} class={field.error ? "error" : undefined} role={field.error ? "alert" : undefined}>
          <Symbols text={note} />
        </small>
      )}
    </div>
  );
}

interface TextFieldProps extends Omit<TypedFieldProps<string>, "value"> {
  value?: string;
  suggestions?: Words[];
  multiline?: boolean;
  numeric?: boolean;
  type?: "date";
  /** Takes the focus as it appears. */
  focused?: boolean;
}

export function TextField(props: TextFieldProps): VNode {
  const { value = "", onChange, live, placeholder, suggestions, multiline, numeric, focused, ...field } = props;
  const id = useId();
  const [draft, setDraft] = useState(value);
  const [refusal, setRefusal] = useState<Words>();
  const typing = useRef(false);
  useEffect(() => {
    if (typing.current) return;
    setDraft(value);
    setRefusal(undefined);
  }, [value]);

  useLayoutEffect(() => {
    if (focused) document.getElementById(id)?.focus();
  }, []);

  async function report(text: string): Promise<void> {
    try {
      await saving(() => onChange(text));
      setRefusal(undefined);
    } catch (error) {
      setRefusal((error instanceof InputError && error.details.atField) || messageOf(error));
    }
  }

  const error = refusal ?? field.error;
  const textIn = (event: Event): string => (event.currentTarget as HTMLInputElement).value;
  const shared = {
    id,
    value: draft,
    placeholder: placeholder && say(placeholder),
    disabled: field.disabled,
    "aria-invalid": Boolean(error),
    "aria-describedby": error || field.hint ? `${id}-note` : undefined,
    onInput: (event: Event) => {
      typing.current = true;
      setDraft(textIn(event));
      if (live) report(textIn(event));
    },
    onChange: (event: Event) => {
      typing.current = false;
      if (!live) report(textIn(event));
    },
    onBlur: () => {
      typing.current = false;
    },
  };
  return (
    <Labelled {...field} id={id} error={error}>
      {multiline ? (
        <textarea {...shared} rows={2} />
      ) : (
        <input
          {...shared}
          type={field.type}
          autocomplete="off"
          inputMode={numeric ? "decimal" : undefined}
          list={suggestions && `${id}-list`}
        />
      )}
      {suggestions && (
        <datalist id={`${id}-list`}>
          {suggestions.map(say).map((suggestion) => (
            <option key={suggestion} value={suggestion} />
          ))}
        </datalist>
      )}
    </Labelled>
  );
}

/** Shows the language's decimal mark, and takes `1.5` and `1,5`. An empty field is undefined. */
export function NumberField({ value, onChange, ...field }: TypedFieldProps<number | undefined>): VNode {
  function read(text: string): unknown {
    const number = parseTyped(text);
    if (number === undefined && text.trim() !== "") throw new InputError(msg`"${text}" is not a number.`);
    return onChange(number);
  }
  const shown = value === undefined ? "" : say(numeral(String(Number(value.toPrecision(12)))));
  return <TextField {...field} numeric value={shown} onChange={read} />;
}

export interface SelectOption<Value> {
  value: Value;
  label: Words;
}

export const optionsOf = <const Value,>(...pairs: [Value, Words][]): SelectOption<Value>[] =>
  pairs.map(([value, label]) => ({ value, label }));

interface SelectFieldProps<Value> extends Omit<FieldProps<Value>, "value"> {
  value?: Value | null;
  options: readonly SelectOption<Value>[];
  /** Shown while the value is none of the options. */
  unlisted?: Words;
}

export function SelectField<Value>({ value, onChange, options, unlisted, ...field }: SelectFieldProps<Value>): VNode {
  const id = useId();
  const chosen = options.findIndex((option) => option.value === value);
  return (
    <Labelled {...field} id={id}>
      <select
        id={id}
        disabled={field.disabled}
        value={String(chosen)}
        onChange={(event) => saving(() => onChange(options[Number(event.currentTarget.value)].value)).catch(showError)}
      >
        {chosen < 0 && unlisted && (
          <option value="-1" disabled>
            {unlisted}
          </option>
        )}
        {/* A value that is no string would be written anew at each drawing, which on the Bench is each frame. */}
        {options.map(({ label }, index) => (
          <option key={index} value={String(index)}>
            {say(label)}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

const LANGUAGES = LANGUAGE_CODES.map((value) => ({ value, label: languageName(value) }));

export function LanguageField(field: FieldProps<LanguageCode>): VNode {
  return <SelectField {...field} options={LANGUAGES} />;
}

export function Checkbox({ label, value, onChange, disabled, wide, hideLabel }: FieldProps<boolean>): VNode {
  return (
    <label class={wide ? "checkbox wide" : "checkbox"}>
      <input
        type="checkbox"
        checked={value}
        disabled={disabled}
        onChange={(event) => saving(() => onChange(event.currentTarget.checked)).catch(showError)}
      />
      <span class={hideLabel ? "unseen" : undefined}>
        <Symbols text={label} />
      </span>
    </label>
  );
}
