import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { OPERATIONS } from "../../analysis/cut/operations/operations.ts";
import { distinctNotices } from "../../analysis/quantities/notice.ts";
import { fixed } from "../../analysis/quantities/numbers.ts";
import type { Gauge } from "../../analysis/signal/channel.ts";
import type { RunChange } from "../../server/runs/edit-run.ts";
import type { RunDetail } from "../../server/runs/run-detail.ts";
import { api, useApi } from "../client/api.ts";
import { commandBench } from "../client/live.ts";
import { navigate, route } from "../client/router.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Sections } from "../components/blocks.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { Editable } from "../components/editable.tsx";
import { SelectField } from "../components/fields.tsx";
import { ReportButtons } from "../components/report-buttons.tsx";
import type { PlotRange } from "../components/time-plot.tsx";
import { showToast } from "../components/toasts.tsx";
import { HandNotes } from "./by-hand/hand-notes.tsx";
import { StrikeButton, StruckCuts } from "./by-hand/strike.tsx";
import { WholeButton } from "./by-hand/whole.tsx";
import { CutFigures, spanAround } from "./cut-figures.tsx";
import { deleteRuns } from "./delete-runs.ts";
import { FlagBadges } from "./flags.tsx";
import { InspectionCard } from "./inspection-card.tsx";
import { RunPlot } from "./run-plot.tsx";
import { RunSettings } from "./run-settings.tsx";
import { RunUses } from "./run-uses.tsx";
import { setInAddress } from "./view-address.ts";
import { zoomWithin } from "./zoom.tsx";

const LIVE_REFRESH_MS = 2000;

export function RunView({ id }: { id: string }): VNode {
  const askedCut = Math.max(0, Number.parseInt(route.value.searchParams.get("cut") ?? "", 10) - 1) || 0;
  const { value: detail, error, reload } = useApi<RunDetail>(`/runs/${id}?cut=${askedCut}`);
  const [analysing, setAnalysing] = useState(false);
  useEffect(() => {
    setAnalysing(false);
    if (detail?.run.status !== "recording") return;
    const timer = setTimeout(reload, LIVE_REFRESH_MS);
    return () => clearTimeout(timer);
  }, [detail]);
  // Drawing the results' charts again at each zoom would make zooming slow.
  const results = useMemo(() => detail && <Sections sections={detail.sections} />, [detail]);

  if (!detail) {
    return (
      <>
        <h1>
          <a href="/runs">Runs</a> / {id}
        </h1>
        <Loading error={error} label="Analysing the run" />
      </>
    );
  }

  async function edit(change: RunChange): Promise<void> {
    await api("PATCH", `/runs/${id}`, change);
    setAnalysing(true);
    reload();
  }

  const { run, flags, analysis, cutIndex } = detail;
  async function declare(gauge: Gauge): Promise<void> {
    const { runs } = await api<{ runs: number }>("PATCH", `/runs/${id}/gauge`, gauge);
    if (run.source.kind === "serial") await commandBench("PATCH", "/rig", { gauge });
    if (runs > 1) showToast({ text: `This now holds for all ${runs} runs of this gauge, and for its later ones.` });
    setAnalysing(true);
    reload();
  }
  const { results: figures, startS, durationS } = analysis;
  const whole: PlotRange = [startS, startS + (durationS || 1)];
  const zoom = zoomWithin(whole);
  function showCut(index: number): void {
    setInAddress("cut", String(index + 1));
    zoom.show(spanAround(figures[index]));
  }
  const shown = figures.at(cutIndex);
  // The badge says enough, and leaves the plot on the first screen.
  const notices = flags.filter(({ code }) => code !== "simulated");
  const warnings = distinctNotices([...run.warnings, ...analysis.warnings]);
  return (
    <>
      <div class="page-head run-head">
        <div class="row">
          <h1>
            <a href="/runs">Runs</a> / {run.name || id}
          </h1>
          <FlagBadges flags={flags} />
        </div>
        <RunActions id={id} />
      </div>
      <RunUses id={id} tool={run.conditions.tool} cuts={figures.length} />
      <Card>
        {shown && (
          <div class={analysing ? "row cut-head stale" : "row cut-head"}>
            <CutFigures result={shown} channel={run.channels[0]} />
            {analysing && <span role="status">Analysing…</span>}
            {figures.length > 1 && (
              <SelectField
                label="Cut"
                value={cutIndex}
                options={figures.map(({ fromS, byHand }, value) => ({
                  value,
                  label: `${value + 1} of ${figures.length}, at ${fixed(fromS, 0)} s${byHand ? ", read by hand" : ""}`,
                }))}
                onChange={showCut}
              />
            )}
            {figures.length > 1 && <StrikeButton cut={shown} edit={edit} />}
          </div>
        )}
        <HandNotes detail={detail} edit={edit} />
        <StruckCuts struck={analysis.struck} edit={edit} />
        {run.isWhole && (
          <div class="row">
            <span class="badge info">Taken whole, and measured from zero</span>
            <WholeButton isWhole edit={edit} />
          </div>
        )}
        {notices.map(({ label, tone, text }) => (
          <Banner key={label} tone={tone}>
            {text}
          </Banner>
        ))}
        {warnings.map(({ code, text }) => (
          <Banner key={text}>
            {text} {code === "no-cut" && !run.isWhole && <WholeButton isWhole={false} edit={edit} />}
            {code === "zero-hidden" && (
              <Editable>
                <Button onClick={() => declare({ holdsZero: true })}>The gauge holds its zero</Button>
              </Editable>
            )}
          </Banner>
        ))}
        {analysis.samples > 0 && <RunPlot detail={detail} whole={whole} zoom={zoom} edit={edit} />}
      </Card>
      <div class="split">
        <Editable>
          <RunSettings run={run} edit={edit} declare={declare} />
        </Editable>
        <div class="stack">
          {results}
          {shown && OPERATIONS[shown.operation].makesThread && run.conditions.tool && (
            <InspectionCard run={id} cut={shown.span} />
          )}
          {figures.length === 1 && shown && (
            <div class="row">
              <StrikeButton cut={shown} edit={edit} />
            </div>
          )}
        </div>
      </div>
    </>
  );
}

function RunActions({ id }: { id: string }): VNode {
  async function replay(): Promise<void> {
    await commandBench("POST", "/bench/source", { kind: "replay", run: id });
    navigate("/");
  }
  async function remove(): Promise<void> {
    if (await deleteRuns([id])) navigate("/runs");
  }
  return (
    <div class="row page-actions">
      <Editable>
        <Button onClick={replay}>Replay</Button>
      </Editable>
      <ReportButtons path={`/runs/${id}/export`} label="Samples" formats={["csv", "xlsx"]} />
      <ReportButtons path={`/runs/${id}/report`} />
      <Editable>
        <Button kind="danger" onClick={remove}>
          Delete
        </Button>
      </Editable>
    </div>
  );
}
