import type { VNode } from "preact";
import { channelMeasures, channelsOf, measureWords } from "../../analysis/cut/model/channel-measure.ts";
import { OPERATIONS, operationFor } from "../../analysis/cut/operations/operations.ts";
import { operationIn, quantity, quantityWords } from "../../analysis/quantities/quantity.ts";
import { OPERATION_IDS } from "../../analysis/quantities/registry.ts";
import { geometryIdsFor } from "../../analysis/tool/geometry.ts";
import { DEFAULT_LIMIT_PERCENT } from "../../analysis/tool/wear.ts";
import type { ToolChange } from "../../server/tools/edit-tool.ts";
import type { ToolDetail } from "../../server/tools/tool-detail.ts";
import { Card } from "../components/card.tsx";
import { NumberField, SelectField, TextField } from "../components/fields.tsx";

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
  const { makesThread } = operationFor(geometry);
  const { chosenMeasure = null } = tool.wear;
  const ofCuts = tool.cuts.flatMap(({ result }) => channelMeasures(channelsOf(result)));
  const measures = [...new Set([...ofCuts, ...(chosenMeasure ? [chosenMeasure] : [])])];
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
          const options = quantity(id).choices?.map((value) => ({ value, label: value }));
          const chosen = String(geometry[id] ?? options?.[0].value);
          if (options)
            return <SelectField key={id} {...quantityWords(id)} options={options} value={chosen} onChange={set} />;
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
        {measures.length > 0 && (
          <SelectField
            label="Wear is told by"
            value={chosenMeasure}
            options={[
              { value: null, label: "The cut's own figure" },
              ...measures.map((value) => ({ value, label: measureWords(value).label })),
            ]}
            onChange={(wearMeasure) => edit({ wearMeasure })}
          />
        )}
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
        {SIZES.filter(({ ofDie = makesThread }) => ofDie === makesThread).map(({ key, label, unit }) => (
          <NumberField
            key={key}
            label={label}
            unit={unit}
            value={sizes[key] ?? undefined}
            onChange={(size) => edit({ sizes: { [key]: size ?? null } })}
          />
        ))}
        <TextField wide multiline label="Notes" value={tool.notes} onChange={(notes) => edit({ notes })} />
      </div>
    </Card>
  );
}
