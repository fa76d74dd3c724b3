import type { VNode } from "preact";
import type { Preview } from "../../../server/recipes/preview.ts";
import type { FileChoices } from "../../../server/recipes/recipes.ts";
import { Button } from "../button.tsx";
import { type Bound, boundTo, type FieldProps, NumberField, optionsOf, SelectField, TextField } from "../fields.tsx";
import "./recipe.css";
import { joined, msg, type Words } from "../../../analysis/wording/message.ts";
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

interface FileChoiceProps extends FieldProps<string | undefined> {
  /** Each with its label, where that is not the value itself. */
  values: string[] | Record<string, Words>;
  found?: string | null;
}

/** Shows what was found in the file, until the user makes another choice. */
export function FileChoice({ values, found, ...field }: FileChoiceProps): VNode {
  const named = Array.isArray(values) ? values.map((value): [string, Words] => [value, value]) : Object.entries(values);
  const foundLabel = named.find(([value]) => value === found)?.[1] ?? found;
  const automatic = field.value === undefined && foundLabel ? msg`${foundLabel} (found)` : msg`As the file says`;
  return <SelectField {...field} options={optionsOf([undefined, automatic], ...named)} unlisted={field.value} />;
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
  const bound = boundTo(choices, onChange);
  const choice = (label: Words, key: "sheet" | "separator" | "decimal", values: FileChoiceProps["values"]): VNode => (
    <FileChoice label={label} values={values} found={recipe[key]} {...(bound(key) as Bound<string | undefined>)} />
  );
  const row = (label: Words, key: "headerRow" | "dataRow"): VNode => (
    <NumberField
      label={label}
      live
      placeholder={recipe[key] === 0 ? msg`None (found)` : recipe[key] ? msg`${recipe[key]} (found)` : undefined}
      {...bound(key)}
    />
  );
  return (
    <section class="stack recipe" aria-label={say(msg`How the file is read`)}>
      {encodings.length > 0 && matters && (
        <fieldset class="row encodings">
          <legend>{msg`This file is not UTF-8. Which of these reads right?`}</legend>
          {encodings.map(({ name, text }) => (
            <Button key={name} pressed={name === recipe.encoding} onClick={() => onChange({ encoding: name })}>
              {text} <small>{name}</small>
            </Button>
          ))}
        </fieldset>
      )}
      {grid.length > 0 && <FileGrid preview={preview} roles={roles} onChange={onChange} />}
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
            value={choices.encoding}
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

/** What a column can be used for, such as the torque or a factor. */
export interface ColumnRole {
  label: Words;
  /** The columns that have it now. */
  names: (string | undefined)[];
  choose: (name: string) => void;
}

/** A file's first rows, with a menu at each row and column that says what it was taken for. */
function FileGrid({ preview: { grid, headings, recipe }, roles, onChange }: Omit<RecipeFieldsProps, "choices">): VNode {
  const places = [...Array(Math.max(...grid.map(({ length }) => length))).keys()];
  const roleAt = (place: number): number =>
    roles.findIndex(({ names }) => headings[place] && names.includes(headings[place]));
  function kindOf(row: number): string {
    if (row === recipe.headerRow || row === recipe.unitRow) return "headings";
    return row >= (recipe.dataRow ?? Infinity) ? "data" : "above";
  }
  return (
    <section class="table-frame file-grid" aria-label={say(msg`The file's first rows`)}>
      <table>
        <thead>
          <tr>
            <th scope="col">{msg`Row`}</th>
            {places.map((place) => (
              <th key={place} scope="col">
                <select
                  aria-label={say(msg`Column ${place + 1}`)}
                  disabled={!headings[place]}
                  value={roleAt(place)}
                  onChange={({ currentTarget }) => roles[Number(currentTarget.value)]?.choose(headings[place] ?? "")}
                >
                  <option value={-1}>{place + 1}</option>
                  {roles.map(({ label }, index) => (
                    <option key={index} value={index}>
                      {joined([`${place + 1} ·`, label])}
                    </option>
                  ))}
                </select>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {grid.map((cells, index) => {
            const row = index + 1;
            return (
              <tr key={row} class={kindOf(row)}>
                <th scope="row">
                  <select
                    aria-label={say(msg`Row ${row}`)}
                    value={row === recipe.headerRow ? "headerRow" : row === recipe.dataRow ? "dataRow" : ""}
                    onChange={({ currentTarget: { value } }) =>
                      onChange(
                        value ? { [value]: row } : row === recipe.headerRow ? { headerRow: 0 } : { dataRow: undefined },
                      )
                    }
                  >
                    <option value="">{row === recipe.unitRow ? msg`${row} · Units` : row}</option>
                    <option value="headerRow">{msg`${row} · Headings`}</option>
                    <option value="dataRow">{msg`${row} · Data begins`}</option>
                  </select>
                </th>
                {places.map((place) => (
                  <td key={place} class={roleAt(place) < 0 ? undefined : "used"}>
                    {cells[place]}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </section>
  );
}
