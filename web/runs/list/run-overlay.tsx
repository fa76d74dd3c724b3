import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Chart } from "../../../analysis/display/chart.ts";
import { loadLabel } from "../../../analysis/display/cut/charts.ts";
import { type Curve, type PlotRange, plotChart } from "../../../analysis/display/cut/plot-chart.ts";
import { colourOf } from "../../../analysis/display/palette.ts";
import { unitText } from "../../../analysis/quantities/wording.ts";
import { indexAt } from "../../../analysis/signal/trace.ts";
import { msg } from "../../../analysis/wording/message.ts";
import { useLoaded } from "../../client/api.ts";
import { say } from "../../client/language.ts";
import { route, setInAddress } from "../../client/router.ts";
import { palette } from "../../client/theme.ts";
import { Banner, Loading } from "../../components/banner.tsx";
import { Blocks } from "../../components/blocks.tsx";
import { Button, Segments } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { PageHead } from "../../components/page-head.tsx";
import { SaveFigure } from "../../components/save-figure.tsx";
import { rangeAround, rangeOf, TimePlot } from "../../components/time-plot.tsx";
import { ZoomButtons, zoomWithin } from "../zoom.tsx";
import { loadOverlay, MOST_OVERLAID, type OverlaidCuts, overlayCurves, type Tagged } from "./overlaid-curve.ts";
import { ExportCuts } from "./run-table.tsx";

/** `keys` name cuts as the list's items do. */
export function RunOverlay({ keys }: { keys: string[] }): VNode {
  const { value: overlaid, error } = useLoaded(() => loadOverlay(keys));
  return (
    <>
      <PageHead under={[msg`Runs`, "/runs"]} title={msg`Overlay`} simulated={overlaid?.simulated} />
      {!overlaid && <Loading error={error} label={msg`Analysing the runs`} />}
      {keys.length > MOST_OVERLAID && <Banner>{msg`Only the first ${MOST_OVERLAID} cuts are shown.`}</Banner>}
      {overlaid?.failures.map((failure) => (
        <Banner tone="danger">{failure}</Banner>
      ))}
      {overlaid && overlaid.cuts.length > 0 && (
        <>
          <OverlayPlot {...overlaid} />
          <Card title={msg`Cuts`} actions={<ExportCuts cuts={overlaid.cuts} label={msg`Export`} />}>
            <Blocks blocks={overlaid.tables} />
          </Card>
        </>
      )}
    </>
  );
}

/** Where each tag sits on its curve's visible part, a little further along than the one before. */
function placeTags(curves: Tagged[], view: PlotRange): (Pick<Curve, "tone"> & { tag: string; at: [number, number] })[] {
  const tagged = curves.filter(({ tag }) => tag);
  return tagged.flatMap(({ x, y, tag = "", tone }, place) => {
    const [first, end] = view.map((at) => indexAt(x, at));
    const visible = Array.from({ length: end - first }, (_, step) => first + step).filter((at) =>
      Number.isFinite(y[at]),
    );
    const top = Math.max(...visible.map((at) => y[at]));
    // Curves run together where there is no load.
    const loaded = visible.filter((at) => y[at] >= top - Math.abs(top) / 2);
    const index = loaded[Math.floor(((place + 1) / (tagged.length + 1)) * loaded.length)];
    return index === undefined ? [] : { tag, tone, at: [x[index], y[index]] };
  });
}

function OverlayPlot(overlaid: OverlaidCuts): VNode {
  const { cuts, repeats, simulated } = overlaid;
  const byRevolutions = route.value.searchParams.get("by") === "revolutions";
  const hasRepeats = repeats.length < cuts.length;
  const showsMeans = hasRepeats && route.value.searchParams.has("means");
  const curves = useMemo(() => overlayCurves(overlaid, byRevolutions, showsMeans), [cuts, byRevolutions, showsMeans]);
  const zoom = zoomWithin([
    Math.min(0, ...curves.map(({ x }) => x[0])),
    Math.max(1e-3, ...curves.map(({ x }) => x[x.length - 1])),
  ]);
  const yRange = zoom.zoomed ? rangeAround(curves, zoom.view) : rangeOf(curves);
  const tags = placeTags(curves, zoom.view);
  const percent = (value: number, [from, to]: PlotRange): string => `${(100 * (value - from)) / (to - from)}%`;
  const xLabel = byRevolutions ? msg`Revolutions from first contact` : msg`Time from first contact, s`;
  function alignBy(by: string | null): void {
    setInAddress("by", by);
    zoom.show(null);
  }
  const isMixed = cuts.some(({ unit }) => unit !== cuts[0].unit);
  const yLabel = isMixed ? msg`Reading, each in its own unit` : loadLabel(cuts[0].unit);
  const content = { curves, xRange: zoom.view, yRange, xLabel, yLabel };
  const title = showsMeans ? msg`Mean and standard deviation of repeated cuts` : msg`Overlaid cuts`;
  const chart = (): Chart =>
    plotChart(simulated ? msg`${title} (simulated)` : title, content, [
      { kind: "text", points: tags.map(({ at }) => at), labels: tags.map(({ tag }) => tag) },
    ]);
  const notices = cuts.flatMap(({ run, name, result, unit }) => {
    if (byRevolutions && !run.conditions.rpm)
      return msg`"${name}" has no spindle speed, so it is left out. Give one on its page.`;
    const inOtherUnit = unit
      ? msg`"${name}" is not in N·m, but in ${unitText(unit)}.`
      : msg`"${name}" is not in N·m, but in no stated unit.`;
    return [
      ...(result ? [] : [msg`"${name}" has no cut, so it starts at its first sample.`]),
      ...(isMixed && unit !== "N·m" ? [inOtherUnit] : []),
    ];
  });
  return (
    <Card>
      <div class="row plot-tools">
        <ZoomButtons {...zoom} />
        <Segments label={msg`Align by`}>
          <Button pressed={!byRevolutions} onClick={() => alignBy(null)}>{msg`By time`}</Button>
          <Button pressed={byRevolutions} onClick={() => alignBy("revolutions")}>{msg`By revolutions`}</Button>
        </Segments>
        {hasRepeats && (
          <Segments label={msg`Show`}>
            <Button pressed={!showsMeans} onClick={() => setInAddress("means", null)}>{msg`Each cut`}</Button>
            <Button pressed={showsMeans} onClick={() => setInAddress("means", "1")}>{msg`Mean of repeats`}</Button>
          </Segments>
        )}
        <span class="soft">
          {msg`Filtered, above each cut's own zero line.`}{" "}
          {showsMeans && msg`Thin lines are one standard deviation from the mean.`}
        </span>
        <SaveFigure chart={chart} />
      </div>
      <div class="run-plot overlaid">
        <TimePlot {...content} onSelect={zoom.show}>
          {tags.map(({ tag, tone, at: [x, y] }) => (
            <span
              key={tag}
              class="curve-tag"
              style={{
                left: percent(x, zoom.view),
                bottom: percent(y, yRange),
                borderColor: colourOf(palette.value, tone),
              }}
            >
              {tag}
            </span>
          ))}
        </TimePlot>
      </div>
      {[...new Set(notices.map(say))].map((notice) => (
        <Banner key={notice}>{notice}</Banner>
      ))}
    </Card>
  );
}
