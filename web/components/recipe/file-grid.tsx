import type { VNode } from "preact";
import { joined, msg, type Words } from "../../../analysis/wording/message.ts";
import type { FileView } from "../../../server/recipes/preview.ts";
import type { FileChoices } from "../../../server/recipes/recipes.ts";
import { say } from "../../client/language.ts";

/** What a column can be used for, such as the torque or a factor. */
export interface ColumnRole {
  label: Words;
  /** The columns that have it now. */
  names: (string | undefined)[];
  choose: (name: string) => void;
}

interface FileGridProps {
  view: FileView;
  roles: ColumnRole[];
  onChange: (change: FileChoices) => void;
}

/** A file's first rows, with a menu at each row and column that says what it was taken for. */
export function FileGrid({ view: { grid, headings, recipe }, roles, onChange }: FileGridProps): VNode {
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
