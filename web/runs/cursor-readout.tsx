import type { VNode } from "preact";
import { channelLabel } from "../../analysis/cut/model/channel-measure.ts";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import { shownLine, valueHeading } from "../../analysis/signal/channel.ts";
import type { RunChange } from "../../server/runs/edit-run.ts";
import type { RunDetail } from "../../server/runs/run-detail.ts";
import type { SpanStatistics } from "../../server/runs/run-samples.ts";
import { useApi } from "../client/api.ts";
import { viewOnly } from "../client/live.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Stat } from "../components/card.tsx";
import { Table } from "../components/table.tsx";
import type { PlotRange } from "../components/time-plot.tsx";
import { spanQuery } from "./view-address.ts";

interface CursorReadoutProps {
  detail: RunDetail;
  cursorsS: PlotRange;
  edit: (change: RunChange) => Promise<void>;
}

export function CursorReadout({ detail, cursorsS, edit }: CursorReadoutProps): VNode {
  const { value: span, error } = useApi<SpanStatistics>(
    `/runs/${detail.run.id}/statistics?${spanQuery(cursorsS)}`,
    detail,
  );
  if (error) return <Banner>{error}</Banner>;
  const [fromS, toS] = cursorsS;
  const decimals = Math.max(2, 2 - Math.floor(Math.log10(toS - fromS)));
  const [first, ...further] = detail.run.channels;
  const { unit, factor } = shownLine(first);
  const torque = (value: number | undefined) => ({ value: significant(value && factor * value), unit: unit ?? "" });
  const { rpm } = detail.run.conditions;
  return (
    <>
      <div class="stats cursor-readout" role="status">
        <Stat label={`A, at ${fixed(fromS, decimals)} s`} {...torque(span?.first)} />
        <Stat label={`B, at ${fixed(toS, decimals)} s`} {...torque(span?.last)} />
        <Stat label="B − A" {...torque(span && span.last - span.first)} />
        <Stat label="Time between" value={fixed(toS - fromS, decimals)} unit="s" />
        {rpm && <Stat label="Revolutions" value={fixed(((toS - fromS) * rpm) / 60, 2)} />}
        <Stat label="Mean" {...torque(span?.mean)} />
        <Stat label="Lowest, unfiltered" {...torque(span?.min)} />
        <Stat label="Highest, unfiltered" {...torque(span?.max)} />
        <Button disabled={!span || viewOnly.value} onClick={() => edit({ tareRaw: span?.meanRaw })}>
          Tare to this mean
        </Button>
      </div>
      {further.length > 0 && (
        <Table
          columns={[
            { heading: "Between the cursors" },
            ...["Mean", "Lowest", "Highest", "Zero"].map((heading) => ({ heading, numeric: true })),
          ]}
          rows={further.map((channel, index) => {
            const own = span?.further[index];
            const tare = (): Promise<void> => edit({ channel: index + 1, tareRaw: own?.meanRaw });
            return [
              channelLabel(valueHeading(channel)),
              ...[own?.mean, own?.min, own?.max].map((value) => significant(value)),
              <Button kind="quiet" label={`Tare ${channel.name}`} disabled={!own || viewOnly.value} onClick={tare}>
                Tare
              </Button>,
            ];
          })}
        />
      )}
    </>
  );
}
