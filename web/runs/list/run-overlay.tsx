import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { type Chart, type Mark, pointsOf } from "../../../analysis/display/chart.ts";
import { colourOf } from "../../../analysis/display/palette.ts";
import { messageOf } from "../../../analysis/quantities/input-error.ts";
import { sizeIn } from "../../../analysis/quantities/units.ts";
import { labelWithUnit } from "../../../analysis/quantities/wording.ts";
import { indexAt } from "../../../analysis/signal/trace.ts";
import { download } from "../../client/api.ts";
import { route } from "../../client/router.ts";
import { palette } from "../../client/theme.ts";
import { Banner, Loading, SimulatedBadge } from "../../components/banner.tsx";
import { Blocks } from "../../components/blocks.tsx";
import { Button, Segments } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { SaveFigure } from "../../components/save-figure.tsx";
import { type Curve, type PlotRange, rangeAround, rangeOf, TimePlot } from "../../components/time-plot.tsx";
import { setInAddress } from "../view-address.ts";
import { ZoomButtons, zoomWithin } from "../zoom.tsx";
import {
  legendNames,
  loadOverlaid,
  MOST_OVERLAID,
  meanAndSpread,
  type OverlaidCut,
  overlaidCurve,
  type Repeats,
  repeatsAmong,
} from "./overlaid-curve.ts";
import { cutsTable, repeatsTable } from "./overlay-tables.ts";

/** A curve with a tag has it drawn on it, and in the legend. */
type Tagged = Curve & { tag?: string };

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/** `keys` name cuts as the list's lines do. */
export function RunOverlay({ keys }: { keys: string[] }): VNode {
  const [loads, setLoads] = useState<PromiseSettledResult<OverlaidCut>[]>();
  useEffect(() => {
    Promise.allSettled(keys.slice(0, MOST_OVERLAID).map(loadOverlaid)).then(setLoads);
  }, []);
  const cuts = useMemo(
    () => loads?.flatMap((load) => (load.status === "fulfilled" ? [load.value] : [])) ?? [],
    [loads],
  );
  const repeats = useMemo(() => repeatsAmong(cuts), [cuts]);
  const exportAs = (format: string) => (): Promise<unknown> =>
    download("/run-list/export", { format, cuts: cuts.map(({ run, cut }) => ({ run: run.id, cut })) });
  const exports = (
    <Segments label="Export" showLabel>
      <Button onClick={exportAs("csv")}>CSV</Button>
      <Button onClick={exportAs("xlsx")}>XLSX</Button>
    </Segments>
  );
  return (
    <>
      <div class="page-head">
        <div class="row">
          <h1>
            <a href="/runs">Runs</a> / Overlay
          </h1>
          {cuts.some(({ run }) => run.source.simulated) && <SimulatedBadge />}
        </div>
      </div>
      {!loads && <Loading label="Analysing the runs" />}
      {keys.length > MOST_OVERLAID && <Banner>{`Only the first ${MOST_OVERLAID} cuts are shown.`}</Banner>}
      {loads?.map((load) => load.status === "rejected" && <Banner tone="danger">{messageOf(load.reason)}</Banner>)}
      {cuts.length > 0 && (
        <>
          <OverlayPlot cuts={cuts} repeats={repeats} />
          <Card title="Cuts" actions={exports}>
            <Blocks blocks={[...repeatsTable(repeats, cuts), cutsTable(cuts)]} />
          </Card>
        </>
      )}
    </>
  );
}

const lookOf = (index: number): Pick<Curve, "tone" | "dashed"> => ({
  tone: index,
  dashed: index >= palette.value.series.length,
});

function eachCurve(cuts: OverlaidCut[], byRevolutions: boolean): Tagged[] {
  const names = legendNames(cuts);
  return cuts.flatMap((cut, index) => {
    const shape = overlaidCurve(cut, byRevolutions);
    return shape ? [{ ...shape, ...lookOf(index), tag: String(index + 1), name: `${index + 1} ${names[index]}` }] : [];
  });
}

function meanCurves(repeats: Repeats[], byRevolutions: boolean): Tagged[] {
  return repeats.flatMap(({ name, cuts }, index): Tagged[] => {
    const shapes = cuts.flatMap((cut) => overlaidCurve(cut, byRevolutions) ?? []);
    const tag = LETTERS[index];
    if (shapes.length < 2)
      return shapes.map((shape) => ({ ...shape, ...lookOf(index), tag, name: `${tag}: ${name} (one cut)` }));
    const { mean, below, above } = meanAndSpread(shapes);
    return [
      ...[below, above].map((shape) => ({ ...shape, tone: index, thin: true, name: "" })),
      { ...mean, ...lookOf(index), tag, name: `${tag}: ${name} (mean of ${shapes.length})` },
    ];
  });
}

function loadLabel(cuts: OverlaidCut[]): string {
  const [{ unit }] = cuts;
  if (cuts.some((cut) => cut.unit !== unit)) return "Reading, each in its own unit";
  return labelWithUnit(unit === "N·m" ? "Torque" : unit && sizeIn("force", unit) ? "Force" : "Reading", unit);
}

function OverlayPlot({ cuts, repeats }: { cuts: OverlaidCut[]; repeats: Repeats[] }): VNode {
  const byRevolutions = route.value.searchParams.get("by") === "revolutions";
  const hasRepeats = repeats.length < cuts.length;
  const showsMeans = hasRepeats && route.value.searchParams.has("means");
  const curves = useMemo(
    () => (showsMeans ? meanCurves(repeats, byRevolutions) : eachCurve(cuts, byRevolutions)),
    [cuts, byRevolutions, showsMeans],
  );
  const tagged = curves.filter(({ tag }) => tag);
  const zoom = zoomWithin([
    Math.min(0, ...curves.map(({ x }) => x[0])),
    Math.max(1e-3, ...curves.map(({ x }) => x[x.length - 1])),
  ]);
  const yRange = zoom.zoomed ? rangeAround(curves, zoom.view) : rangeOf(curves);
  const xLabel = byRevolutions ? "Revolutions from first contact" : "Time from first contact, s";
  function alignBy(by: string | null): void {
    setInAddress("by", by);
    zoom.show(null);
  }
  const chart = (): Chart => ({
    title: `${showsMeans ? "Mean and standard deviation of repeated cuts" : "Overlaid cuts"}${cuts.some(({ run }) => run.source.simulated) ? " (simulated)" : ""}`,
    x: { label: xLabel, domain: zoom.view },
    y: { label: loadLabel(cuts), domain: yRange },
    marks: curves.map(({ x, y, name, tone, thin }): Mark => {
      const points = pointsOf(x, y).filter(([at]) => Number(at) >= zoom.view[0] && Number(at) <= zoom.view[1]);
      return { kind: "line", name: name || undefined, tone, thin, points };
    }),
  });
  const isMixed = cuts.some(({ unit }) => unit !== cuts[0].unit);
  const notices = cuts.flatMap(({ run, name, result, unit }) => {
    if (byRevolutions && !run.conditions.rpm)
      return `"${name}" has no spindle speed, so it is left out. Give one on its page.`;
    return [
      ...(result ? [] : [`"${name}" has no cut, so it starts at its first sample.`]),
      ...(isMixed && unit !== "N·m" ? [`"${name}" is not in N·m, but in ${unit ?? "no stated unit"}.`] : []),
    ];
  });
  return (
    <Card>
      <div class="row plot-tools">
        <ZoomButtons {...zoom} />
        <Segments label="Align by">
          <Button pressed={!byRevolutions} onClick={() => alignBy(null)}>
            By time
          </Button>
          <Button pressed={byRevolutions} onClick={() => alignBy("revolutions")}>
            By revolutions
          </Button>
        </Segments>
        {hasRepeats && (
          <Segments label="Show">
            <Button pressed={!showsMeans} onClick={() => setInAddress("means", null)}>
              Each cut
            </Button>
            <Button pressed={showsMeans} onClick={() => setInAddress("means", "1")}>
              Mean of repeats
            </Button>
          </Segments>
        )}
        <span class="soft">
          Filtered, above each cut's own zero line.
          {showsMeans && " Thin lines are one standard deviation from the mean."}
        </span>
        <SaveFigure chart={chart} />
      </div>
      <div class="run-plot overlaid">
        <TimePlot
          curves={curves}
          xRange={zoom.view}
          yRange={yRange}
          xLabel={xLabel}
          yLabel={loadLabel(cuts)}
          onSelect={zoom.show}
          onReset={() => zoom.show(null)}
        >
          {tagged.map((curve, index) => (
            <CurveTag
              key={curve.tag}
              curve={curve}
              share={0.3 + (0.4 * (index + 1)) / (tagged.length + 1)}
              view={zoom.view}
              yRange={yRange}
            />
          ))}
        </TimePlot>
      </div>
      {[...new Set(notices)].map((notice) => (
        <Banner key={notice}>{notice}</Banner>
      ))}
    </Card>
  );
}

interface CurveTagProps {
  curve: Tagged;
  /** How far along the curve's visible part it sits. */
  share: number;
  view: PlotRange;
  yRange: PlotRange;
}

/** A curve's number, on the curve, so that colour is not the only way to tell them apart. */
function CurveTag({ curve: { x, y, tag, tone }, share, view, yRange }: CurveTagProps): VNode | null {
  const [first, end] = view.map((at) => indexAt(x, at));
  if (first === end) return null;
  const index = Math.floor(first + share * (end - first));
  const percent = (value: number, [from, to]: PlotRange): string => `${(100 * (value - from)) / (to - from)}%`;
  const place = { left: percent(x[index], view), bottom: percent(y[index], yRange) };
  return (
    <span class="curve-tag" style={{ ...place, borderColor: colourOf(palette.value, tone) }}>
      {tag}
    </span>
  );
}
