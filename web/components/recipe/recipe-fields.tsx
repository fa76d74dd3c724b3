import type { VNode } from "preact";
import type { Preview } from "../../../server/recipes/preview.ts";
import type { FileChoices } from "../../../server/recipes/recipes.ts";
import { Button } from "../button.tsx";
import { NumberField, SelectField, TextField } from "../fields.tsx";
import { type ColumnRole, FileGrid } from "./file-grid.tsx";
import "./recipe.css";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import { say } from "../../client/language.ts";

const SEPARATOR_NAMES = {
  tab: msg`Tab @@ the character`,
  ";": msg`Semicolon`,
  ",": msg`Comma`,
  "|": msg`Bar @@ the character`,
  space: msg`Blanks @@ spaces`,
  none: msg`None`,
};
const DECIMAL_MARKS = { ".": msg`Point @@ the decimal mark`, ",": msg`Comma` };

interface ChoiceProps {
  label: Words;
  /** Each with its label, where that is not the value itself. */
  values: string[] | Record<string, Words>;
  chosen: string | undefined;
  found?: string | null;
  onChange: (value: string | undefined) => void;
}

/** Shows what was found in the file, until the user makes another choice. */
export function FileChoice({ label, values, chosen, found, onChange }: ChoiceProps): VNode {
  const labels = new Map<string, Words>(
    Array.isArray(values) ? values.map((value) => [value, value]) : Object.entries(values),
  );
  if (chosen !== undefined && !labels.has(chosen)) labels.set(chosen, chosen);
  const automatic = chosen === undefined && found ? msg`${labels.get(found) ?? found} (found)` : msg`As the file says`;
  const options = [
    { value: undefined, label: automatic },
    ...Array.from(labels, ([value, label]) => ({ value, label })),
  ];
  return <SelectField label={label} value={chosen} options={options} onChange={onChange} />;
}

interface RecipeFieldsProps {
  preview: Preview<object>;
  choices: FileChoices;
  roles: ColumnRole[];
  /** With only what has changed. */
  onChange: (change: FileChoices) => void;
}

/** How a file is read: its first rows as they were understood, and all of that open to change. */
export function RecipeFields({ preview, choices, roles, onChange }: RecipeFieldsProps): VNode {
  const { recipe, sheets, grid, encodings, isText, isRecalled, outcome } = preview;
  const isAsked = outcome.kind === "refused" && outcome.field === "encoding";
  const matters = isAsked || choices.encoding || preview.columns.some((name) => name.includes("\ufffd"));
  function choice(label: Words, key: "sheet" | "separator" | "decimal", values: ChoiceProps["values"]): VNode {
    const choose = (value: string | undefined): void => onChange({ [key]: value });
    return <FileChoice label={label} values={values} chosen={choices[key]} found={recipe[key]} onChange={choose} />;
  }
  const row = (label: Words, key: "headerRow" | "dataRow"): VNode => (
    <NumberField
      label={label}
      live
      placeholder={recipe[key] === 0 ? msg`None (found)` : recipe[key] ? msg`${recipe[key]} (found)` : undefined}
      value={choices[key]}
      onChange={(value) => onChange({ [key]: value })}
    />
  );
  return (
    <section class="stack recipe" aria-label={say(msg`How the file is read`)}>
      {encodings.length > 0 && matters && (
        <fieldset class="encodings">
          <legend>{msg`This file is not UTF-8. Which of these reads right?`}</legend>
          {encodings.map(({ name, text }) => (
            <Button key={name} pressed={name === recipe.encoding} onClick={() => onChange({ encoding: name })}>
              {text} <small>{name}</small>
            </Button>
          ))}
        </fieldset>
      )}
      {grid.length > 0 && <FileGrid view={preview} roles={roles} onChange={onChange} />}
      <div class="fields">
        {(sheets.length > 1 || choices.sheet) && choice(msg`Sheet`, "sheet", sheets)}
        {grid.length > 0 && row(msg`Row of headings`, "headerRow")}
        {grid.length > 0 && row(msg`First row of data`, "dataRow")}
        {isText && choice(msg`Separator`, "separator", SEPARATOR_NAMES)}
        {grid.length > 0 && choice(msg`Decimal mark`, "decimal", DECIMAL_MARKS)}
        {(isText || matters || encodings.length > 0 || (outcome.kind === "refused" && !recipe.sheet)) && (
          <TextField
            label={msg`Encoding`}
            placeholder={recipe.encoding ?? "utf-8"}
            suggestions={encodings.map(({ name }) => name)}
            value={choices.encoding ?? ""}
            onChange={(encoding) => onChange({ encoding: encoding.trim() || undefined })}
          />
        )}
      </div>
      {isRecalled && !choices.forget && (
        <div>
          <Button onClick={() => onChange({ forget: true })}>{msg`Forget what was chosen earlier`}</Button>
        </div>
      )}
    </section>
  );
}
