import { join, relative, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { listed, msg } from "../../analysis/wording/message.ts";
import { isPublished } from "../experiments/examples.ts";
import { experiments } from "../experiments/experiments.ts";
import { cutRowsOf, readSheet } from "../experiments/read-sheet.ts";
import { isCutWith } from "../runs/pick-tool.ts";
import type { Run } from "../runs/run-schema.ts";
import { runs } from "../runs/runs.ts";
import { wearNotices } from "../tools/wear-notices.ts";
import { isLitter, type Stored } from "../workspace/collection.ts";
import { listFolder, readPieces, replaceFile, statusOf } from "../workspace/disk.ts";
import { unlessDiskError } from "../workspace/disk-error.ts";
import { jsonFileText } from "../workspace/json-file.ts";
import { SOFTWARE_VERSION } from "../workspace/package-files.ts";
import { OWN_FILES, OWN_FOLDERS, type Workspace } from "../workspace/workspace.ts";
import { checkZipLimits, zipOf } from "../workspace/zip-writer.ts";
import { type Counts, countsBy, KIND_NAMES, KINDS, LABEL_FILE, type PackedKind } from "./kinds.ts";

/** Deeper than any file of ours, and an end to links that lead in a circle. */
const MOST_DEPTH = 6;

/** `name` is the experiment's; null for a backup. */
type Contents = { name: string | null; warnings: Notice[]; files: string[] };

/** Writes a ZIP, laid out as a workspace: of one experiment with all that it rests on, or else of everything. */
export async function pack(
  workspace: Workspace,
  experimentId: string | null,
  path: string,
): Promise<Counts & Omit<Contents, "files">> {
  const { name, files, warnings } =
    experimentId === null ? await everything(workspace) : await withAllItNeeds(workspace, experimentId);
  const label = { softwareVersion: SOFTWARE_VERSION, packedAt: new Date().toISOString(), experiment: experimentId };
  const entries = files.map((file) => ({ file, name: relative(workspace, file).replaceAll(sep, "/") }));
  await replaceFile(path, () =>
    zipOf([
      { name: LABEL_FILE, content: [Buffer.from(jsonFileText(label))] },
      ...entries.map(({ file, name }) => ({ name, content: readPieces(file) })),
    ]),
  );
  const itemsOf = (kind: PackedKind): string[] =>
    entries.flatMap(({ name }) => (name.startsWith(`${kind}/`) ? name.split("/")[1] : []));
  return { name, ...countsBy((kind) => new Set(itemsOf(kind)).size), warnings };
}

async function everything(workspace: Workspace): Promise<Contents> {
  const own = [...OWN_FILES, ...OWN_FOLDERS];
  const files = await filesToPack(own.filter((name) => name !== "cache").map((name) => join(workspace, name)));
  if (files.length === 0) throw new InputError(msg`${workspace} holds nothing to pack.`);
  const warnings: Notice[] = [];
  for (const kind of KIND_NAMES) {
    const { items, damaged } = await KINDS[kind].list(workspace);
    warnings.push(...damaged.map(({ error }) => notice("packed-damaged", msg`${error} It was packed as it is.`)));
    if (kind === "runs") warnings.push(...stillRecording(items as Stored<Run>[]));
  }
  const others = (await listFolder(workspace)).filter((name) => !own.includes(name) && !isLitter(name));
  if (others.length > 0)
    warnings.push(notice("not-packed", msg`Not packed, since dietorque does not keep them: ${listed(others)}.`));
  return { name: null, files, warnings };
}

async function withAllItNeeds(workspace: Workspace, id: string): Promise<Contents> {
  const experiment = await experiments.read(workspace, id);
  const needless = msg`Every workspace has this published experiment, so this pack adds nothing to one.`;
  if (isPublished(id)) return { name: experiment.name, files: [], warnings: [notice("published", needless)] };
  const warnings: Notice[] = [];
  const entries = experiment.rows.flatMap((row) => [row, ...row.earlier].map(({ entry }) => entry));
  const runIds = new Set(entries.flatMap((entry) => (entry?.kind === "run" ? entry.run : [])));
  const cut: Stored<Run>[] = [];
  for (const run of runIds) {
    try {
      cut.push(await runs.read(workspace, run));
    } catch (error) {
      unlessDiskError(error);
      warnings.push(notice("run-not-packed", msg`A run of the experiment is not in the pack. ${messageOf(error)}`));
    }
  }
  cut.push(...(await cutsBehindWear(workspace, id, cut)));
  const conditions = [
    ...[experiment, ...experiment.rows, ...cut].map((each) => each.conditions ?? {}),
    ...experiment.factors.flatMap(({ tools = {} }) => Object.values(tools)),
  ];
  const levels = experiment.rows.flatMap((row) => Object.values(row.levels));
  const named = new Set(
    [...conditions.map(({ material }) => material), ...levels].map((each) => `${each}`.toLowerCase()),
  );
  const materials = (await KINDS.materials.list(workspace)).items.filter(({ id, name }) =>
    [id, name].some((each) => named.has(each.toLowerCase())),
  );
  const tools = (await KINDS.tools.list(workspace)).items.filter(
    ({ name, inspections }) =>
      conditions.some((each) => isCutWith(name, { conditions: each })) ||
      inspections.some(({ run }) => cut.some((each) => each.id === run)),
  );
  const calibrations = cut.flatMap(({ channels }) => channels.flatMap(({ calibration }) => calibration?.id ?? []));
  const ids = {
    calibrations: calibrations.filter((each) => KINDS.calibrations.has(workspace, each)),
    materials: materials.map((each) => each.id),
    runs: cut.map((each) => each.id),
    tools: tools.map((each) => each.id),
    experiments: [id],
  };
  const places = KIND_NAMES.flatMap((kind) => ids[kind].map((each) => KINDS[kind].pathOf(workspace, each)));
  return { name: experiment.name, files: await filesToPack(places), warnings: [...warnings, ...stillRecording(cut)] };
}

/** The other runs of its tools, but only where the report's warning on wear would be another without them. */
async function cutsBehindWear(workspace: Workspace, id: string, own: Stored<Run>[]): Promise<Stored<Run>[]> {
  const names = own.flatMap(({ conditions }) => conditions.tool ?? []);
  const others = (await runs.list(workspace)).items.filter(
    (run) => !own.some((each) => each.id === run.id) && names.some((name) => isCutWith(name, run)),
  );
  if (others.length === 0) return [];
  const cuts = cutRowsOf((await readSheet(workspace, id)).rows);
  const [withAll, alone] = [await wearNotices(workspace, cuts), await wearNotices(workspace, cuts, own)];
  return isDeepStrictEqual(withAll, alone) ? [] : others;
}

function stillRecording(packed: Stored<Run>[]): Notice[] {
  return packed
    .filter(({ status }) => status === "recording")
    .map(({ id }) =>
      notice("packed-recording", msg`The run ${id} is being recorded, so only its samples until now were packed.`),
    );
}

/** The files in these places. It stops as soon as they are too many for a pack. */
async function filesToPack(places: string[]): Promise<string[]> {
  const files: string[] = [];
  async function add(folder: string, names: string[], depth: number): Promise<void> {
    const paths = names.map((name) => join(folder, name));
    for (const [index, status] of (await Promise.all(paths.map(statusOf))).entries()) {
      if (status?.isFile()) files.push(paths[index]);
      checkZipLimits(1 + files.length);
      if (!status?.isDirectory() || depth === MOST_DEPTH) continue;
      const inner = (await listFolder(paths[index])).filter((name) => !isLitter(name));
      await add(paths[index], inner.sort(), depth + 1);
    }
  }
  await add("", [...new Set(places)], 0);
  return files;
}
