import type { VNode } from "preact";
import { GAUGE_VERDICTS, INSPECTED, INSPECTED_KEYS, type Inspection } from "../../analysis/tool/inspection.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import type { CutChoice } from "../../server/runs/edit-by-hand.ts";
import type { CutInspection } from "../../server/tools/inspections.ts";
import { api, useApi } from "../client/api.ts";
import { Loading } from "../components/banner.tsx";
import { Card } from "../components/card.tsx";
import { Editable } from "../components/editable.tsx";
import { NumberField, SelectField, TextField } from "../components/fields.tsx";
import { ConfirmCut } from "./confirm-cut.tsx";

const GAUGE_OPTIONS = [
  { value: null, label: msg`Not gauged` },
  ...Object.entries(GAUGE_VERDICTS).map(([value, label]) => ({ value: value as Inspection["gauge"], label })),
];

interface InspectionCardProps {
  run: string;
  /** Its span, or its number from 0. */
  cut: CutChoice;
  title?: Words;
  onSaved?: () => void;
}

/** What was measured on the thread that a cut made. Each field is stored as it is left. */
export function InspectionCard({ run, cut, title, onSaved }: InspectionCardProps): VNode {
  return (
    <Card title={title ?? msg`Inspection of the thread`}>
      <InspectionFields key={`${run} ${cut}`} run={run} cut={cut} onSaved={onSaved} />
    </Card>
  );
}

function InspectionFields({ run, cut, onSaved }: InspectionCardProps): VNode {
  const path = `/runs/${run}/inspections/${[cut].flat().join("_")}`;
  const { value: inspection, error, reload } = useApi<Inspection & Partial<CutInspection>>(path);
  if (!inspection) return <Loading error={error} />;
  async function save(change: Partial<Inspection>): Promise<void> {
    await api("PUT", path, change);
    reload();
    onSaved?.();
  }
  return (
    <Editable>
      <ConfirmCut link={{ ...inspection, run }} doubts={inspection.doubts} onConfirmed={reload} />
      <div class="fields">
        {INSPECTED_KEYS.map((key) => (
          <NumberField
            key={key}
            label={joined([INSPECTED[key].label, INSPECTED[key].symbol])}
            unit={INSPECTED[key].unit}
            value={inspection[key] ?? undefined}
            onChange={(value) => save({ [key]: value ?? null })}
          />
        ))}
        <SelectField
          label={msg`Ring gauges`}
          options={GAUGE_OPTIONS}
          value={inspection.gauge}
          onChange={(gauge) => save({ gauge })}
        />
        <TextField label={msg`Remark`} value={inspection.note} onChange={(note) => save({ note })} />
      </div>
    </Editable>
  );
}
