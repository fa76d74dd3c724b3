import type { VNode } from "preact";
import { channelMeasures, channelsOf, measureWords } from "../../analysis/cut/model/channel-measure.ts";
import { OPERATIONS, operationFor } from "../../analysis/cut/operations/operations.ts";
import { operationIn } from "../../analysis/quantities/quantity.ts";
import { OPERATION_IDS } from "../../analysis/quantities/registry.ts";
import { geometryIdsFor } from "../../analysis/tool/geometry.ts";
import { DEFAULT_LIMIT_PERCENT } from "../../analysis/tool/wear.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { ToolChange } from "../../server/tools/edit-tool.ts";
import type { ToolDetail } from "../../server/tools/tool-detail.ts";
import { api } from "../client/api.ts";
import { Card } from "../components/card.tsx";
import { ConditionField } from "../components/conditions-form.tsx";
import { NumberField, SelectField, TextField } from "../components/fields.tsx";
import type { ToolPartProps } from "./tool-history.tsx";

const SIZES: { key: keyof ToolDetail["sizes"]; label: Words; unit: string; ofDie?: boolean }[] = [
  { key: "pitchDiameterMm", label: msg`Pitch diameter`, unit: "mm", ofDie: true },
  { key: "minorDiameterMm", label: msg`Minor diameter`, unit: "mm", ofDie: true },
  { key: "diameterMm", label: msg`Actual diameter`, unit: "mm", ofDie: false },
  { key: "runoutMm", label: msg`Runout`, unit: "mm" },
  { key: "edgeRadiusUm", label: msg`Edge radius`, unit: "µm" },
];

export function ToolSettings({ tool, onChanged }: ToolPartProps): VNode {
  const edit = (change: ToolChange): Promise<void> => api("PATCH", `/tools/${tool.id}`, change).then(onChanged);
  const { geometry, sizes } = tool;
  const geometryIds = geometryIdsFor(geometry).filter((id) => id !== "operation");
  const { makesThread } = operationFor(geometry);
  const { chosenMeasure = null } = tool.wear;
  const ofCuts = tool.cuts.flatMap(({ result }) => channelMeasures(channelsOf(result)));
  const measures = [...new Set([...ofCuts, ...(chosenMeasure ? [chosenMeasure] : [])])];
  return (
    <Card>
      <div class="fields">
        <TextField wide label={msg`Name`} value={tool.name} onChange={(name) => edit({ name })} />
        <SelectField
          label={msg`Operation`}
          wide
          value={operationIn(geometry)}
          options={OPERATION_IDS.map((value) => ({ value, label: OPERATIONS[value].label }))}
          onChange={(operation) => edit({ geometry: { operation } })}
        />
        {geometryIds.map((id) => (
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
      <small class="soft">
        {tool.isGeometryEntered || tool.cutCount === 0
          ? msg`Picking the tool fills in this geometry. Stored runs keep their own.`
          : msg`This is the geometry on which its runs agree. Picking the tool fills it in.`}
      </small>
      <h2>{msg`Measured sizes`}</h2>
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
        <TextField wide multiline label={msg`Notes`} value={tool.notes} onChange={(notes) => edit({ notes })} />
      </div>
    </Card>
  );
}
