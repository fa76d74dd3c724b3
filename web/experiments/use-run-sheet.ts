import { computed, signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { RunSheetState } from "../../server/experiments/run-sheet.ts";
import { api, type Loaded, useApi, workspaceChanges } from "../client/api.ts";
import { benchState } from "../client/live.ts";

/** Another viewer may change an experiment at any time. */
const REFRESH_MS = 2500;

/** Null until the server has first answered. */
export const runSheet = signal<RunSheetState | null>(null);

/** Apart from the bench's whole state, which changes many times a second. */
export const isRecording = computed(() => Boolean(benchState.value?.recording));
export const onSimulator = computed(() => benchState.value?.source.kind === "simulator");
const lastRunId = computed(() => benchState.value?.lastRunId);

export async function refreshRunSheet(): Promise<void> {
  // A lost connection is shown by the shell.
  const state = await api<RunSheetState>("GET", "/run-sheet").catch(() => runSheet.value);
  if (JSON.stringify(state) !== JSON.stringify(runSheet.value)) runSheet.value = state;
}

/** Keeps `runSheet` up to date while the component is shown. */
export function useRunSheet(): RunSheetState | null {
  useEffect(() => {
    refreshRunSheet();
    const timer = setInterval(refreshRunSheet, REFRESH_MS);
    return () => clearInterval(timer);
  }, [lastRunId.value, isRecording.value]);
  return runSheet.value;
}

/** Loads a route under /experiments, and again whenever an experiment has changed. */
export function useExperiments<Value>(path: string | null): Loaded<Value> {
  const state = runSheet.value;
  return useApi<Value>(state && path !== null ? `/experiments${path}` : null, state?.revision, workspaceChanges.value);
}

export async function activate(experiment: string | null, row: number | null = null): Promise<void> {
  runSheet.value = await api("PUT", "/run-sheet", { experiment, row });
}

export async function setSimulating(simulating: boolean): Promise<void> {
  runSheet.value = await api("PUT", "/run-sheet/simulating", { simulating });
}
