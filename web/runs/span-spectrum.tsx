import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { spectrumChart } from "../../analysis/display/cut/charts.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { fixed } from "../../analysis/quantities/numbers.ts";
import { shownLine } from "../../analysis/signal/channel.ts";
import type { Spectrum } from "../../analysis/signal/spectrum.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { RunDetail } from "../../server/runs/run-detail.ts";
import { useApi } from "../client/api.ts";
import { Loading } from "../components/banner.tsx";
import { ChartView } from "../components/chart-view.tsx";
import { NumberField } from "../components/fields.tsx";
import type { PlotRange } from "../components/time-plot.tsx";
import { spanQuery } from "./view-address.ts";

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
  function limit(frequencyHz: number | undefined): void {
    if (frequencyHz !== undefined && frequencyHz <= 0) throw new InputError(msg`It must be above zero.`);
    setHighestHz(frequencyHz);
  }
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
      {chart ? <ChartView chart={{ ...chart, title: msg`Spectrum` }} hideTitle /> : <Loading error={error} />}
    </div>
  );
}
