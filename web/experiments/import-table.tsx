import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { ExperimentPreview } from "../../server/experiments/exchange/import-file.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { FileChoices } from "../../server/recipes/preview.ts";
import { upload } from "../client/api.ts";
import { viewOnly } from "../client/live.ts";
import { navigate } from "../client/router.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { TextField } from "../components/fields.tsx";
import { RecipeFields } from "../components/recipe/recipe-fields.tsx";
import { usePreviews } from "../components/recipe/use-preview.ts";
import { importNotes } from "./experiment-view.tsx";

export function ImportTable(): VNode {
  const [picked, setPicked] = useState<File>();
  const [pasted, setPasted] = useState("");
  const [columns, setColumns] = useState({
    response: "",
    responses: "",
    factors: "",
    categories: "",
    cutColumn: "",
    thread: "",
  });
  const [choices, setChoices] = useState<FileChoices>({});
  const file = useMemo(() => (pasted.trim() ? new File([pasted], "Pasted table") : picked), [picked, pasted]);
  const query = { ...columns, ...choices };
  const preview = usePreviews<ExperimentPreview>("/experiments/preview", file ? [file] : [], () => query).latest(file);
  const { response = "", factors = [] } = preview?.outcome.kind === "understood" ? preview.outcome : {};
  const roles = [
    { label: "Response", names: [response], choose: (name: string) => setColumns({ ...columns, response: name }) },
    {
      label: "Factor",
      names: factors,
      choose: (name: string) => setColumns({ ...columns, factors: [...factors, name].join(", ") }),
    },
  ];

  async function send(): Promise<void> {
    if (!file) return;
    const { id, notes } = await upload<Sheet & { notes: string[] }>("/experiments/import", file, query);
    importNotes.set(id, notes);
    navigate(`/experiments/${id}`);
  }

  const column = (key: keyof typeof columns) => ({
    live: true,
    value: columns[key],
    onChange: (text: string) => setColumns({ ...columns, [key]: text }),
  });
  return (
    <>
      <div class="page-head">
        <h1>Import a table</h1>
      </div>
      <div class="import-table">
        <Card>
          <p>
            The table needs headings, a row for each run, a column for each factor and one for the response. A row with
            no value stays open, to be cut or typed later. Rows exported from here, or a report's XLSX, come back with
            their runs and conditions.
          </p>
          <div class="field">
            <label for="table-file">A CSV or text file, or a workbook</label>
            <input
              id="table-file"
              type="file"
              onChange={({ currentTarget }) => {
                setPicked(currentTarget.files?.[0]);
                setChoices({});
                setPasted("");
              }}
            />
          </div>
          <TextField label="Or cells copied from a spreadsheet" multiline live value={pasted} onChange={setPasted} />
          <div class="fields halves">
            <TextField
              label="Response column"
              hint="If empty: k_c, else the last column of numbers"
              {...column("response")}
            />
            <TextField
              label="Factor columns"
              hint="With commas. If empty: those with few levels"
              {...column("factors")}
            />
            <TextField label="Further responses" hint="With commas, such as a roughness" {...column("responses")} />
            <TextField label="Categories" hint="Factors whose numbers are only labels" {...column("categories")} />
            <TextField label="Cut column" hint="Rows that share its value are averaged" {...column("cutColumn")} />
            <TextField
              label="Thread"
              placeholder="M32x1.5"
              hint="With it, a column of M_cut gives k_c"
              {...column("thread")}
            />
          </div>
          <div class="row">
            <Button kind="primary" disabled={!file || viewOnly.value} onClick={send}>
              Import
            </Button>
          </div>
        </Card>
        {preview && (
          <Card title="Check what was understood">
            {preview.outcome.kind === "refused" ? (
              <Banner tone={preview.outcome.field ? "warning" : "danger"}>
                <span>{preview.outcome.text}</span>
              </Banner>
            ) : (
              <p class="soft">{preview.outcome.notes.join(" ")}</p>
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
