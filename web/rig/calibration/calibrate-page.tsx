import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type CalibrationFit, fitCalibration } from "../../../analysis/calibration/fit-calibration.ts";
import type { WeighingPoint } from "../../../analysis/calibration/weighing.ts";
import { calibrationCharts, calibrationSections } from "../../../analysis/display/calibration/sections.ts";
import { messageOf } from "../../../analysis/quantities/input-error.ts";
import type { StoredCalibration } from "../../../server/calibration/calibrations.ts";
import { api } from "../../client/api.ts";
import { commandBench, viewOnly } from "../../client/live.ts";
import { navigate, route } from "../../client/router.ts";
import { SimulatedBadge } from "../../components/banner.tsx";
import { Blocks } from "../../components/blocks.tsx";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { ChartView } from "../../components/chart-view.tsx";
import { showToast } from "../../components/toasts.tsx";
import { changeDraft, draft, weighingOf, weighingSteps } from "./draft.ts";
import { NextStep } from "./next-step.tsx";
import { SavedCalibration } from "./saved-calibration.tsx";
import { StepsTable } from "./steps-table.tsx";
import { WeighingForm } from "./weighing-form.tsx";

/** /rig/calibrate is the guided weighing, and /rig/calibrate?id=… one that was saved. */
export function CalibratePage(): VNode {
  const id = route.value.searchParams.get("id");
  return id ? <SavedCalibration id={id} /> : <GuidedWeighing />;
}

/** The line so far, or why there is none. */
function lineThrough(points: WeighingPoint[]): CalibrationFit | string {
  try {
    return points.length < 2 ? "The line and its residuals appear after the second reading." : fitCalibration(points);
  } catch (error) {
    return messageOf(error);
  }
}

async function save(): Promise<void> {
  const { id, simulated } = await api<StoredCalibration>("POST", "/calibrations", weighingOf(draft.value));
  changeDraft({ readings: {}, source: null, notes: "" });
  navigate(`/rig/calibrate?id=${id}`);
  if (simulated) return;
  await commandBench("PUT", "/rig/calibration", { id });
  showToast({ text: "The rig is calibrated. Take the arm off, and press T on the Bench to tare." });
}

function GuidedWeighing(): VNode {
  const [chosen, setChosen] = useState<string>();
  const { readings, source } = draft.value;
  const steps = weighingSteps(draft.value);
  const step = steps.find(({ key }) => key === chosen) ?? steps.find(({ reading }) => !reading);
  const line = useMemo(() => lineThrough(weighingOf(draft.value).points), [draft.value]);
  const fit = typeof line === "string" ? null : line;

  const saveLabel = source?.simulated ? "Save" : "Save and use";

  function startOver(): void {
    changeDraft({ readings: {}, source: null });
    setChosen(undefined);
    showToast({ text: "The readings were cleared.", undo: async () => changeDraft({ readings, source }) });
  }

  return (
    <>
      <div class="page-head">
        <div class="row">
          <h1>
            <a href="/rig">Rig</a> / Calibrate with weights
          </h1>
          {source?.simulated && <SimulatedBadge />}
        </div>
        <div class="row">
          <Button onClick={startOver} disabled={!source}>
            Start over
          </Button>
          {step && (
            <Button onClick={save} disabled={!fit || viewOnly.value}>
              {saveLabel}
            </Button>
          )}
        </div>
      </div>
      <div class="split">
        <WeighingForm />
        <div class="stack">
          <NextStep
            steps={steps}
            step={step}
            onCaptured={() => setChosen(undefined)}
            finish={
              <Button kind="primary" disabled={!fit || viewOnly.value} onClick={save}>
                {saveLabel}
              </Button>
            }
          />
          <div class="columns">
            <StepsTable steps={steps} current={step} fit={fit} onChoose={setChosen} />
            <Card>
              {fit ? (
                calibrationCharts(fit).map((chart) => (
                  <ChartView key={chart.title} chart={{ ...chart, heightPx: 170 }} />
                ))
              ) : (
                <p class="empty">{String(line)}</p>
              )}
            </Card>
          </div>
          {fit && (
            <Card title="Result">
              <Blocks blocks={calibrationSections(fit)[0].blocks} />
            </Card>
          )}
        </div>
      </div>
    </>
  );
}
