import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { msg } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import { benchState, commandBench, viewOnly } from "../client/live.ts";
import { Button } from "../components/button.tsx";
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
