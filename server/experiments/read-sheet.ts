import { findMaterial } from "../../analysis/die/materials.ts";
import { type Notice, noticesOf } from "../../analysis/quantities/notice.ts";
import { listed, msg, type Words } from "../../analysis/wording/message.ts";
import { materialLibrary } from "../die/materials.ts";
import { type CutRow, wearNotices } from "../tools/wear-notices.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type ActualConditions, actualConditions } from "./actual-conditions.ts";
import { experimentTitle, isPublished } from "./examples.ts";
import type { Experiment } from "./experiment-schema.ts";
import { experiments } from "./experiments.ts";
import { entryReader, twinRows, twinText } from "./read-entry.ts";
import { takesCuts } from "./responses.ts";
import { counts, isKept, rowsText, type SheetRow } from "./sheet-rows.ts";

/** An experiment with the values of its rows. */
export interface Sheet extends Omit<Stored<Experiment>, "rows">, ActualConditions {
  title: Words;
  published: boolean;
  /** Whether a cut at the bench fills a row. */
  takesCuts: boolean;
  rows: SheetRow[];
  /** Whether any value that counts is simulated. */
  simulated: boolean;
}

/** Analyses every run that is not cached, so the server calls it in a worker. */
export async function readSheet(workspace: Workspace, id: string): Promise<Sheet> {
  const experiment = await experiments.read(workspace, id);
  const read = await entryReader(workspace, experiment);
  const all: SheetRow[] = [];
  for (const [index, row] of experiment.rows.entries()) {
    const earlier: SheetRow["earlier"] = [];
    for (const attempt of row.earlier)
      earlier.push({ ...attempt, ...(await read({ ...row, values: undefined, ...attempt })) });
    all.push({ row: index + 1, ...row, ...(await read(row)), earlier });
  }
  const rows = await withoutTwins(workspace, all);
  const actual = actualConditions(experiment, rows);
  const cuts = cutRowsOf(rows);
  return {
    ...experiment,
    ...actual,
    title: experimentTitle(experiment),
    published: isPublished(id),
    takesCuts: takesCuts(experiment),
    rows,
    simulated: rows.some((row) => counts(row) && row.simulated),
    warnings: [
      ...rowWarnings(experiment, rows),
      ...unlinkedWarnings(experiment, rows),
      ...(await unsimulatedMaterials(workspace, rows)),
      ...actual.warnings,
      ...(cuts.length > 0 ? await wearNotices(workspace, cuts) : []),
    ],
  };
}

/** A copied run would pass for a perfect repeat, so only the first row that holds its samples has a value. */
async function withoutTwins(workspace: Workspace, rows: SheetRow[]): Promise<SheetRow[]> {
  const twins = await twinRows(workspace, rows);
  return rows.map((row) => {
    const first = twins.get(row.row)?.find((other) => other < row.row && isKept(rows[other - 1]));
    return first ? { ...row, value: null, otherValues: {}, cuttingTorqueNm: null, fault: twinText(first) } : row;
  });
}

/** The cuts that count towards a warning on wear. */
export function cutRowsOf(rows: SheetRow[]): CutRow[] {
  const kept = rows.filter(isKept);
  return kept.flatMap(({ entry, cut, levels }) =>
    entry?.kind === "run" && cut !== null ? { ...entry, cut, levels } : [],
  );
}

function rowWarnings({ response }: Experiment, rows: SheetRow[]): Notice[] {
  const counting = rows.filter(counts);
  const simulated = counting.filter((row) => row.simulated);
  const doubtful = counting.filter(({ doubts }) => doubts.length > 0);
  const byHand = counting.filter((row) => row.byHand);
  const faulty = rows.filter(({ fault, exclusion }) => fault && !exclusion);
  const waiting = rows.filter((row) => isKept(row) && row.value === null);
  return noticesOf({
    "simulated-and-measured":
      simulated.length > 0 &&
      simulated.length < counting.length &&
      msg`Simulated and measured values are mixed. Simulated: ${rowsText(simulated)}. Redo or exclude those before you rely on the fit.`,
    "doubtful-rows":
      doubtful[0] &&
      msg`Doubtful, but in the fit: ${rowsText(doubtful)}. ${ofFirst(doubtful, doubtful[0].doubts[0].text)}`,
    "rows-by-hand":
      byHand[0] &&
      msg`Corrected by hand, and in the fit: ${rowsText(byHand)}. ${ofFirst(byHand, msg`${byHand[0].byHand?.note ?? ""}.`)}`,
    "unreadable-rows":
      faulty[0]?.fault && msg`No value can be read for ${rowsText(faulty)}. ${ofFirst(faulty, faulty[0].fault)}`,
    "values-awaited": waiting[0] && msg`Cut, but still without "${response.name}": ${rowsText(waiting)}.`,
  });
}

const ofFirst = (rows: SheetRow[], cause: Words): Words =>
  rows.length > 1 ? msg`Row ${rows[0].row}: ${cause}` : cause;

/** It matters only where runs are stored, or may yet be. The simulator knows nothing but the conditions. */
function unlinkedWarnings(experiment: Experiment, rows: SheetRow[]): Notice[] {
  if (!takesCuts(experiment) || rows.every(({ entry }) => entry?.kind === "typed")) return [];
  const isSimulated = rows.some((row) => counts(row) && row.simulated && row.entry?.kind === "run");
  return experiment.factors.flatMap(({ name, condition, byHand }) => {
    if (condition) return [];
    const unlinked = msg`The factor "${name}" sets none of the cut's conditions, so the bench does not change with it and the runs do not record it.`;
    const unsimulated = msg`The simulator does not know the factor "${name}", so its cuts can show no effect of it.`;
    return noticesOf({ "factor-unlinked": !byHand && unlinked, "factor-not-simulated": isSimulated && unsimulated });
  });
}

async function unsimulatedMaterials(workspace: Workspace, rows: SheetRow[]): Promise<Notice[]> {
  const names = rows.flatMap(
    ({ simulated, entry, actual }) => (simulated && entry?.kind === "run" && actual.material) || [],
  );
  const library = names.length > 0 ? await materialLibrary(workspace) : [];
  const unknown = [...new Set(names)].filter((name) => !findMaterial(name, library));
  const text = msg`The simulator does not know these materials, so its cuts can show no effect of them: ${listed(unknown)}.`;
  return noticesOf({ "material-not-simulated": unknown.length > 0 && text });
}
