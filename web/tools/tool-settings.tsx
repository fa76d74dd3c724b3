import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { localTime } from "../../analysis/display/local-time.ts";
import { isThreading, OPERATIONS, operationIn } from "../../analysis/quantities/operations.ts";
import { quantityWords } from "../../analysis/quantities/quantity.ts";
import { OPERATION_IDS } from "../../analysis/quantities/registry.ts";
import { geometryIdsFor } from "../../analysis/tool/geometry.ts";
import { DEFAULT_LIMIT_PERCENT, timeAfterCut } from "../../analysis/tool/wear.ts";
import type { ToolChange } from "../../server/tools/edit-tool.ts";
import type { ToolDetail } from "../../server/tools/tool-detail.ts";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { NumberField, SelectField, TextField } from "../components/fields.tsx";
import { showToast } from "../components/toasts.tsx";

interface ToolProps {
  tool: ToolDetail;
  edit: (change: ToolChange) => Promise<void>;
}

const SIZES: { key: keyof ToolDetail["sizes"]; label: string; unit: string; ofDie?: boolean }[] = [
  { key: "pitchDiameterMm", label: "Pitch diameter", unit: "mm", ofDie: true },
  { key: "minorDiameterMm", label: "Minor diameter", unit: "mm", ofDie: true },
  { key: "diameterMm", label: "Actual diameter", unit: "mm", ofDie: false },
  { key: "runoutMm", label: "Runout", unit: "mm" },
  { key: "edgeRadiusUm", label: "Edge radius", unit: "µm" },
];

export function ToolSettings({ tool, edit }: ToolProps): VNode {
  const { geometry, sizes } = tool;
  return (
    <Card>
      <div class="fields">
        <TextField wide label="Name" value={tool.name} onChange={(name) => edit({ name })} />
        <SelectField
          label="Operation"
          value={operationIn(geometry)}
          options={OPERATION_IDS.map((value) => ({ value, label: OPERATIONS[value].label }))}
          onChange={(operation) => edit({ geometry: { operation } })}
        />
        {geometryIdsFor(geometry).map((id) => {
          if (id === "operation") return null;
          const set = (value?: string | number): Promise<void> => edit({ geometry: { [id]: value ?? null } });
          return id === "thread" ? (
            <TextField
              key={id}
              label="Thread"
              placeholder="such as M20x1.5"
              value={geometry.thread ?? ""}
              onChange={(text) => set(text.trim() || undefined)}
            />
          ) : (
            <NumberField key={id} {...quantityWords(id)} value={geometry[id] as number | undefined} onChange={set} />
          );
        })}
        <NumberField
          label="Wear limit"
          unit="%"
          value={tool.wear.limitPercent}
          onChange={(limitPercent = DEFAULT_LIMIT_PERCENT) => edit({ limitPercent })}
        />
      </div>
      <small class="soft">
        {tool.isGeometryEntered || tool.cutCount === 0
          ? "Picking the tool fills in this geometry. Stored runs keep their own."
          : "This is the geometry on which its runs agree. Picking the tool fills it in."}
      </small>
      <h2>Measured sizes</h2>
      <div class="fields">
        {SIZES.filter(({ ofDie = isThreading(geometry) }) => ofDie === isThreading(geometry)).map(
          ({ key, label, unit }) => (
            <NumberField
              key={key}
              label={label}
              unit={unit}
              value={sizes[key] ?? undefined}
              onChange={(size) => edit({ sizes: { [key]: size ?? null } })}
            />
          ),
        )}
        <TextField wide multiline label="Notes" value={tool.notes} onChange={(notes) => edit({ notes })} />
      </div>
    </Card>
  );
}

export function Regrinds({ tool: { regrinds, cuts, wear }, edit }: ToolProps): VNode {
  const [after, setAfter] = useState<number>();
  const [note, setNote] = useState("");
  async function add(): Promise<void> {
    await edit({ regrinds: [...regrinds, { at: timeAfterCut(cuts, after), note }] });
    setAfter(undefined);
    setNote("");
  }
  async function remove(index: number): Promise<void> {
    await edit({ regrinds: regrinds.toSpliced(index, 1) });
    showToast({ text: "Removed the regrind.", undo: () => edit({ regrinds }) });
  }
  return (
    <Card title="Regrinds">
      {regrinds.map(({ at, note }, index) => (
        <div class="page-head" key={at}>
          <span>
            {wear.regroundAfter[index] > 0 ? `After cut ${wear.regroundAfter[index]}` : "Before its first cut"}
            <small class="soft">{` ${localTime(at).slice(0, 10)} ${note}`}</small>
          </span>
          <Button kind="quiet" label={`Remove regrind ${index + 1}`} onClick={() => remove(index)}>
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
