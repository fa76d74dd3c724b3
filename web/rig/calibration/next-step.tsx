import type { VNode } from "preact";
import { fixed, significant } from "../../../analysis/quantities/numbers.ts";
import { loadIn } from "../../../analysis/quantities/units.ts";
import { lineOf } from "../../../analysis/signal/channel.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import type { BenchState } from "../../../server/bench/bench-state.ts";
import type { SteadyReading } from "../../../server/bench/steady-reading.ts";
import { api } from "../../client/api.ts";
import { benchState, live } from "../../client/live.ts";
import { Banner, Loading } from "../../components/banner.tsx";
import { Button } from "../../components/button.tsx";
import { Card, Stat } from "../../components/card.tsx";
import { armOf, changeDraft, chosenChannel, type Draft, draft, type WeighingStep } from "./draft.ts";

interface NextStepProps {
  steps: WeighingStep[];
  /** Undefined once every step has its reading. */
  step: WeighingStep | undefined;
  onCaptured: () => void;
  /** The button that takes the capture button's place, and so its focus, after the last step. */
  finish: VNode;
}

function instructionFor({ changeKg, massKg, reading }: WeighingStep): Words {
  const isSensor = armOf(draft.value) === null;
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

export function NextStep({ steps, step, onCaptured, finish }: NextStepProps): VNode {
  const bench = benchState.value;
  if (!bench) return <Loading label={msg`Connecting`} />;
  const obstacle = obstacleTo(bench, draft.value.source);
  const { index, channel } = chosenChannel();
  const { unit } = lineOf(bench.channels[index]);
  const value = index === 0 ? bench.value : live.history?.points.columns[index + 1]?.at(-1);

  return (
    <Card>
      <div class="page-head">
        <div aria-live="polite">
          {step ? (
            <Stat label={msg`Step ${steps.indexOf(step) + 1} of ${steps.length}`} value={instructionFor(step)} />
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
              onClick={() => capture(step, bench).then(onCaptured)}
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
function obstacleTo({ source, recording, armed }: BenchState, earlier: Draft["source"]): Words | null {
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
