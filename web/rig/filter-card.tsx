import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Chart, Point } from "../../analysis/display/chart.ts";
import { significant } from "../../analysis/quantities/wording.ts";
import {
  cutoffHz,
  DEFAULT_FILTER,
  filterWithCutoff,
  gainAt,
  nearestE24Ohm,
  type RcFilter,
  timeConstantS,
} from "../../analysis/signal/rc-filter.ts";
import { msg } from "../../analysis/wording/message.ts";
import { commandBench } from "../client/live.ts";
import { Button, Segments } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { ChartView } from "../components/chart-view.tsx";
import { NumberField, positive } from "../components/fields.tsx";

/** The original rig's three resistors, for its 4.7 µF. */
const USUAL_OHM = [33_000, 24_000, 16_000];

const use = (part: Partial<RcFilter>): Promise<void> => commandBench("PATCH", "/rig", { filter: part });
const rounded = (value: number): number => Number(value.toPrecision(4));

function responseChart(filter: RcFilter): Chart {
  const cutoff = cutoffHz(filter);
  const decade = Math.round(Math.log10(cutoff));
  const points = Array.from({ length: 81 }, (_, step): Point => {
    const frequencyHz = 10 ** (decade - 2 + step / 20);
    return [frequencyHz, 100 * gainAt(filter, frequencyHz)];
  });
  return {
    title: msg`How much of a pulsation passes`,
    x: { label: msg`Frequency, Hz`, log: true, ticks: [-2, -1, 0, 1, 2].map((power) => 10 ** (decade + power)) },
    y: { label: msg`Amplitude, %`, domain: [0, 100] },
    heightPx: 190,
    marks: [
      { kind: "line", points, tone: "accent" },
      { kind: "rule", axis: "x", at: cutoff, label: msg`f_c = ${significant(cutoff)} Hz` },
    ],
  };
}

export function FilterCard({ filter }: { filter: RcFilter }): VNode {
  const { resistanceOhm, capacitanceF } = filter;
  const chart = useMemo(() => responseChart(filter), [resistanceOhm, capacitanceF]);
  const stock = { resistanceOhm: nearestE24Ohm(resistanceOhm), capacitanceF };
  const usual = USUAL_OHM.map((ohm) => (
    <Button
      key={ohm}
      pressed={ohm === resistanceOhm && capacitanceF === DEFAULT_FILTER.capacitanceF}
      onClick={() => use({ ...DEFAULT_FILTER, resistanceOhm: ohm })}
    >
      {msg`${ohm / 1000} kΩ`}
    </Button>
  ));
  return (
    <Card title={msg`RC filter`} actions={<Segments label={msg`Usual resistors`}>{usual}</Segments>}>
      <div class="fields">
        <NumberField
          label={msg`Resistance R`}
          unit={msg`kΩ`}
          value={rounded(resistanceOhm / 1e3)}
          onChange={(value) => use({ resistanceOhm: positive(value) * 1e3 })}
        />
        <NumberField
          label={msg`Capacitance C`}
          unit={msg`µF`}
          value={rounded(capacitanceF * 1e6)}
          onChange={(value) => use({ capacitanceF: Number(`${positive(value)}e-6`) })}
        />
        <NumberField
          label={msg`Cutoff f_c`}
          unit={msg`Hz`}
          hint={msg`τ = ${significant(1000 * timeConstantS(filter))} ms`}
          value={rounded(cutoffHz(filter))}
          onChange={(value) => use(filterWithCutoff(positive(value), capacitanceF))}
        />
      </div>
      {rounded(stock.resistanceOhm) !== rounded(resistanceOhm) && (
        <p class="row">
          {msg`The nearest E24 resistor is ${significant(stock.resistanceOhm / 1e3)} kΩ, for ${significant(cutoffHz(stock))} Hz.`}
          <Button onClick={() => use(stock)}>{msg`Use it`}</Button>
        </p>
      )}
      <ChartView chart={chart} />
    </Card>
  );
}
