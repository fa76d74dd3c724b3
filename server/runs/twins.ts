import { groupedBy } from "../../analysis/quantities/grouped.ts";
import { listed, msg } from "../../analysis/wording/message.ts";
import { Fingerprint } from "../../daq/samples/sample-digest.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { cached, sampleFileStamp } from "./run-cache.ts";
import type { RunFlag } from "./run-flags.ts";
import { byCuttingOrder, type Run } from "./run-schema.ts";
import { readRunTrace, runs } from "./runs.ts";

const MOST_NAMED = 4;

/**
 * Twins are runs with the very same readings: a copied folder, a file imported twice, a replay recorded again. For each
 * run that has any among these, the ids of the others, oldest first.
 */
export async function twinsAmong(workspace: Workspace, among: Stored<Run>[]): Promise<Map<string, string[]>> {
  const ended = [...new Map(among.map((run) => [run.id, run])).values()].filter(({ status }) => status !== "recording");
  const ofOneLength = new Set(groupedBy(ended, ({ samples }) => samples).flatMap((all) => (all.length > 1 ? all : [])));
  const known: { id: string; fingerprint: string }[] = [];
  for (const run of ended.sort(byCuttingOrder)) {
    const mayHaveTwin = run.samples === null || ofOneLength.has(run);
    const fingerprint = run.fingerprint === undefined && mayHaveTwin ? await compute(workspace, run) : run.fingerprint;
    if (fingerprint) known.push({ id: run.id, fingerprint });
  }
  const groups = groupedBy(known, ({ fingerprint }) => fingerprint).map((group) => group.map(({ id }) => id));
  const twins = groups.filter((group) => group.length > 1);
  return new Map(twins.flatMap((group) => group.map((id) => [id, group.filter((other) => other !== id)] as const)));
}

/** The ids of a run's twins in the whole workspace. */
export async function twinsOf(workspace: Workspace, run: Stored<Run>): Promise<string[]> {
  const alike = (await runs.list(workspace)).items.filter(({ samples }) => !samples || samples === run.samples);
  return (await twinsAmong(workspace, [...alike, run])).get(run.id) ?? [];
}

/** None, or one. */
export function twinFlags(twins: string[] = []): RunFlag[] {
  if (twins.length === 0) return [];
  const text = msg`The very same samples are also stored as ${listed(twins, MOST_NAMED)}. This is a duplicate of one cut, and no repeat of it.`;
  return [{ code: "twin", text, label: msg`Twin`, tone: "warning" }];
}

/** For a run that ended without one. Null also where the samples cannot be read, which the run itself reports. */
async function compute(workspace: Workspace, run: Stored<Run>): Promise<string | null> {
  try {
    const entry = { id: run.id, part: "fingerprint", key: await sampleFileStamp(workspace, run.id) } as const;
    const make = async () => ({
      fingerprint: new Fingerprint().add((await readRunTrace(workspace, run)).columns[0]).value,
    });
    return (await cached(workspace, entry, make)).fingerprint;
  } catch {
    return null;
  }
}
