import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { levelsInRows } from "../../../analysis/experiment/plan/at-the-bench.ts";
import type { PlanOptions } from "../../../analysis/experiment/plan/plan-options.ts";
import { counted, msg } from "../../../analysis/wording/message.ts";
import type { Addition } from "../../../server/experiments/changes/add-rows.ts";
import type { ExperimentListing } from "../../../server/experiments/list-experiments.ts";
import type { Sheet } from "../../../server/experiments/read-sheet.ts";
import { viewOnly } from "../../client/live.ts";
import { navigate } from "../../client/router.ts";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { boundTo, SelectField, TextField, useValues } from "../../components/fields.tsx";
import { showToast } from "../../components/toasts.tsx";
import { editExperiment, levelTyped, openNew } from "../edit-experiment.ts";
import { useExperiments } from "../use-run-sheet.ts";

export async function addRows(sheet: Sheet, path: string, body: object): Promise<void> {
  const changed = await editExperiment(sheet, "POST", path, body);
  const rows = changed.rows.slice(sheet.rows.length).map(({ id }) => id);
  showToast({
    text: msg`Added ${counted(rows.length, "open row")} at the end of the run sheet.`,
    undo: path === "/rows" ? () => editExperiment(changed, "DELETE", path, { rows }) : undefined,
  });
}

export function AddRowsCard({ sheet }: { sheet: Sheet }): VNode {
  const [typed, type] = useValues<Record<string, string>>({});
  const bound = boundTo(typed, type);
  const add = (addition: Addition): Promise<void> => addRows(sheet, "/rows", addition);
  const isAgainst = sheet.model.reference !== null;
  const levels = Object.fromEntries(sheet.factors.map(({ name }) => [name, levelTyped(typed[name] ?? "")]));
  const isWhole = !Object.values(levels).includes("");
  return (
    <Card title={msg`More rows`}>
      <div class="row">
        <Button onClick={() => add({ kind: "replicates" })}>
          {isAgainst ? msg`Add a block of each level` : msg`Add a replicate`}
        </Button>
        {!isAgainst && <Button onClick={() => add({ kind: "centre" })}>{msg`Add a centre run`}</Button>}
      </div>
      <div class="row bottom grows">
        {sheet.factors.map(({ name }) => (
          <TextField key={name} label={name} live {...bound(name)} />
        ))}
        <Button disabled={!isWhole} onClick={() => add({ kind: "row", levels })}>{msg`Add this row`}</Button>
      </div>
      <Pool sheet={sheet} />
    </Card>
  );
}

function Pool({ sheet }: { sheet: Sheet }): VNode | null {
  const list = useExperiments<ExperimentListing>("").value;
  const [picked, setPicked] = useState<string>();
  const isShared = ({ name, condition }: Sheet["factors"][number]): boolean =>
    sheet.factors.some((own) => own.name === name || (condition !== null && own.condition === condition));
  const options = (list?.items ?? [])
    .filter(({ id, factors }) => id !== sheet.id && factors.length === sheet.factors.length && factors.every(isShared))
    .map(({ id, name, rowCount, openRows }) => ({
      value: id,
      label: msg`${name} (${rowCount - openRows} of ${rowCount} rows done)`,
    }));
  if (options.length === 0) return null;
  const experiment = picked ?? options[0].value;
  async function pool(): Promise<void> {
    await openNew(`/${sheet.id}/pool`, { experiment });
    showToast({ text: msg`This is a new experiment with the rows of both. Those two are unchanged.` });
  }
  return (
    <div class="row bottom grows">
      <SelectField label={msg`A repeat of this experiment`} options={options} value={experiment} onChange={setPicked} />
      <Button onClick={pool}>{msg`Pool the two`}</Button>
    </div>
  );
}

function canTakeStarPoints({ rows, factors }: Sheet): boolean {
  if (rows.some(({ kind }) => kind === "factorial" || kind === "edge" || kind === "star")) return false;
  const lists = factors.map(({ name }) => levelsInRows({ rows }, name));
  const numeric = lists.filter((levels) => levels.every((level) => typeof level === "number"));
  return numeric.length >= 2 && numeric.every(({ length }) => length <= 3);
}

export function StarPoints({ sheet, curved }: { sheet: Sheet; curved?: boolean }): VNode | null {
  if (viewOnly.value || !canTakeStarPoints(sheet)) return null;
  async function add(star: PlanOptions["star"]): Promise<void> {
    const { id, rows } = await editExperiment(sheet, "POST", "/star-points", { star });
    navigate(`/experiments/${id}`);
    showToast({ text: msg`Added rows ${sheet.rows.length + 1} to ${rows.length}. Exclude any that you cannot cut.` });
  }
  return (
    <Card title={curved ? msg`The response is curved` : msg`Star points`}>
      <p class="paragraph">{msg`Star points tell along which factor the response is curved. On the faces they stay within the tested levels; rotatable ones reach beyond them, and predict equally well in all directions.`}</p>
      <div class="row">
        <Button
          kind={curved ? "primary" : undefined}
          onClick={() => add("face")}
        >{msg`Add star points on the faces`}</Button>
        <Button onClick={() => add("rotatable")}>{msg`Add rotatable star points`}</Button>
      </div>
    </Card>
  );
}
