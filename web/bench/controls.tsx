import type { VNode } from "preact";
import type { BenchState } from "../../server/bench/bench-state.ts";
import { commandBench } from "../client/live.ts";
import { Button } from "../components/button.tsx";
import { tare, toggleRecording, useBenchKeys } from "./keys.ts";

export function Controls({ state: { recording, armed } }: { state: BenchState }): VNode {
  useBenchKeys();
  return (
    <div class={recording ? "controls recording" : "controls"}>
      <Button kind="primary" onClick={toggleRecording}>
        <span aria-hidden="true">{recording ? "■" : "●"}</span>
        {recording ? "Stop" : "Record"}
        <kbd>Space</kbd>
      </Button>
      <Button pressed={armed} onClick={() => commandBench("PUT", "/bench/armed", { armed: !armed })}>
        {armed ? "Armed" : "Arm"}
      </Button>
      <Button disabled={recording !== null} onClick={tare}>
        Tare <kbd>T</kbd>
      </Button>
    </div>
  );
}
