import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Block, figure } from "../../analysis/display/blocks.ts";
import { colourOf } from "../../analysis/display/palette.ts";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { indexAt } from "../../analysis/signal/trace.ts";
import { route } from "../client/router.ts";
import { palette } from "../client/theme.ts";
import { Banner, Loading, SimulatedBadge } from "../components/banner.tsx";
import { Blocks } from "../components/blocks.tsx";
import { Button, Segments } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { type Curve, type PlotRange, rangeAround, rangeOf, TimePlot } from "../components/time-plot.tsx";
import { DIE_HEADING, dieLabel } from "./cut-figures.tsx";
import { loadOverlaid, type OverlaidRun, overlaidCurve } from "./overlaid-curve.ts";
import { setInAddress } from "./view-address.ts";
import { ZoomButtons, zoomWithin } from "./zoom.tsx";

/** Enough for a 2³ experiment with its centre runs. */
export const MOST_OVERLAID = 16;

type Tagged = Curve & { tag: number };

export function RunOverlay({ ids }: { ids: string[] }): VNode {
  const [loads, setLoads] = useState<PromiseSettledResult<OverlaidRun>[]>();
  useEffect(() => {
    Promise.allSettled(ids.slice(0, MOST_OVERLAID).map(loadOverlaid)).then(setLoads);
  }, []);
  const runs = loads?.flatMap((load) => (load.status === "fulfilled" ? [load.value] : [])) ?? [];
  return (
    <>
      <div class="page-head">
        <div class="row">
          <h1>
            <a href="/runs">Runs</a> / Overlay
          </h1>
          {runs.some(({ run }) => run.source.simulated) && <SimulatedBadge />}
        </div>
      </div>
      {!loads && <Loading label="Analysing the runs" />}
      {ids.length > MOST_OVERLAID && <Banner>{`Only the first ${MOST_OVERLAID} runs are shown.`}</Banner>}
      {loads?.map((load) => load.status === "rejected" && <Banner tone="danger">{messageOf(load.reason)}</Banner>)}
      {runs.length > 0 && (
        <>
          <OverlayPlot runs={runs} />
          <Card title="Cuts">
            <Blocks blocks={[resultsTable(runs)]} />
          </Card>
        </>
      )}
    </>
  );
}

function OverlayPlot({ runs }: { runs: OverlaidRun[] }): VNode {
  const byRevolutions = route.value.searchParams.get("by") === "revolutions";
  const isOneName = runs.every(({ run }) => run.name === runs[0].run.name);
  const nameOf = ({ run }: OverlaidRun): string => {
    const die = isOneName && dieLabel(run.conditions);
    return die ? `Die ${die}` : run.name;
  };
  const curves = runs.flatMap((each, index): Tagged[] => {
    const curve = overlaidCurve(each, byRevolutions);
    const look = { tone: index, dashed: index >= palette.value.series.length };
    return curve?.x.length ? [{ ...curve, ...look, tag: index + 1, name: `${index + 1} ${nameOf(each)}` }] : [];
  });
  const zoom = zoomWithin([
    Math.min(0, ...curves.map(({ x }) => x[0])),
    Math.max(1e-3, ...curves.map(({ x }) => x[x.length - 1])),
  ]);
  const yRange = zoom.zoomed ? rangeAround(curves, zoom.view) : rangeOf(curves);
  function alignBy(by: string | null): void {
    setInAddress("by", by);
    zoom.show(null);
  }
  const notices = runs.flatMap(({ run, analysis: { cuts } }) =>
    (byRevolutions && !run.conditions.rpm
      ? ["has no spindle speed, so it is left out. Give one on its page"]
      : [
          cuts.length === 0 && "has no cut, so it starts at its first sample",
          cuts.length > 1 && `has ${cuts.length} cuts, and the first is shown`,
          !run.calibration && "is uncalibrated, so its curve is not in N·m",
        ]
    ).flatMap((doubt) => (doubt ? [`"${run.name}" ${doubt}.`] : [])),
  );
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
        <span class="soft">Filtered torque above each cut's own zero line.</span>
      </div>
      <div class="run-plot">
        <TimePlot
          curves={curves}
          xRange={zoom.view}
          yRange={yRange}
          xLabel={byRevolutions ? "Revolutions from first contact" : "Time from first contact, s"}
          yLabel="Torque, N·m"
          onSelect={zoom.show}
          onReset={() => zoom.show(null)}
        >
          {curves.map((curve) => (
            <CurveTag
              key={curve.tag}
              curve={curve}
              share={0.3 + (0.4 * curve.tag) / (runs.length + 1)}
              view={zoom.view}
              yRange={yRange}
            />
          ))}
        </TimePlot>
      </div>
      {notices.map((notice) => (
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

function resultsTable(runs: OverlaidRun[]): Block {
  const columns = [
    "Run",
    "Thread",
    "Material",
    DIE_HEADING,
    "Spindle, rpm",
    "M_cut, N·m",
    "M_total, N·m",
    "K_M",
    "k_c, N/mm²",
    "Note",
  ];
  const rows = runs.map(({ run, analysis, flags }, index) => {
    const cut = analysis.cuts.at(0);
    const inNm = run.calibration ? cut : undefined;
    return [
      { text: `${index + 1} ${run.name}`, href: `/runs/${run.id}` },
      run.conditions.thread ?? "–",
      run.conditions.material ?? "–",
      dieLabel(run.conditions) ?? "–",
      figure(run.conditions.rpm),
      figure(inNm?.cuttingTorqueNm, 2),
      figure(inNm?.totalTorqueNm, 2),
      figure(cut?.torqueRatio, 2),
      figure(cut?.kc, 0),
      [...flags.map(({ label }) => label), ...(cut?.doubts.length ? ["Doubtful"] : [])].join(", "),
    ];
  });
  return { kind: "table", caption: "", columns, rows };
}
