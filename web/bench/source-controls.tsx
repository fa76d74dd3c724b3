import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { fixed } from "../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import { say } from "../client/language.ts";
import { commandBench } from "../client/live.ts";
import { Button } from "../components/button.tsx";
import { SelectField } from "../components/fields.tsx";
import { showError } from "../components/toasts.tsx";

function speedField(label: Words, speeds: number[], value: number, onChange: (speed: number) => unknown): VNode {
  const options = speeds.map((speed) => ({ value: speed, label: msg`${speed}× speed` }));
  return <SelectField label={label} hideLabel value={value} options={options} onChange={onChange} />;
}

const REPLAY_SPEEDS = [0.25, 0.5, 1, 2, 5, 10, 25, 100];
const simulatorSpeed = signal(5);

export function SimulatorControls({ state }: { state: BenchState }): VNode {
  const simulate = (): Promise<void> => commandBench("POST", "/bench/simulate-cut", { speed: simulatorSpeed.value });
  return (
    <div class="source-controls">
      <Button kind="primary" disabled={state.simulating} onClick={simulate}>{msg`Simulate a cut`}</Button>
      {speedField(msg`Simulation speed`, [1, 5, 20, 100], simulatorSpeed.value, (to) => (simulatorSpeed.value = to))}
    </div>
  );
}

export function ReplayControls({ state }: { state: BenchState }): VNode | null {
  const [draggedS, setDraggedS] = useState<number>();
  if (!state.playback) return null;
  const { positionS, durationS, speed, paused } = state.playback;
  const change = (body: object): Promise<void> => commandBench("PATCH", "/bench/playback", body);
  const ended = state.source.state === "ended";
  return (
    <>
      <div class="source-controls">
        <Button onClick={() => change(ended ? { positionS: 0, paused: false } : { paused: !paused })}>
          {ended ? msg`Play again` : paused ? msg`Play` : msg`Pause`}
        </Button>
        {speedField(msg`Replay speed`, REPLAY_SPEEDS, speed, (to) => change({ speed: to }))}
      </div>
      <div class="source-controls">
        <input
          type="range"
          aria-label={say(msg`Position`)}
          max={durationS}
          step="any"
          value={draggedS ?? positionS}
          disabled={state.recording !== null}
          onInput={(event) => setDraggedS(event.currentTarget.valueAsNumber)}
          onChange={(event) =>
            change({ positionS: event.currentTarget.valueAsNumber })
              .catch(showError)
              .finally(() => setDraggedS(undefined))
          }
        />
        <span class="soft">{msg`${fixed(draggedS ?? positionS, 1)} of ${fixed(durationS, 1)} s`}</span>
      </div>
    </>
  );
}
