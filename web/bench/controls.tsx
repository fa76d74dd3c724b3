import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { fixed } from "../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import { say } from "../client/language.ts";
import { benchState, commandBench, viewOnly } from "../client/live.ts";
import { Button } from "../components/button.tsx";
import { SelectField } from "../components/fields.tsx";
import { showError } from "../components/toasts.tsx";

export function Controls({ state: { recording, armed } }: { state: BenchState }): VNode {
  useBenchKeys();
  return (
    <div class={recording ? "controls recording" : "controls"}>
      <Button kind="primary" onClick={toggleRecording}>
        <span aria-hidden="true">{recording ? "■" : "●"}</span>
        {recording ? msg`Stop` : msg`Record`}
        <kbd>{msg`Space @@ the key`}</kbd>
      </Button>
      <Button pressed={armed} onClick={() => commandBench("PUT", "/bench/armed", { armed: !armed })}>
        {armed ? msg`Armed` : msg`Arm @@ the trigger`}
      </Button>
      <Button disabled={recording !== null} onClick={tare}>
        {msg`Tare @@ verb`} <kbd>T</kbd>
      </Button>
    </div>
  );
}

const TEXT_FIELDS = 'textarea, input:not([inputmode="decimal"], [type="range"])';

const toggleRecording = (): Promise<void> =>
  commandBench("POST", benchState.value?.recording ? "/bench/stop" : "/bench/record");
const tare = (): Promise<void> => commandBench("POST", "/bench/tare");

function actionOf({ code }: KeyboardEvent, target: Element): (() => Promise<void>) | null {
  if (code === "Space" && !target.matches(`button, summary, ${TEXT_FIELDS}`)) return toggleRecording;
  // By position, so that T also works on a Cyrillic keyboard.
  return code === "KeyT" && !target.matches("input, textarea, select") ? tare : null;
}

function onKey(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  const act = actionOf(event, target);
  if (!act || event.ctrlKey || event.metaKey || event.altKey || viewOnly.value) return;
  event.preventDefault();
  // Leaving a field sends what was typed in it, so that the run has it.
  if (target.matches("input, select")) target.blur();
  if (!event.repeat) act().catch(showError);
}

/** Space records and T tares. A clicked button or a finished field gives up the focus, lest it take the next Space. */
function useBenchKeys(): void {
  useEffect(() => {
    const listening = new AbortController();
    const release = ({ target }: Event, selector: string): void =>
      (target as Element).closest<HTMLElement>(selector)?.blur();
    addEventListener("keydown", onKey, listening);
    addEventListener("click", (event) => event.detail > 0 && release(event, "button, summary"), listening);
    addEventListener("change", (event) => release(event, TEXT_FIELDS), listening);
    return () => listening.abort();
  }, []);
}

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
