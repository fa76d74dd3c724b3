import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type CalibrationFit, fitCalibration } from "../../../analysis/calibration/fit-calibration.ts";
import type { Weighing } from "../../../analysis/calibration/weighing.ts";
import {
  calibrationCharts,
  calibrationSections,
  readingDecimals,
} from "../../../analysis/display/calibration/sections.ts";
import { type Attempt, attempt } from "../../../analysis/quantities/input-error.ts";
import { LOAD_UNITS, loadIn } from "../../../analysis/quantities/units.ts";
import { fixed, labelWithUnit, significant } from "../../../analysis/quantities/wording.ts";
import { lineOf, loadName } from "../../../analysis/signal/channel.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import type { BenchState } from "../../../server/bench/bench-state.ts";
import type { SteadyReading } from "../../../server/bench/steady-reading.ts";
import { api } from "../../client/api.ts";
import { say } from "../../client/language.ts";
import { benchState, live } from "../../client/live.ts";
import { Banner, Loading } from "../../components/banner.tsx";
import { Blocks } from "../../components/blocks.tsx";
import { Button } from "../../components/button.tsx";
import { Card, Stat } from "../../components/card.tsx";
import { ChartView } from "../../components/chart-view.tsx";
import { PageHead } from "../../components/page-head.tsx";
import { Table } from "../../components/table.tsx";
import { showToast } from "../../components/toasts.tsx";
import { changeDraft, chosenChannel, draft, type WeighingStep, weighingOf, weighingSteps } from "./draft.ts";
import { saveWeighing } from "./saved-calibration.tsx";
import { WeighingForm } from "./weighing-form.tsx";
import "./guided-weighing.css";

interface Progress extends Pick<Weighing, "gives"> {
  steps: WeighingStep[];
  /** Undefined once every step has its reading. */
  step: WeighingStep | undefined;
  /** The step to take again; with none, the first that lacks its reading. */
  choose: (key: string | undefined) => void;
}

/** The line so far, or why there is none. */
function lineThrough({ points, gives }: Weighing): Attempt<CalibrationFit> {
  return points.length < 2 ? {} : attempt(() => fitCalibration(points, gives));
}

const save = (): Promise<void> =>
  saveWeighing(weighingOf(draft.value), () => changeDraft({ readings: {}, source: null, notes: "" }));

export function GuidedWeighing(): VNode {
  const [chosen, setChosen] = useState<string>();
  const { readings, source } = draft.value;
  const steps = weighingSteps(draft.value);
  const step = steps.find(({ key }) => key === chosen) ?? steps.find(({ reading }) => !reading);
  const weighing = weighingOf(draft.value);
  const progress = { gives: weighing.gives, steps, step, choose: setChosen };
  const { value: fit, refusal } = useMemo(() => lineThrough(weighing), [draft.value]);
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
          <NextStep {...progress} finish={saveButton} />
          <div class="columns">
            <StepsTable {...progress} fit={fit} />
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

function instructionFor({ changeKg, massKg, reading }: WeighingStep, gives: Weighing["gives"]): Words {
  const isSensor = gives === "force";
  if (changeKg === 0) return isSensor ? msg`Leave the sensor bare` : msg`Leave the arm bare`;
  if (changeKg > 0)
    return reading ? msg`Go up to ${massKg} kg in all again` : msg`Hang ${changeKg} kg, to make ${massKg} kg in all`;
  if (massKg > 0)
    return reading
      ? msg`Go down to ${massKg} kg in all again`
      : msg`Take off ${-changeKg} kg, to leave ${massKg} kg in all`;
  if (reading) return isSensor ? msg`Go down to the bare sensor again` : msg`Go down to the bare arm again`;
  return isSensor
    ? msg`Take off ${-changeKg} kg, to leave the bare sensor`
    : msg`Take off ${-changeKg} kg, to leave the bare arm`;
}

/** `finish` takes the place of the button that captures, and so its focus, after the last step. */
function NextStep({ gives, steps, step, choose, finish }: Progress & { finish: VNode }): VNode {
  const bench = benchState.value;
  if (!bench) return <Loading label={msg`Connecting`} />;
  const obstacle = obstacleTo(bench);
  const { index, channel } = chosenChannel();
  const { unit } = lineOf(bench.channels[index]);
  const value = index === 0 ? bench.value : live.history?.points.columns[index + 1]?.at(-1);

  return (
    <Card>
      <div class="page-head">
        <div aria-live="polite">
          {step ? (
            <Stat label={msg`Step ${steps.indexOf(step) + 1} of ${steps.length}`} value={instructionFor(step, gives)} />
          ) : (
            <Stat label={msg`Every step has its reading`} value={msg`Check the residuals, then save`} />
          )}
        </div>
        <div class="stats">
          <Stat
            label={bench.channels.length > 1 ? msg`${channel.name} now` : msg`Reading now`}
            value={loadIn(unit) ? fixed(value, 2) : significant(value)}
            unit={unit ?? msg`raw`}
          />
          {step ? (
            <Button
              kind="primary"
              edits
              disabled={obstacle !== null}
              onClick={() => capture(step, bench).then(() => choose(undefined))}
            >{msg`Capture reading`}</Button>
          ) : (
            finish
          )}
        </div>
      </div>
      {obstacle && <Banner>{obstacle}</Banner>}
      {!obstacle && bench.source.kind === "simulator" && (
        <Banner tone="info">{msg`The source is the simulator, so each capture hangs a simulated weight. The result is marked as simulated, and cannot become the rig's calibration.`}</Banner>
      )}
    </Card>
  );
}

/** Why no reading can be captured now, if none can. */
function obstacleTo({ source, recording, armed }: BenchState): Words | null {
  const earlier = draft.value.source;
  if (source.kind === "replay") return msg`A replay cannot be calibrated. Connect the rig on the Rig page.`;
  if (recording) return msg`A run is being recorded. Stop it on the Bench page first.`;
  if (armed) return msg`The trigger is armed, and a weight would start a run. Disarm it on the Bench page first.`;
  if (!earlier || earlier.simulated === source.simulated) return null;
  return earlier.simulated
    ? msg`The readings so far are simulated, and the source now is not. Start over, or go back to ${earlier.name}.`
    : msg`The readings so far are real, and the source now is not. Start over, or go back to ${earlier.name}.`;
}

/** Takes a step's reading. The simulator is given the step's weight for as long as that takes. */
async function capture({ key, load }: WeighingStep, { source }: BenchState): Promise<void> {
  const hang = async (loadNm: number): Promise<unknown> =>
    source.kind === "simulator" && api("PUT", "/bench/simulated-load", { torqueNm: loadNm });
  await hang(load);
  try {
    const path = `/bench/capture?channel=${chosenChannel().index}`;
    const { raw, steady, simulated } = await api<SteadyReading>("POST", path);
    changeDraft({
      readings: { ...draft.value.readings, [key]: { raw, steady } },
      source: { name: source.name, simulated: simulated || draft.value.source?.simulated === true },
    });
  } finally {
    await hang(0);
  }
}

function StepsTable({ gives, steps, step: current, choose, fit }: Progress & { fit?: CalibrationFit }): VNode {
  const taken = steps.filter(({ reading }) => reading);
  const decimals = readingDecimals(taken.flatMap(({ reading }) => reading?.raw ?? []));
  const unit = LOAD_UNITS[gives];
  const [load, residual] = [loadName(unit), msg`Residual`].map((label) => labelWithUnit(label, unit));
  const headings = [msg`Step`, msg`Mass, kg`, load, msg`Reading`, residual, msg`To do`];
  const rows = steps.map((step, index) => [
    `${index + 1}\u00a0${step.changeKg < 0 ? "↓" : "↑"}`,
    fixed(step.massKg, 3),
    fixed(step.load, 3),
    <>
      {fixed(step.reading?.raw, decimals)}
      {step.reading?.steady === false && <div class="badge warning">{msg`unsteady`}</div>}
    </>,
    fixed(fit?.points[taken.indexOf(step)]?.residual, 3),
    step === current ? (
      <span class="badge info" aria-current="step">{msg`Next @@ step`}</span>
    ) : (
      step.reading && (
        <Button kind="quiet" label={msg`Redo step ${index + 1}`} onClick={() => choose(step.key)}>{msg`Redo`}</Button>
      )
    ),
  ]);
  return (
    <Card title={msg`Readings`} class="weighing-steps">
      <Table columns={headings.map((heading, index) => ({ heading, numeric: index > 0 }))} rows={rows} />
    </Card>
  );
}
