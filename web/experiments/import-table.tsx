import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import type { ExperimentPreview } from "../../server/experiments/exchange/import-file.ts";
import type { ImportOptions } from "../../server/experiments/exchange/requests.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { FileChoices } from "../../server/recipes/recipes.ts";
import { upload } from "../client/api.ts";
import { say } from "../client/language.ts";
import { navigate } from "../client/router.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { boundTo, TextField, useTyped, useValues } from "../components/fields.tsx";
import { PageHead } from "../components/page-head.tsx";
import { RecipeFields } from "../components/recipe/recipe-fields.tsx";
import { usePreviews } from "../components/recipe/use-preview.ts";

const FIELDS: [key: keyof ImportOptions, label: Words, hint: Words][] = [
  ["response", msg`Response column`, msg`If empty: k_c, else the last column of numbers`],
  ["factors", msg`Factor columns`, msg`With commas. If empty: those with few levels`],
  ["responses", msg`Further responses`, msg`With commas, such as a roughness`],
  ["categories", msg`Categories`, msg`Factors whose numbers are only labels`],
  ["cutColumn", msg`Cut column`, msg`Rows that share its value are averaged`],
  ["thread", msg`Thread`, msg`With it, a column of M_cut gives k_c`],
];

export function ImportTable(): VNode {
  const [picked, setPicked] = useState<File>();
  const cells = useTyped();
  const pasted = cells.value;
  const [columns, set] = useValues<ImportOptions>({});
  const bound = boundTo(columns, set);
  const [choices, setChoices] = useState<FileChoices>({});
  const file = useMemo(() => (pasted.trim() ? new File([pasted], say(msg`Pasted table`)) : picked), [picked, pasted]);
  const query = { ...columns, ...choices };
  const preview = usePreviews<ExperimentPreview>("/experiments/preview", file ? [file] : [], () => query).latest(file);
  const { response = "", factors = [] } = preview?.outcome.kind === "understood" ? preview.outcome : {};
  const roles = [
    { label: msg`Response`, names: [response], choose: (name: string) => set({ response: name }) },
    { label: msg`Factor`, names: factors, choose: (name: string) => set({ factors: [...factors, name].join(", ") }) },
  ];

  function pick({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    setPicked(currentTarget.files?.[0]);
    setChoices({});
    cells.onChange("");
  }

  async function send(): Promise<void> {
    if (!file) return;
    const { id, notes } = await upload<Sheet & { notes: Words[] }>("/experiments/import", file, query);
    importNotes.set(id, notes);
    navigate(`/experiments/${id}`);
  }

  return (
    <>
      <PageHead under={[msg`Experiments`, "/experiments"]} title={msg`Import a table`} />
      <div class="columns import-table">
        <Card>
          <p>{msg`It needs headings, a row for each cut, and a column for each factor and for the response.`}</p>
          <div class="field">
            <label for="table-file">{msg`A CSV or text file, or a workbook`}</label>
            <input id="table-file" type="file" onChange={pick} />
          </div>
          <TextField label={msg`Or cells copied from a spreadsheet`} multiline {...cells} />
          <div class="fields halves">
            {FIELDS.map(([key, label, hint]) => (
              <TextField key={key} {...{ label, hint }} live {...bound(key)} />
            ))}
          </div>
          <div class="row">
            <Button kind="primary" edits disabled={!file} onClick={send}>{msg`Import @@ verb`}</Button>
          </div>
        </Card>
        {preview && (
          <Card title={msg`Check what was understood`}>
            {preview.outcome.kind === "refused" ? (
              <Banner tone={preview.outcome.field ? "warning" : "danger"}>
                <span>{preview.outcome.text}</span>
              </Banner>
            ) : (
              <p class="soft">{joined(preview.outcome.notes)}</p>
            )}
            <RecipeFields
              preview={preview}
              choices={choices}
              roles={roles}
              onChange={(change) => setChoices({ ...choices, ...change })}
            />
          </Card>
        )}
      </div>
    </>
  );
}

/** By experiment: which columns an import chose, and what it left out. */
export const importNotes = new Map<string, Words[]>();
