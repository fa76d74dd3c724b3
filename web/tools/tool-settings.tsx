import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { channelMeasures, channelsOf, measureWords } from "../../analysis/cut/model/channel-measure.ts";
import { operationFor } from "../../analysis/cut/operations/operations.ts";
import { groupedBy } from "../../analysis/quantities/grouped.ts";
import { geometryIdsFor } from "../../analysis/tool/geometry.ts";
import { DEFAULT_LIMIT_PERCENT, runEndingAt } from "../../analysis/tool/wear.ts";
import { localDay, msg, type Words } from "../../analysis/wording/message.ts";
import type { Regrind } from "../../server/toolbox/tools.ts";
import type { ToolChange } from "../../server/tools/edit-tool.ts";
import type { ToolDetail } from "../../server/tools/tool-detail.ts";
import { changeStored } from "../client/api.ts";
import { say } from "../client/language.ts";
import { whenSaved } from "../client/saving.ts";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { ConditionField } from "../components/conditions-form.tsx";
import { boundTo, NumberField, orNull, SelectField, TextField } from "../components/fields.tsx";
import { showToast } from "../components/toasts.tsx";

const SIZES: { key: keyof ToolDetail["sizes"]; label: Words; unit: string; ofDie?: boolean }[] = [
  { key: "pitchDiameterMm", label: msg`Pitch diameter`, unit: "mm", ofDie: true },
  { key: "minorDiameterMm", label: msg`Minor diameter`, unit: "mm", ofDie: true },
  { key: "diameterMm", label: msg`Actual diameter`, unit: "mm", ofDie: false },
  { key: "runoutMm", label: msg`Runout`, unit: "mm" },
  { key: "edgeRadiusUm", label: msg`Edge radius`, unit: "µm" },
];

export function ToolSettings({ tool }: { tool: ToolDetail }): VNode {
  const edit = (change: ToolChange): Promise<void> => changeStored("PATCH", `/tools/${tool.id}`, change);
  const { geometry, sizes } = tool;
  const size = boundTo(sizes, (change) => edit({ sizes: change }));
  const { makesThread } = operationFor(geometry);
  const { chosenMeasure = null } = tool.wear;
  const ofCuts = tool.cuts.flatMap(({ result }) => channelMeasures(channelsOf(result)));
  const measures = [...new Set([...ofCuts, ...(chosenMeasure ? [chosenMeasure] : [])])];
  return (
    <Card>
      <div class="fields">
        <TextField wide label={msg`Name`} value={tool.name} onChange={(name) => edit({ name })} />
        {geometryIdsFor(geometry).map((id) => (
          <ConditionField
            key={id}
            id={id}
            conditions={geometry}
            onChange={(to) => edit({ geometry: { [id]: to ?? null } })}
          />
        ))}
        {measures.length > 0 && (
          <SelectField
            label={msg`Wear is told by`}
            value={chosenMeasure}
            options={[
              { value: null, label: msg`The cut's own figure` },
              ...measures.map((value) => ({ value, label: measureWords(value).label })),
            ]}
            onChange={(wearMeasure) => edit({ wearMeasure })}
          />
        )}
        <NumberField
          label={msg`Wear limit`}
          unit="%"
          value={tool.wear.limitPercent}
          onChange={(limitPercent = DEFAULT_LIMIT_PERCENT) => edit({ limitPercent })}
        />
      </div>
      <small>
        {tool.isGeometryEntered || tool.cutCount === 0
          ? msg`Picking the tool fills in this geometry. Stored runs keep their own.`
          : msg`This is the geometry on which its runs agree. Picking the tool fills it in.`}
      </small>
      <h2>{msg`Measured sizes`}</h2>
      <div class="fields">
        {SIZES.filter(({ ofDie = makesThread }) => ofDie === makesThread).map(({ key, label, unit }) => (
          <NumberField key={key} label={label} unit={unit} {...orNull(size(key))} />
        ))}
        <TextField wide multiline label={msg`Notes`} value={tool.notes} onChange={(notes) => edit({ notes })} />
      </div>
    </Card>
  );
}

export function Regrinds({ tool: { id, regrinds, cuts, wear } }: { tool: ToolDetail }): VNode {
  const [after, setAfter] = useState<number>();
  const [note, setNote] = useState("");

  async function add(): Promise<void> {
    await whenSaved();
    const afterRun = after === undefined ? undefined : runEndingAt(cuts, after);
    await changeStored("POST", `/tools/${id}/regrinds`, { note, afterRun });
    setAfter(undefined);
    setNote("");
  }

  async function remove(regrind: Regrind): Promise<void> {
    const put = (to: Regrind | null): Promise<void> =>
      changeStored("PUT", `/tools/${id}/regrinds/${regrind.id}`, { regrind: to });
    await put(null);
    showToast({ text: msg`Removed the regrind.`, undo: () => put(regrind) });
  }

  return (
    <Card title={msg`Regrinds`}>
      {regrinds.map((regrind, index) => (
        <div class="page-head" key={regrind.id}>
          <span>
            {wear.regroundAfter[index] > 0 ? msg`After cut ${wear.regroundAfter[index]}` : msg`Before its first cut`}
            <small>{` ${say(localDay(regrind.at))} ${regrind.note}`}</small>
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
      <small>{msg`The next three cuts then give a new baseline.`}</small>
    </Card>
  );
}

/** For a cut that was imported late. */
export function CuttingOrder({ tool: { id, cuts } }: { tool: ToolDetail }): VNode {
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
          onClick={() => changeStored("POST", `/tools/${id}/order`, { run, before })}
        >{msg`Move it`}</Button>
      </div>
    </details>
  );
}
