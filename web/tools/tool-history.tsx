import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { groupedBy } from "../../analysis/quantities/grouped.ts";
import { runEndingAt } from "../../analysis/tool/wear.ts";
import { localDay, msg } from "../../analysis/wording/message.ts";
import type { Regrind } from "../../server/toolbox/tools.ts";
import type { ToolDetail } from "../../server/tools/tool-detail.ts";
import { api } from "../client/api.ts";
import { say } from "../client/language.ts";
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
    showToast({ text: msg`Removed the regrind.`, undo: () => put(regrind) });
  }

  return (
    <Card title={msg`Regrinds`}>
      {regrinds.map((regrind, index) => (
        <div class="page-head" key={regrind.id}>
          <span>
            {wear.regroundAfter[index] > 0 ? msg`After cut ${wear.regroundAfter[index]}` : msg`Before its first cut`}
            <small class="soft">{` ${say(localDay(regrind.at))} ${regrind.note}`}</small>
          </span>
          <Button
            kind="quiet"
            label={msg`Remove regrind ${index + 1}`}
            onClick={() => remove(regrind)}
          >{msg`Remove`}</Button>
        </div>
      ))}
      <div class="fields">
        <NumberField label={msg`After cut`} placeholder={msg`the latest`} live value={after} onChange={setAfter} />
        <TextField label={msg`Remark`} live value={note} onChange={setNote} />
      </div>
      <Button onClick={add}>{msg`Note a regrind`}</Button>
      <small class="soft">{msg`The next three cuts then give a new baseline.`}</small>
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
      <summary>{msg`Correct the order of cutting`}</summary>
      <div class="row bottom">
        <SelectField label={msg`The run of cut`} options={runs} value={run} onChange={setRun} />
        <SelectField
          label={msg`Was made before`}
          options={[...runs, { value: null, label: msg`None: it is the latest` }]}
          value={before}
          onChange={setBefore}
        />
        <Button
          disabled={run === before}
          onClick={() => api("POST", `/tools/${id}/order`, { run, before }).then(onChanged)}
        >{msg`Move it`}</Button>
      </div>
    </details>
  );
}
