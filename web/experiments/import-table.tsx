import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { api } from "../client/api.ts";
import { viewOnly } from "../client/live.ts";
import { navigate } from "../client/router.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { TextField } from "../components/fields.tsx";
import { importNotes } from "./experiment-view.tsx";

export function ImportTable(): VNode {
  const [file, setFile] = useState<File>();
  const [pasted, setPasted] = useState("");
  const [columns, setColumns] = useState({
    response: "",
    responses: "",
    factors: "",
    categories: "",
    thread: "",
    sheet: "",
  });
  const [refusal, setRefusal] = useState<string>();

  async function send(): Promise<void> {
    const form = new FormData();
    form.append("file", pasted.trim() || !file ? new File([pasted], "Pasted table") : file);
    try {
      const path = `/experiments/import?${new URLSearchParams(columns)}`;
      const { id, notes } = await api<Sheet & { notes: string[] }>("POST", path, form);
      importNotes.set(id, notes);
      navigate(`/experiments/${id}`);
    } catch (error) {
      setRefusal(messageOf(error));
    }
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
      <Card class="import-table">
        <p>
          The table needs headings, a row for each run, a column for each factor and one for the response. A row with no
          value stays open, to be cut or typed later. Rows exported from here, or a report's XLSX, come back with their
          runs and conditions.
        </p>
        <div class="field">
          <label for="table-file">A CSV or text file, or a workbook</label>
          <input
            id="table-file"
            type="file"
            onChange={({ currentTarget }) => {
              setFile(currentTarget.files?.[0]);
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
          <TextField label="Sheet" hint="Of a workbook with several" {...column("sheet")} />
          <TextField
            label="Thread"
            placeholder="M32x1.5"
            hint="With it, a column of M_cut gives k_c"
            {...column("thread")}
          />
        </div>
        {refusal && <Banner tone="danger">{refusal}</Banner>}
        <div class="row">
          <Button kind="primary" disabled={(!file && !pasted.trim()) || viewOnly.value} onClick={send}>
            Import
          </Button>
        </div>
      </Card>
    </>
  );
}
