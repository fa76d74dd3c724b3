import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { relevantConditions } from "../../analysis/cut/operations/operations.ts";
import { type CutPrediction, predictFromConditions } from "../../analysis/die/predict.ts";
import { type Curve, type PlotRange, plotChart } from "../../analysis/display/cut/plot-chart.ts";
import { LOAD_UNITS, loadIn } from "../../analysis/quantities/units.ts";
import { labelWithUnit, significant } from "../../analysis/quantities/wording.ts";
import { loadName, shownLine } from "../../analysis/signal/channel.ts";
import { HISTORY_S } from "../../analysis/signal/history.ts";
import { cutoffHz, timeConstantS } from "../../analysis/signal/rc-filter.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import { type Batch, indexAt, sliceBatch } from "../../analysis/signal/trace.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import { useMaterials } from "../client/api.ts";
import { live } from "../client/live.ts";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { SelectField } from "../components/fields.tsx";
import { SaveFigure } from "../components/save-figure.tsx";
import { furtherPlot, rangeAround, rangeOf, TimePlot } from "../components/time-plot.tsx";
import { unitOf } from "./readout.tsx";

type LiveView = ReturnType<typeof liveView>;

const USUAL_WINDOW_S = 30;
const MARGIN_S = 4;
/** A finished cut stays on screen this long. */
const HELD_S = 60;
/** A load that lasts longer is no cut, but an offset. */
const LONGEST_CUT_S = 180;
const SHOWN_POINTS = 1600;

/**
 * What the plot shows at one moment. Its times count from the start of a cut, or back from now. With no `windowS`, a
 * recording, a cut or a replay is shown whole.
 */
function liveView(all: Batch, state: BenchState, prediction: CutPrediction | null, windowS: number | null) {
  const { load, recording, playback, rig } = state;
  const nowS = all.timeS[all.timeS.length - 1];
  const isRecent =
    load && nowS - (load.endS ?? nowS) < HELD_S && (load.endS ?? nowS) >= (recording?.originS ?? load.onsetS);
  // In converter counts, the zero itself is past the trigger's threshold.
  const cut = isRecent && loadIn(state.unit) ? load : null;

  // The prediction is placed so that it passes the trigger's threshold when the measurement did.
  const curve = prediction?.curve;
  const risen = Math.max(0, curve?.torqueNm.findIndex((torqueNm) => torqueNm >= rig.trigger.threshold) ?? 0);
  const leadS = (curve?.timeS[risen] ?? 0) + timeConstantS(rig.filter);
  const contactS = cut ? cut.onsetS - leadS : recording ? nowS : null;
  const expectedEndS = contactS !== null && curve ? contactS + curve.timeS[curve.timeS.length - 1] + MARGIN_S : nowS;

  let span: PlotRange | null = null;
  if (windowS === null && playback) {
    const startS = playback.startS;
    span = [startS, startS + Math.max(playback.durationS, 1e-3)];
  } else if (windowS === null && recording?.originS != null) {
    span = [recording.originS, Math.max(nowS, expectedEndS, recording.originS + USUAL_WINDOW_S)];
  } else if (windowS === null && cut && (cut.endS ?? nowS) - cut.onsetS < LONGEST_CUT_S) {
    const startS = cut.onsetS - leadS - MARGIN_S;
    span = [startS, Math.max(nowS, expectedEndS, startS + USUAL_WINDOW_S)];
  }
  const [fromS, toS] = span ?? [nowS - (windowS ?? USUAL_WINDOW_S), nowS];
  const zeroS = span ? fromS : nowS;

  const visible = sliceBatch(all, Math.max(0, indexAt(all.timeS, fromS) - 1), indexAt(all.timeS, toS) + 1);
  const { timeS, columns } = thinTo(visible, SHOWN_POINTS, toS - fromS);
  return {
    points: { timeS: timeS.map((atS) => atS - zeroS), columns: columns.map((column) => column.slice()) },
    gaps: state.gaps.map((gap) => ({ ...gap, fromS: gap.fromS - zeroS, toS: gap.toS - zeroS })),
    predicted:
      curve && contactS !== null
        ? {
            x: curve.timeS.map((atS) => atS + contactS - zeroS),
            y: curve.torqueNm.map((value) => value * (cut?.sign ?? 1)),
          }
        : null,
    xRange: [fromS - zeroS, toS - zeroS] as PlotRange,
    xLabel: span ? msg`Time, s` : msg`Time before now, s`,
  };
}

const WINDOWS = [
  { value: null, label: msg`Whole cut` },
  ...[5, 10, 30, 60, HISTORY_S].map((value) => ({ value, label: msg`Last ${value} s` })),
];

function rangesUpTo(tops: number[]): { value: PlotRange | null; label: Words }[] {
  return [
    { value: null, label: msg`Automatic range` },
    ...tops.map((top) => ({ value: [-0.05 * top, top] as PlotRange, label: msg`0 to ${top}` })),
    ...[tops[2], tops[4]].map((top) => ({ value: [-top, top] as PlotRange, label: msg`−${top} to ${top}` })),
  ];
}

const RANGES = {
  torque: rangesUpTo([2, 5, 10, 20, 35]),
  smallTorque: rangesUpTo([20, 50, 100, 200, 500]),
  force: rangesUpTo([100, 500, 1000, 2000, 5000]),
};

/** Draws again with each display frame that has new points. */
function useNewPoints(paused: boolean): void {
  const [, setAdded] = useState<number>();
  useEffect(() => {
    let frame = 0;
    const look = (): void => {
      setAdded(live.history?.added);
      frame = requestAnimationFrame(look);
    };
    if (!paused) look();
    return () => cancelAnimationFrame(frame);
  }, [paused]);
}

export function LivePlot({ state }: { state: BenchState }): VNode {
  const [windowS, setWindowS] = useState<number | null>(null);
  const [fixedRange, setFixedRange] = useState<PlotRange | null>(null);
  const [paused, setPaused] = useState(false);
  const [extra, setExtra] = useState(1);
  const shown = useRef<LiveView | null>(null);
  useNewPoints(paused);
  const materials = useMaterials().value?.items;
  // A finished cut keeps its own prediction, though the run sheet has already set the next die.
  const cutWith = state.load && !state.recording && !state.playback ? state.load : state;
  const conditions = (state.unit === LOAD_UNITS.torque && cutWith.conditions) || {};
  const prediction = useMemo(
    () => predictFromConditions(relevantConditions(conditions), materials),
    [JSON.stringify(conditions), materials],
  );
  if (!paused) shown.current = live.history && liveView(live.history.points, state, prediction, windowS);

  const view = shown.current;
  if (!state.stream || !view) {
    return (
      <Card class="live-plot">
        <p class="empty">{msg`The curve appears here when readings arrive.`}</p>
      </Card>
    );
  }
  const { points, gaps, predicted, xRange, xLabel } = view;
  const curveOf = (name: Words, column: number): Curve => ({ name, x: points.timeS, y: points.columns[column], gaps });
  const { factor } = shownLine(state.channels[0]);
  const inOwnUnit: Curve[] = [
    ...(predicted ? [{ name: msg`Predicted`, ...predicted, tone: 1, dashed: true }] : []),
    { ...curveOf(msg`Unfiltered`, 0), tone: "muted", thin: true },
    { ...curveOf(msg`Filtered, ${significant(cutoffHz(state.rig.filter), 3)} Hz`, 1), tone: "accent" },
  ];
  const curves = inOwnUnit.map((curve) =>
    factor === 1 ? curve : { ...curve, y: Array.from(curve.y, (y) => factor * y) },
  );
  const [low, high] = rangeOf(curves);
  const load = loadIn(state.unit)?.load;
  const yLabel = labelWithUnit(loadName(state.unit), unitOf(state));
  const title = state.source.simulated ? msg`The bench's curve (simulated)` : msg`The bench's curve`;
  const autoRange: PlotRange = load ? [Math.min(low, -0.2), Math.max(high, 1)] : rangeAround(curves, xRange);
  const bands = gaps.map(({ fromS, toS }) => ({ from: fromS, to: toS, label: msg`Gap`, shortLabel: "!" }));
  const { channels } = state;
  const extras = channels.map(({ name }, value) => ({
    value,
    label: value ? msg`With ${name}` : msg`No further channel`,
  }));
  const further = extra > 0 && points.columns[extra + 1] && channels[extra];
  return (
    <Card class={further ? "live-plot with-further" : "live-plot"}>
      <div class="row live-tools">
        {channels.length > 1 && (
          <SelectField label={msg`Further channel`} hideLabel value={extra} options={extras} onChange={setExtra} />
        )}
        <SelectField label={msg`Time window`} hideLabel value={windowS} options={WINDOWS} onChange={setWindowS} />
        <SelectField
          label={load === "force" ? msg`Force range` : msg`Torque range`}
          hideLabel
          value={fixedRange}
          options={RANGES[factor > 1 ? "smallTorque" : (load ?? "torque")]}
          onChange={setFixedRange}
        />
        <Button pressed={paused} onClick={() => setPaused(!paused)}>
          {paused ? msg`Display paused` : msg`Pause display`}
        </Button>
        {paused && <SaveFigure chart={() => plotChart(title, { curves, xRange, xLabel, yLabel })} />}
      </div>
      <div class="torque">
        <TimePlot {...{ curves, xRange, xLabel, yLabel, bands }} yRange={fixedRange ?? autoRange} />
      </div>
      {further && (
        <div class="further">
          <TimePlot {...furtherPlot(further, { ...curveOf("", extra + 1), tone: 2 }, xRange)} xLabel={xLabel} />
        </div>
      )}
    </Card>
  );
}
