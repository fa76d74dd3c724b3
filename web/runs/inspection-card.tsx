import type { VNode } from "preact";
import type { CutLink } from "../../analysis/cut/model/span.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { GAUGE_VERDICTS, INSPECTED, INSPECTED_KEYS, type Inspection } from "../../analysis/tool/inspection.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import type { CutChoice } from "../../server/runs/edit-by-hand.ts";
import type { CutInspection } from "../../server/tools/inspections.ts";
import { changeStored, useApi, workspaceChanges } from "../client/api.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { boundTo, Editable, NumberField, orNull, SelectField, TextField } from "../components/fields.tsx";

const GAUGE_OPTIONS = [
  { value: null, label: msg`Not gauged` },
  ...Object.entries(GAUGE_VERDICTS).map(([value, label]) => ({ value: value as Inspection["gauge"], label })),
];

interface InspectionCardProps {
  run: string;
  /** Its span, or its number from 0. */
  cut: CutChoice;
  title?: Words;
}

/** What was measured on the thread that a cut made. Each field is stored as it is left. */
export function InspectionCard({ run, cut, title }: InspectionCardProps): VNode {
  return (
    <Card title={title ?? msg`Inspection of the thread`}>
      <InspectionFields key={`${run} ${cut}`} run={run} cut={cut} />
    </Card>
  );
}

function InspectionFields({ run, cut }: InspectionCardProps): VNode {
  const path = `/runs/${run}/inspections/${[cut].flat().join("_")}`;
  const { value: inspection, error } = useApi<Inspection & Partial<CutInspection>>(path, workspaceChanges.value);
  if (!inspection) return <Loading error={error} />;
  const bound = boundTo<Inspection>(inspection, (change) => changeStored("PUT", path, change));
  return (
    <Editable>
      <ConfirmCut link={{ ...inspection, run }} doubts={inspection.doubts} />
      <div class="fields">
        {INSPECTED_KEYS.map((key) => (
          <NumberField
            key={key}
            label={joined([INSPECTED[key].label, INSPECTED[key].symbol])}
            unit={INSPECTED[key].unit}
            {...orNull(bound(key))}
          />
        ))}
        <SelectField label={msg`Ring gauges`} options={GAUGE_OPTIONS} {...bound("gauge")} />
        <TextField label={msg`Remark`} {...bound("note")} />
      </div>
    </Editable>
  );
}

/** Shows nothing, unless an earlier version knew this cut by its number alone. */
export function ConfirmCut({ link: { run, formerCut }, doubts }: { link: CutLink; doubts?: Notice[] }): VNode | null {
  const doubt = doubts?.find(({ code }) => code === "cut-unsure");
  if (!doubt) return null;
  const confirm = (): Promise<void> => changeStored("PATCH", `/runs/${run}`, { confirmedCut: formerCut });
  return (
    <Banner>
      {doubt.text} <Button onClick={confirm}>{msg`It is the right cut`}</Button>
    </Banner>
  );
}
