import { computed } from "@preact/signals";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type CalibrationFit, fitCalibration } from "../../../analysis/calibration/fit-calibration.ts";
import type { Weighing } from "../../../analysis/calibration/weighing.ts";
import { calibrationCharts, calibrationSections } from "../../../analysis/display/calibration/sections.ts";
import { type Attempt, attempt } from "../../../analysis/quantities/input-error.ts";
import { msg } from "../../../analysis/wording/message.ts";
import { say } from "../../client/language.ts";
import { benchState } from "../../client/live.ts";
import { route } from "../../client/router.ts";
import { Loading } from "../../components/banner.tsx";
import { Blocks } from "../../components/blocks.tsx";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { ChartView } from "../../components/chart-view.tsx";
import { PageHead } from "../../components/page-head.tsx";
import { showToast } from "../../components/toasts.tsx";
import { changeDraft, draft, weighingOf, weighingSteps } from "./draft.ts";
import { NextStep } from "./next-step.tsx";
import { SavedCalibration, saveWeighing } from "./saved-calibration.tsx";
import { StepsTable } from "./steps-table.tsx";
import { TableCalibration } from "./table-calibration.tsx";
import { WeighingForm } from "./weighing-form.tsx";

const isConnected = computed(() => benchState.value !== null);

/** /rig/calibrate is the guided weighing, ?from=table one from a table, and ?id=… one that was saved. */
export function CalibratePage(): VNode {
  const id = route.value.searchParams.get("id");
  if (id) return <SavedCalibration id={id} />;
  if (!isConnected.value) return <Loading />;
  return route.value.searchParams.get("from") === "table" ? <TableCalibration /> : <GuidedWeighing />;
}

/** The line so far, or why there is none. */
function lineThrough({ points, gives }: Weighing): Attempt<CalibrationFit> {
  return points.length < 2 ? {} : attempt(() => fitCalibration(points, gives));
}

const save = (): Promise<void> =>
  saveWeighing(weighingOf(draft.value), () => changeDraft({ readings: {}, source: null, notes: "" }));

function GuidedWeighing(): VNode {
  const [chosen, setChosen] = useState<string>();
  const { readings, source } = draft.value;
  const steps = weighingSteps(draft.value);
  const step = steps.find(({ key }) => key === chosen) ?? steps.find(({ reading }) => !reading);
  const { value: fit, refusal } = useMemo(() => lineThrough(weighingOf(draft.value)), [draft.value]);
  const saveButton = (
    <Button kind={step ? undefined : "primary"} edits disabled={!fit} onClick={save}>
      {source?.simulated ? msg`Save` : msg`Save and use`}
    </Button>
  );

  function startOver(): void {
    changeDraft({ readings: {}, source: null });
    setChosen(undefined);
    showToast({ text: msg`The readings were cleared.`, undo: async () => changeDraft({ readings, source }) });
  }

  return (
    <>
      <PageHead under={[msg`Rig`, "/rig"]} title={msg`Calibrate with weights`} simulated={source?.simulated}>
        <Button onClick={startOver} disabled={!source}>{msg`Start over`}</Button>
        {step && saveButton}
      </PageHead>
      <div class="split">
        <WeighingForm />
        <div class="stack">
          <NextStep steps={steps} step={step} onCaptured={() => setChosen(undefined)} finish={saveButton} />
          <div class="columns">
            <StepsTable steps={steps} current={step} fit={fit} onChoose={setChosen} />
            <Card>
              {fit ? (
                calibrationCharts(fit).map((chart) => (
                  <ChartView key={say(chart.title)} chart={{ ...chart, heightPx: 170 }} />
                ))
              ) : (
                <p class="empty">{refusal?.text ?? msg`The line and its residuals appear after the second reading.`}</p>
              )}
            </Card>
          </div>
          {fit && (
            <Card title={msg`Result`}>
              <Blocks blocks={calibrationSections(fit)[0].blocks} />
            </Card>
          )}
        </div>
      </div>
    </>
  );
}
