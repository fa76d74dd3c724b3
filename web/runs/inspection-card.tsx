import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { GAUGE_VERDICTS, INSPECTED, INSPECTED_KEYS, type Inspection } from "../../analysis/tool/inspection.ts";
import { api, useApi } from "../client/api.ts";
import { Loading } from "../components/banner.tsx";
import { Card } from "../components/card.tsx";
import { Editable } from "../components/editable.tsx";
import { NumberField, SelectField, TextField } from "../components/fields.tsx";

const GAUGE_OPTIONS = [
  { value: null, label: "Not gauged" },
  ...Object.entries(GAUGE_VERDICTS).map(([value, label]) => ({ value: value as Inspection["gauge"], label })),
];

interface InspectionCardProps {
  run: string;
  /** From 0. */
  cut: number;
  title?: string;
  onSaved?: () => void;
}

/** What was measured on the thread that a cut made. Each field is stored as it is left. */
export function InspectionCard({ run, cut, title = "Inspection of the thread", onSaved }: InspectionCardProps): VNode {
  return (
    <Card title={title}>
      <InspectionFields key={`${run} ${cut}`} path={`/runs/${run}/inspections/${cut}`} onSaved={onSaved} />
    </Card>
  );
}

function InspectionFields({ path, onSaved }: { path: string; onSaved?: () => void }): VNode {
  const { value: inspection, error, reload } = useApi<Inspection>(path);
  const lastSave = useRef<Promise<unknown>>(Promise.resolve());
  if (!inspection) return <Loading error={error} />;
  /** In turn, each over what is stored then, so that quick edits never overwrite each other. */
  async function save(change: Partial<Inspection>): Promise<void> {
    const saved = lastSave.current.then(async () =>
      api("PUT", path, { ...(await api<Inspection>("GET", path)), ...change }),
    );
    lastSave.current = Promise.allSettled([saved]);
    await saved;
    reload();
    onSaved?.();
  }
  return (
    <Editable>
      <div class="fields">
        {INSPECTED_KEYS.map((key) => (
          <NumberField
            key={key}
            label={`${INSPECTED[key].label} ${INSPECTED[key].symbol}`}
            unit={INSPECTED[key].unit}
            value={inspection[key] ?? undefined}
            onChange={(value) => save({ [key]: value ?? null })}
          />
        ))}
        <SelectField
          label="Ring gauges"
          options={GAUGE_OPTIONS}
          value={inspection.gauge}
          onChange={(gauge) => save({ gauge })}
        />
        <TextField label="Remark" value={inspection.note} onChange={(note) => save({ note })} />
      </div>
    </Editable>
  );
}
