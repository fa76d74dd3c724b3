import type { VNode } from "preact";
import { channelLabel } from "../../analysis/cut/model/channel-measure.ts";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import { valueHeading } from "../../analysis/signal/channel.ts";
import { msg } from "../../analysis/wording/message.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Stat } from "../components/card.tsx";
import { Table } from "../components/table.tsx";
import type { PlotRange } from "../components/time-plot.tsx";
import { loadStat, type RunProps, useStatistics } from "./use-run.ts";

export function CursorReadout({ detail, edit, cursorsS }: RunProps & { cursorsS: PlotRange }): VNode {
  const { value: span, error } = useStatistics(detail, cursorsS);
  if (error) return <Banner>{error}</Banner>;
  const [fromS, toS] = cursorsS;
  const decimals = Math.max(2, 2 - Math.floor(Math.log10(toS - fromS)));
  const [first, ...further] = detail.run.channels;
  const torque = loadStat(first);
  const { rpm } = detail.run.conditions;
  return (
    <>
      <div class="stats cursor-readout" role="status">
        <Stat label={msg`A, at ${fixed(fromS, decimals)} s`} {...torque(span?.first)} />
        <Stat label={msg`B, at ${fixed(toS, decimals)} s`} {...torque(span?.last)} />
        <Stat label="B − A" {...torque(span && span.last - span.first)} />
        <Stat label={msg`Time between`} value={fixed(toS - fromS, decimals)} unit="s" />
        {rpm && <Stat label={msg`Revolutions`} value={fixed(((toS - fromS) * rpm) / 60, 2)} />}
        <Stat label={msg`Mean`} {...torque(span?.mean)} />
        <Stat label={msg`Lowest, unfiltered`} {...torque(span?.min)} />
        <Stat label={msg`Highest, unfiltered`} {...torque(span?.max)} />
        <Button
          edits
          disabled={!span}
          onClick={() => edit({ tareRaw: span?.meanRaw })}
        >{msg`Tare to this mean`}</Button>
      </div>
      {further.length > 0 && (
        <Table
          columns={[
            { heading: msg`Between the cursors` },
            ...[msg`Mean`, msg`Lowest`, msg`Highest`, msg`Zero`].map((heading) => ({ heading, numeric: true })),
          ]}
          rows={further.map((channel, index) => {
            const own = span?.further[index];
            const tare = (): Promise<void> => edit({ channel: index + 1, tareRaw: own?.meanRaw });
            return [
              channelLabel(valueHeading(channel)),
              ...[own?.mean, own?.min, own?.max].map((value) => significant(value)),
              <Button
                kind="quiet"
                label={msg`Tare ${channel.name}`}
                edits
                disabled={!own}
                onClick={tare}
              >{msg`Tare @@ verb`}</Button>,
            ];
          })}
        />
      )}
    </>
  );
}
