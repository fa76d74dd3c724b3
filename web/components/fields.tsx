import type { ComponentChildren, VNode } from "preact";
import { useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { parseTyped, unitText } from "../../analysis/quantities/wording.ts";
import { LANGUAGE_CODES, type LanguageCode, languageName } from "../../analysis/wording/languages.ts";
import { msg, numeral, type Words } from "../../analysis/wording/message.ts";
import { say } from "../client/language.ts";
import { saving } from "../client/saving.ts";
import { Symbols } from "./symbols.tsx";
import { showError } from "./toasts.tsx";

interface FieldProps<Value> {
  label: Words;
  value: Value;
  /** If it throws or rejects, the message is shown at the field. */
  onChange: (value: Value) => unknown;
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
        {field.unit && <span class="unit">{unitText(field.unit)}</span>}
      </div>
      {note && (
        <small id={`${id}-note`} class={field.error ? "error" : undefined} role={field.error ? "alert" : undefined}>
          <Symbols text={note} />
        </small>
      )}
    </div>
  );
}

interface TextFieldProps extends TypedFieldProps<string> {
  suggestions?: Words[];
  multiline?: boolean;
  numeric?: boolean;
  type?: "date";
  /** Takes the focus as it appears. */
  focused?: boolean;
}

export function TextField(props: TextFieldProps): VNode {
  const { value, onChange, live, placeholder, suggestions, multiline, numeric, focused, ...field } = props;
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

interface SelectFieldProps<Value> extends FieldProps<Value> {
  options: readonly { value: Value; label: Words }[];
}

export function SelectField<Value>({ value, onChange, options, ...field }: SelectFieldProps<Value>): VNode {
  const id = useId();
  return (
    <Labelled {...field} id={id}>
      <select
        id={id}
        disabled={field.disabled}
        value={options.findIndex((option) => option.value === value)}
        onChange={(event) => saving(() => onChange(options[Number(event.currentTarget.value)].value)).catch(showError)}
      >
        {options.map(({ label }, index) => (
          <option key={index} value={index}>
            {label}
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

export function Checkbox({ label, value, onChange, disabled, hideLabel }: FieldProps<boolean>): VNode {
  return (
    <label class="checkbox">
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
