import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { localTime } from "../../analysis/display/local-time.ts";
import { groupedBy } from "../../analysis/quantities/grouped.ts";
import { runEndingAt } from "../../analysis/tool/wear.ts";
import type { Regrind } from "../../server/toolbox/tool-schema.ts";
import type { ToolDetail } from "../../server/tools/tool-detail.ts";
import { api } from "../client/api.ts";
import { whenSaved } from "../client/saving.ts";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { NumberField, SelectField, TextField } from "../components/fields.tsx";
import { showToast } from "../components/toasts.tsx";

export interface ToolPartProps {
  tool: ToolDetail;
  onChanged: () => void;
}

export function Regrinds({ tool: { id, regrinds, cuts, wear }, onChanged }: ToolPartProps): VNode {
  const [after, setAfter] = useState<number>();
  const [note, setNote] = useState("");

  async function add(): Promise<void> {
    await whenSaved();
    await api("POST", `/tools/${id}/regrinds`, {
      note,
      afterRun: after === undefined ? undefined : runEndingAt(cuts, after),
    });
    setAfter(undefined);
    setNote("");
    onChanged();
  }

  async function remove(regrind: Regrind): Promise<void> {
    const put = (to: Regrind | null): Promise<void> =>
      api("PUT", `/tools/${id}/regrinds/${regrind.id}`, { regrind: to }).then(onChanged);
    await put(null);
    showToast({ text: "Removed the regrind.", undo: () => put(regrind) });
  }

  return (
    <Card title="Regrinds">
      {regrinds.map((regrind, index) => (
        <div class="page-head" key={regrind.id}>
          <span>
            {wear.regroundAfter[index] > 0 ? `After cut ${wear.regroundAfter[index]}` : "Before its first cut"}
            <small class="soft">{` ${localTime(regrind.at).slice(0, 10)} ${regrind.note}`}</small>
          </span>
          <Button kind="quiet" label={`Remove regrind ${index + 1}`} onClick={() => remove(regrind)}>
            Remove
          </Button>
        </div>
      ))}
      <div class="fields">
        <NumberField label="After cut" placeholder="the latest" live value={after} onChange={setAfter} />
        <TextField label="Remark" live value={note} onChange={setNote} />
      </div>
      <Button onClick={add}>Note a regrind</Button>
      <small class="soft">The next three cuts then give a new baseline.</small>
    </Card>
  );
}

/** For a cut that was imported late. */
export function CuttingOrder({ tool: { id, cuts }, onChanged }: ToolPartProps): VNode {
  const runs = groupedBy(cuts, ({ run }) => run).map(([{ run, number, name }]) => ({
    value: run,
    label: `${number} ${name}`,
  }));
  const [run = runs.at(-1)?.value, setRun] = useState<string>();
  const [before, setBefore] = useState<string | null>(runs[0].value);
  return (
    <details class="card">
      <summary>Correct the order of cutting</summary>
      <div class="row bottom">
        <SelectField label="The run of cut" options={runs} value={run} onChange={setRun} />
        <SelectField
          label="Was made before"
          options={[...runs, { value: null, label: "None: it is the latest" }]}
          value={before}
          onChange={setBefore}
        />
        <Button
          disabled={run === before}
          onClick={() => api("POST", `/tools/${id}/order`, { run, before }).then(onChanged)}
        >
          Move it
        </Button>
      </div>
    </details>
  );
}
