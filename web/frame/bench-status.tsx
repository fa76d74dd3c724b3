import type { VNode } from "preact";
import { fixed } from "../../analysis/quantities/numbers.ts";
import { benchState, connectionLost, viewOnly } from "../client/live.ts";
import { routeParts } from "../client/router.ts";
import { Banner } from "../components/banner.tsx";

/** What the bench is doing, on every page. */
export function BenchStatus(): VNode {
  const state = connectionLost.value ? null : benchState.value;
  const troubled = state && (state.source.problem || state.stalled || state.failure);
  return (
    <div class="row bench-status">
      {viewOnly.value && <span class="badge">View only</span>}
      {troubled && routeParts().length > 0 && (
        <a class="badge danger" href="/">
          Check the bench
        </a>
      )}
      {state?.recording ? (
        <span class="badge danger">● Recording {fixed(state.recording.durationS, 0)} s</span>
      ) : (
        state?.armed && <span class="badge info">Armed</span>
      )}
      {state && (
        <span class="soft workspace" title={`Workspace: ${state.workspace}`}>
          <span class="unseen">Workspace: </span>
          <bdi>{state.workspace}</bdi>
        </span>
      )}
    </div>
  );
}

export function ConnectionNotice(): VNode | null {
  if (!connectionLost.value) return null;
  return (
    <Banner tone="danger">
      The connection to dietorque is lost, so nothing here is current. If dietorque is still running, so is any
      recording, and this page will catch up by itself. If it was started again, another computer needs its new link.
    </Banner>
  );
}
