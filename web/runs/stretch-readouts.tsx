import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { channelLabel } from "../../analysis/cut/model/channel-measure.ts";
import { spectrumChart } from "../../analysis/display/cut/charts.ts";
import type { PlotRange } from "../../analysis/display/cut/plot-chart.ts";
import { fixed, significant } from "../../analysis/quantities/wording.ts";
import { shownLine, valueHeading } from "../../analysis/signal/channel.ts";
import type { Spectrum } from "../../analysis/signal/spectrum.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { RunDetail } from "../../server/runs/run-detail.ts";
import { useApi } from "../client/api.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Stat } from "../components/card.tsx";
import { ChartView } from "../components/chart-view.tsx";
import { NumberField, positive } from "../components/fields.tsx";
import { numberColumns, Table } from "../components/table.tsx";
import { loadStat, type RunProps, useStatistics } from "./use-run.ts";
import { spanQuery } from "./zoom.tsx";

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
      <div class="stats well cursor-readout" role="status">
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
            ...numberColumns(msg`Mean`, msg`Lowest`, msg`Highest`, msg`Zero`),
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

/** Enough to show the first few multiples of the lands' frequency. */
const CYCLES_PER_REVOLUTION = 30;

export function SpanSpectrum({ detail, spanS }: { detail: RunDetail; spanS: PlotRange }): VNode {
  const { run } = detail;
  const { unit, factor } = shownLine(run.channels[0]);
  const { rpm } = run.conditions;
  const [highestHz, setHighestHz] = useState(rpm && Math.ceil((CYCLES_PER_REVOLUTION * rpm) / 60));
  const query = `${spanQuery(spanS)}${highestHz ? `&highestHz=${highestHz}` : ""}`;
  const { value, error } = useApi<Spectrum>(`/runs/${run.id}/spectrum?${query}`, detail);
  const chart = useMemo(
    () =>
      value &&
      spectrumChart({ ...value, amplitude: value.amplitude.map((size) => factor * size) }, run.conditions, unit),
    [value],
  );
  const limit = (frequencyHz?: number): void =>
    setHighestHz(frequencyHz === undefined ? undefined : positive(frequencyHz));
  return (
    <div class="span-spectrum">
      <div class="row">
        <h2>{msg`Spectrum from ${fixed(spanS[0], 2)} to ${fixed(spanS[1], 2)} s`}</h2>
        <span class="soft">{msg`Zoom, or set the cursors, to a level stretch: a rise or a fall swamps the low frequencies.`}</span>
        <NumberField
          label={msg`Up to`}
          unit="Hz"
          placeholder={msg`all @@ frequencies`}
          value={highestHz}
          onChange={limit}
        />
      </div>
      {chart ? <ChartView chart={{ ...chart, title: msg`Spectrum` }} /> : <Loading error={error} />}
    </div>
  );
}
