import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { boundariesOf, type Cut } from "../../analysis/cut/model/cut.ts";
import { fittedLoads, loadLabel, readingCurves, stageBands } from "../../analysis/display/cut/charts.ts";
import { type Band, type Curve, type PlotRange, plotChart } from "../../analysis/display/cut/plot-chart.ts";
import { shownCut } from "../../analysis/display/cut/shown-in.ts";
import { LOAD_UNITS } from "../../analysis/quantities/units.ts";
import { shownLine } from "../../analysis/signal/channel.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { RunSamples } from "../../server/runs/run-samples.ts";
import { useApi } from "../client/api.ts";
import { viewOnly } from "../client/live.ts";
import { route, setInAddress } from "../client/router.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Checkbox, useValues } from "../components/fields.tsx";
import { SaveFigure } from "../components/save-figure.tsx";
import { furtherPlot, rangeAround, rangeOf, TimePlot } from "../components/time-plot.tsx";
import { showError } from "../components/toasts.tsx";
import { PlotHandles } from "./by-hand/plot-handle.tsx";
import { RulerHandles, RulerPanel, rulerBands, useRuler } from "./by-hand/ruler.tsx";
import { CursorReadout, SpanSpectrum } from "./stretch-readouts.tsx";
import type { RunProps } from "./use-run.ts";
import { rangeInAddress, setRangeInAddress, spanQuery, type Zoom, ZoomButtons } from "./zoom.tsx";

const POINTS = 2400;

const HINTS = {
  zoom: msg`Drag across the plot to zoom.`,
  edges: msg`Drag across the plot to zoom, or drag a stage's edge to correct it.`,
  zero: msg`Drag over the zero, where nothing is cut, or move its ends.`,
  level: msg`Drag over the level, or move its ends.`,
};

export function RunPlot({ zoom, ...props }: RunProps & { zoom: Zoom }): VNode {
  const { detail, edit } = props;
  const { run, analysis, cutIndex, predicted } = detail;
  const cuts = useMemo(() => analysis.results.map((each) => shownCut(each, run.channels[0])), [detail]);
  const cut = cuts.at(cutIndex);
  const { unit, factor } = shownLine(run.channels[0]);
  const shown = (values: number[]): number[] => (factor === 1 ? values : values.map((value) => factor * value));
  const { view } = zoom;
  const loaded = useApi<RunSamples>(`/runs/${run.id}/samples?${spanQuery(view)}&points=${POINTS}`, detail);
  const samples = loaded.value ?? { ...analysis.curve, further: [] };
  const [hidden, hide] = useValues<Record<string, boolean>>({ fitted: true });

  const { ruler, toggle: toggleRuler } = useRuler(view);

  const [movedStages, setMovedStages] = useState<number[]>();
  useEffect(() => setMovedStages(undefined), [detail]);
  const boundariesS = movedStages ?? (cut ? boundariesOf(cut) : []);
  // In a view many times longer than the cut, its handles would lie on one another.
  const canMoveStages =
    !ruler && !viewOnly.value && 12 * ((boundariesS.at(-1) ?? 0) - boundariesS[0]) > view[1] - view[0];
  const correctStages = (moved: number[]): Promise<void> =>
    edit({ stageCorrection: { cut: cut?.span ?? cutIndex, boundariesS: moved } }).catch((error) => {
      setMovedStages(undefined);
      showError(error);
    });

  const restingCursors = rangeInAddress("cursors");
  const [movedCursors, setMovedCursors] = useState<PlotRange>();
  const cursors = restingCursors && (movedCursors ?? restingCursors);
  function restCursors(range: PlotRange | null): void {
    setRangeInAddress("cursors", range);
    setMovedCursors(undefined);
  }
  const inView = (share: number): number => view[0] + share * (view[1] - view[0]);
  const toggleCursors = (): void => restCursors(cursors ? null : [inView(0.4), inView(0.6)]);

  const spectrum = route.value.searchParams.has("spectrum");
  const toggleSpectrum = (): void => setInAddress("spectrum", spectrum ? null : "on");

  const along = { x: samples.timeS, gaps: run.gaps };
  const optional: Record<string, Curve> = {
    unfiltered: { name: msg`Unfiltered`, ...along, y: shown(samples.values), tone: "muted", thin: true },
  };
  if (cut?.curve)
    optional.fitted = {
      name: msg`Fitted @@ curve`,
      ...asReadings(cut, cut.curve.timeS, fittedLoads(cut)),
      tone: "ink",
    };
  if (cut && predicted) {
    const timeS = predicted.timeS.map((sinceS) => sinceS + cut.fromS);
    const points = asReadings(cut, timeS, shown(predicted.values));
    optional.predicted = { name: msg`Predicted`, ...points, tone: 1, dashed: true };
  }
  const curves = Object.entries(optional).flatMap(([key, curve]) => (hidden[key] ? [] : curve));
  curves.splice(hidden.unfiltered ? 0 : 1, 0, { name: msg`Filtered`, ...along, y: shown(samples.filtered) });
  const measured = [...curves];
  const readings = cuts.flatMap((each) => each.readings);
  curves.push(...readingCurves(readings, true));
  const stages = [
    ...cuts.flatMap((each) => stageBands(each, each === cut ? boundariesS : undefined)),
    ...analysis.struck.map(
      ({ fromS, toS }): Band => ({ from: fromS, to: toS, label: msg`Struck out`, shortLabel: "✕", tone: "danger" }),
    ),
  ];
  const shared = { xRange: view, xLabel: msg`Time, s`, onSelect: zoom.show };
  const content = {
    ...shared,
    curves,
    yRange: zoom.zoomed || analysis.unit !== LOAD_UNITS.torque ? rangeAround(measured, view) : rangeOf(curves),
    yLabel: loadLabel(unit),
    bands: ruler ? [...stages, ...rulerBands(ruler)] : stages,
  };
  const select = (span: PlotRange | null): void =>
    ruler && span ? ruler.set({ [ruler.next]: span, next: "level" }) : zoom.show(span);
  const hint = HINTS[ruler?.next ?? (canMoveStages ? "edges" : "zoom")];

  return (
    <>
      <div class="row plot-tools">
        <ZoomButtons {...zoom} />
        <Button pressed={cursors !== null} onClick={toggleCursors}>{msg`Cursors`}</Button>
        <Button pressed={spectrum} onClick={toggleSpectrum}>{msg`Spectrum`}</Button>
        <Button
          pressed={ruler !== null}
          kind={analysis.results.length === 0 && !ruler ? "primary" : undefined}
          onClick={toggleRuler}
        >{msg`Read by hand @@ the button`}</Button>
        <span class="soft">{hint}</span>
        <div class="row">
          {Object.entries(optional).map(([key, { name }]) => (
            <Checkbox key={key} label={name} value={!hidden[key]} onChange={(on) => hide({ [key]: !on })} />
          ))}
          <SaveFigure chart={() => plotChart(run.name || run.id, content)} />
        </div>
      </div>
      {loaded.error && <Banner tone="danger">{loaded.error}</Banner>}
      <div class={ruler ? "run-plot with-ruler" : "run-plot"}>
        <TimePlot {...content} onSelect={select}>
          {ruler && <RulerHandles ruler={ruler} zoom={zoom} />}
          {canMoveStages && (
            <PlotHandles
              kind="edge"
              labels={boundariesS.map((_, at) =>
                at < boundariesS.length - 1 ? msg`Start of stage ${at + 1}` : msg`End of stage ${at}`,
              )}
              timesS={boundariesS}
              zoom={zoom}
              onMove={setMovedStages}
              onRest={correctStages}
            />
          )}
          {cursors && (
            <PlotHandles
              kind="cursor"
              labels={[msg`Cursor A`, msg`Cursor B`]}
              timesS={cursors}
              zoom={zoom}
              onMove={setMovedCursors}
              onRest={restCursors}
            />
          )}
        </TimePlot>
      </div>
      {ruler && <RulerPanel {...props} ruler={ruler} />}
      {restingCursors && <CursorReadout {...props} cursorsS={restingCursors} />}
      {spectrum && <SpanSpectrum detail={detail} spanS={restingCursors ?? view} />}
      {samples.further.map((y, index) => {
        const channel = run.channels[index + 1];
        const own = furtherPlot(channel, { ...along, y, tone: index + 2, thin: true }, view);
        const plot = { ...shared, ...own, bands: stages.map((band) => ({ ...band, label: "", shortLabel: "" })) };
        return (
          <div key={index} class="run-plot further">
            <TimePlot {...plot} />
            <SaveFigure
              chart={() => plotChart(`${run.name || run.id}, ${channel.name}`, { ...plot, yLabel: own.curves[0].name })}
            />
          </div>
        );
      })}
    </>
  );
}

/** Loads above a cut's zero line, as the run's readings would show them. */
function asReadings(cut: Cut, timeS: number[], values: number[]): Pick<Curve, "x" | "y"> {
  const zeroAt = (atS: number): number => cut.zero + cut.driftPerS * (atS - cut.fromS);
  return { x: timeS, y: timeS.map((atS, index) => zeroAt(atS) + cut.sign * values[index]) };
}
