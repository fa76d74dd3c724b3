import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Cut } from "../../analysis/cut/model/cut.ts";
import { byHandNote } from "../../analysis/cut/model/figures.ts";
import { READ_AS } from "../../analysis/cut/model/reading.ts";
import { OPERATIONS } from "../../analysis/cut/operations/operations.ts";
import { shownCut } from "../../analysis/display/cut/shown-in.ts";
import { distinctNotices, type Notice } from "../../analysis/quantities/notice.ts";
import { fixed } from "../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { CutPlace } from "../../server/experiments/run-places.ts";
import type { RunFlag } from "../../server/runs/run-flags.ts";
import { useApi } from "../client/api.ts";
import { say } from "../client/language.ts";
import { commandBench } from "../client/live.ts";
import { navigate, setInAddress } from "../client/router.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Sections } from "../components/blocks.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { Editable, SelectField } from "../components/fields.tsx";
import { PageHead } from "../components/page-head.tsx";
import { ReportButtons } from "../components/report-buttons.tsx";
import { Symbols } from "../components/symbols.tsx";
import { CutFigures, FlagBadges, spanAround } from "./cut-figures.tsx";
import { InspectionCard } from "./inspection-card.tsx";
import { UNUSED_LABELS } from "./list/listed-cuts.ts";
import { deleteRuns } from "./list/trash.tsx";
import { RunPlot } from "./run-plot.tsx";
import { RunSettingsCards } from "./run-settings.tsx";
import { type RunProps, useRun } from "./use-run.ts";
import { zoomWithin } from "./zoom.tsx";

const editButton = (text: Words, act: () => Promise<void>, kind?: "quiet" | "danger"): VNode => (
  <Button key={say(text)} edits kind={kind} onClick={act}>
    <Symbols text={text} />
  </Button>
);

export function RunView({ id }: { id: string }): VNode {
  const { props, error, isStale } = useRun(id);
  // Drawing the results' charts again at each zoom would make zooming slow.
  const sections = useMemo(() => props && <Sections sections={props.detail.sections} />, [props?.detail]);
  if (!props) {
    return (
      <>
        <PageHead under={[msg`Runs`, "/runs"]} title={id} />
        <Loading error={error} label={msg`Analysing the run`} />
      </>
    );
  }

  const { detail, edit, declare } = props;
  const { run, flags, analysis, cutIndex } = detail;
  const { results: cuts, startS, durationS } = analysis;
  const zoom = zoomWithin([startS, startS + (durationS || 1)]);
  const shown = cuts.at(cutIndex);
  function showCut(index: number): void {
    setInAddress("cut", String(index + 1));
    zoom.show(spanAround(cuts[index]));
  }
  const cutOptions = cuts.map(({ fromS, byHand }, value) => {
    const place = msg`${value + 1} of ${cuts.length}, at ${fixed(fromS, 0)} s`;
    return { value, label: byHand ? msg`${place}, read by hand` : place };
  });
  const strikeButton = shown && editButton(msg`Strike out this cut`, () => strike(edit, shown, true), "quiet");
  const remedies: Record<string, VNode | false> = {
    "no-cut": !run.isWhole && editButton(msg`Take all of it as one cut`, () => edit({ isWhole: true })),
    "zero-hidden": editButton(msg`The gauge holds its zero`, () => declare({ holdsZero: true })),
  };
  // The badge says enough, and leaves the plot on the first screen.
  const notices: (Notice & Partial<RunFlag>)[] = [
    ...flags.filter(({ code }) => code !== "simulated"),
    ...distinctNotices([...run.warnings, ...analysis.warnings]),
  ];
  async function replay(): Promise<void> {
    await commandBench("POST", "/bench/source", { kind: "replay", run: id });
    navigate("/");
  }
  async function remove(): Promise<void> {
    if (await deleteRuns([id])) navigate("/runs");
  }
  return (
    <>
      <PageHead
        under={[msg`Runs`, "/runs"]}
        title={run.name || id}
        badges={<FlagBadges flags={flags} />}
        class="run-head"
      >
        {editButton(msg`Replay`, replay)}
        <ReportButtons path={`/runs/${id}/export`} label={msg`Samples`} formats={["csv", "xlsx"]} />
        <ReportButtons path={`/runs/${id}/report`} />
        {editButton(msg`Delete`, remove, "danger")}
      </PageHead>
      <RunUses {...props} />
      <Card>
        {shown && (
          <div class={isStale ? "row cut-head stale" : "row cut-head"}>
            <CutFigures result={shown} channel={run.channels[0]} />
            {isStale && <span role="status">{msg`Analysing…`}</span>}
            {cuts.length > 1 && (
              <SelectField label={msg`Cut`} value={cutIndex} options={cutOptions} onChange={showCut} />
            )}
            {cuts.length > 1 && strikeButton}
          </div>
        )}
        <Corrections {...props} />
        {notices.map(({ code, tone, text }) => (
          <Banner key={say(text)} tone={tone}>
            <Symbols text={text} /> {remedies[code]}
          </Banner>
        ))}
        {analysis.samples > 0 && <RunPlot {...props} zoom={zoom} />}
      </Card>
      <div class="split">
        <Editable>
          <RunSettingsCards {...props} />
        </Editable>
        <div class="stack">
          {sections}
          {shown && OPERATIONS[shown.operation].makesThread && run.conditions.tool && (
            <InspectionCard run={id} cut={shown.span} />
          )}
          {cuts.length === 1 && <div class="row">{strikeButton}</div>}
        </div>
      </div>
    </>
  );
}

/** A run's tool, and the experiments' rows in which its cuts stand or stood. */
function RunUses({ detail: { run, analysis } }: RunProps): VNode | null {
  const places = useApi<CutPlace[]>(`/runs/${run.id}/places`, analysis.results.length).value ?? [];
  const { tool, toolId = tool } = run.conditions;
  if (places.length === 0 && !tool) return null;
  return (
    <div class="row plot-tools">
      {tool && <span>{msg`Tool: ${<a href={`/tools/${encodeURIComponent(toolId ?? "")}`}>{tool}</a>}`}</span>}
      {places.map(({ experiment, name, row, cut, state, reason }) => (
        <span>
          {cut >= 0 && analysis.results.length > 1 ? msg`Cut ${cut + 1}` : msg`Experiment`}:{" "}
          {msg`${<a href={`/experiments/${experiment}`}>{name}</a>}, row ${row}`}{" "}
          {state !== "fills" && <span class="badge warning">{UNUSED_LABELS[state]}</span>} {reason}
        </span>
      ))}
    </div>
  );
}

/** The cuts after it get other numbers, so the page goes back to the first. */
async function strike(edit: RunProps["edit"], { span }: Cut, isStruck: boolean): Promise<void> {
  await edit({ strike: { cut: span, isStruck } });
  for (const key of ["cut", "zoom"]) setInAddress(key, null);
}

/** Says what was done by hand to the run and to the cut on show, each with the way to take it back. */
function Corrections({ detail: { run, analysis, cutIndex }, edit }: RunProps): VNode {
  const undo = (text: Words, act: () => Promise<void>): VNode => editButton(text, act, "quiet");
  const row = (text: Words | null, ...rest: ComponentChildren[]): VNode => (
    <div class="row">
      <span class="badge info">{text}</span>
      {rest}
    </div>
  );
  function ofCut(result: Cut): VNode {
    const { span: cut, isMoved, readings } = result;
    return row(
      byHandNote(shownCut(result, run.channels[0])),
      isMoved && <span class="soft">{msg`Stages moved by hand`}</span>,
      isMoved && undo(msg`Find the stages automatically`, () => edit({ stageCorrection: { cut, boundariesS: null } })),
      readings.map(({ as }) =>
        undo(msg`Undo ${READ_AS[as]}`, () => edit({ reading: { cut, as, zeroS: null, levelS: null } })),
      ),
    );
  }
  const shown = analysis.results.at(cutIndex);
  const inParts = undo(msg`Find its cuts automatically`, () => edit({ isWhole: false }));
  return (
    <>
      {shown?.byHand && ofCut(shown)}
      {analysis.struck.map((cut) =>
        row(
          msg`Struck out: the load from ${fixed(cut.fromS, 1)} to ${fixed(cut.toS, 1)} s`,
          undo(msg`Put it back`, () => strike(edit, cut, false)),
        ),
      )}
      {run.isWhole && row(msg`Taken whole, and measured from zero`, inParts)}
    </>
  );
}
