import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { msg } from "../../analysis/wording/message.ts";
import type { ToolDetail } from "../../server/tools/tool-detail.ts";
import { useApi } from "../client/api.ts";
import { benchState, commandBench } from "../client/live.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { ConditionsForm } from "../components/conditions-form.tsx";
import { Editable } from "../components/fields.tsx";
import { UnsavedCuts } from "../components/packs.tsx";
import { LinePreview, SourceBadges, SourcePicker } from "../components/source.tsx";
import { RunSheetCard } from "../experiments/run-sheet-card.tsx";
import { BenchWarnings } from "../rig/bench-warnings.tsx";
import { CutSummary } from "../runs/cut-summary.tsx";
import { Controls, ReplayControls, SimulatorControls } from "./controls.tsx";
import { LivePlot } from "./live-plot.tsx";
import { ChannelValues, Readout } from "./readout.tsx";
import "./bench.css";

export default function BenchPage(): VNode {
  const state = benchState.value;
  const runBeforeReplay = useMemo(() => state?.lastRunId, [state?.source.name]);
  if (!state) return <Loading />;
  const { source, playback, failure, stream, conditions, rejectedLines, lastRunId, recording, rig } = state;
  // Under a replay, an earlier run's figures would pass for the replayed cut's.
  const isOtherCut = playback !== null && lastRunId === runBeforeReplay;
  const noted = conditions.notes?.slice(0, 120);
  return (
    <div class="columns with-side bench">
      <h1 class="unseen">{msg`Bench`}</h1>
      <div class="stack instrument">
        {failure && !state.unsaved.some(({ id }) => id === lastRunId) && <Banner tone="danger">{failure}</Banner>}
        {source.problem && (
          <Banner tone="danger">
            {source.problem} {source.kind === "serial" && <a href="/rig">{msg`Port settings`}</a>}
          </Banner>
        )}
        <BenchWarnings state={state} />
        {state.passedOver && (
          <Banner>
            {state.passedOver.text}{" "}
            <Button edits onClick={() => commandBench("POST", "/bench/passed-over")}>{msg`Keep it as a run`}</Button>
          </Banner>
        )}
        <UnsavedCuts cuts={state.unsaved} />
        <WearAlarm key={conditions.tool} tool={conditions.tool} lastRunId={lastRunId} />
        <Editable>
          <Card class="front-panel">
            <Readout state={state} />
            <Controls state={state} />
          </Card>
        </Editable>
        <LivePlot state={state} />
        {stream && stream.channels.length > 2 && <ChannelValues channels={state.channels} />}
        {lastRunId && !recording && !isOtherCut && <CutSummary key={state.unsaved.length} runId={lastRunId} />}
      </div>
      <div class="stack">
        <RunSheetCard />
        <Editable>
          <Card title={msg`Source`} actions={<SourceBadges state={state} />}>
            <SourcePicker state={state} />
            {source.kind === "simulator" && rig.port && (
              <Banner>{msg`The rig on ${rig.port.path} is not in use. Plug it in and choose it above to measure.`}</Banner>
            )}
            {source.kind === "simulator" && <SimulatorControls state={state} />}
            <ReplayControls state={state} />
          </Card>
          <Card title={msg`Conditions`}>
            <ConditionsForm
              foldsOperation
              conditions={conditions}
              onChange={(change) => commandBench("PATCH", "/bench/conditions", change)}
            />
            {noted && !playback && (
              <p class="soft">
                {recording ? msg`Noted for this run only: ${noted}` : msg`Noted for the next run only: ${noted}`}
              </p>
            )}
          </Card>
        </Editable>
      </div>
      {source.kind !== "replay" && (
        <details class="card drawer">
          <summary>{rejectedLines > 0 ? msg`Incoming lines, ${rejectedLines} rejected` : msg`Incoming lines`}</summary>
          <LinePreview state={state} />
        </details>
      )}
    </div>
  );
}

/** Shows nothing, and asks for nothing, unless a tool is named. It looks again after each run. */
function WearAlarm({ tool, lastRunId }: { tool?: string; lastRunId: string | null }): VNode | null {
  const path = tool ? `/tools/alarm?name=${encodeURIComponent(tool)}` : null;
  const { value } = useApi<Pick<ToolDetail, "id" | "alarm"> | null>(path, lastRunId);
  if (!value?.alarm) return null;
  return (
    <Banner tone="danger">
      {value.alarm.text} <a href={`/tools/${value.id}`}>{msg`Open its wear chart`}</a>
    </Banner>
  );
}
