import { measuredValue } from "../../analysis/cut/cut-result.ts";
import { cutSectionOf, kcOf } from "../../analysis/die/groove.ts";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { counted, significant } from "../../analysis/quantities/numbers.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { listed } from "../../analysis/quantities/wording.ts";
import { analyseRun } from "../runs/analyse-run.ts";
import { flagsOf } from "../runs/run-flags.ts";
import { runs } from "../runs/runs.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Entry, Experiment, ExperimentRow } from "./experiment-schema.ts";
import { experiments, PUBLISHED_ID } from "./experiments.ts";
import { mismatchOf } from "./mismatch.ts";
import { conditionsOfRow } from "./plan-experiment.ts";

/** What an entry comes to now. */
export interface EntryValue {
  /** Of the response. */
  value: number | null;
  cuttingTorqueNm: number | null;
  totalTorqueNm: number | null;
  simulated: boolean;
  /** Why an entry gives no value, such as a deleted run. */
  fault: string | null;
  /** Why its value may be wrong. */
  doubts: Notice[];
}

export interface SheetRow extends Omit<ExperimentRow, "earlier">, EntryValue {
  /** From 1. */
  row: number;
  earlier: (ExperimentRow["earlier"][number] & EntryValue)[];
}

/** An experiment with the values of its rows. */
export interface Sheet extends Omit<Stored<Experiment>, "rows"> {
  published: boolean;
  rows: SheetRow[];
  /** Whether any value that counts is simulated. */
  simulated: boolean;
  warnings: Notice[];
}

const USUAL_KC = [100, 20_000];
/** How far a typed k_c may lie from its typed M_cut through rounding and the blank's true size. */
const TYPED_DISAGREEMENT = 0.05;

const NOTHING: EntryValue = {
  value: null,
  cuttingTorqueNm: null,
  totalTorqueNm: null,
  simulated: false,
  fault: null,
  doubts: [],
};

export const counts = ({ value, exclusion }: SheetRow): boolean => value !== null && exclusion === null;

/** "row 3", "rows 1–4, 9". */
export function rowsText(rows: Pick<SheetRow, "row">[]): string {
  const spans: [from: number, to: number][] = [];
  for (const { row } of rows) {
    const last = spans.at(-1);
    if (last?.[1] === row - 1) last[1] = row;
    else spans.push([row, row]);
  }
  const texts = spans.flatMap(([from, to]) => (to - from > 1 ? `${from}–${to}` : [...new Set([`${from}`, `${to}`])]));
  return `row${rows.length === 1 ? "" : "s"} ${listed(texts, 12)}`;
}

/** Analyses every run that is not cached, so the server calls it in a worker. */
export async function readSheet(workspace: Workspace, id: string): Promise<Sheet> {
  const experiment = await experiments.read(workspace, id);
  const rows: SheetRow[] = [];
  for (const [index, row] of experiment.rows.entries()) {
    const read = (entry: Entry | null): Promise<EntryValue> => readEntry(workspace, experiment, row, entry);
    const earlier = await Promise.all(
      row.earlier.map(async (attempt) => ({ ...attempt, ...(await read(attempt.entry)) })),
    );
    rows.push({ row: index + 1, ...row, ...(await read(row.entry)), earlier });
  }
  const simulated = rows.some((row) => counts(row) && row.simulated);
  return { ...experiment, published: id === PUBLISHED_ID, rows, simulated, warnings: warningsOf(rows) };
}

function warningsOf(rows: SheetRow[]): Notice[] {
  const counting = rows.filter(counts);
  const simulated = counting.filter((row) => row.simulated);
  const mixed = simulated.length > 0 && simulated.length < counting.length;
  const doubtful = counting.filter(({ doubts }) => doubts.length > 0);
  const faulty = rows.filter(({ fault, exclusion }) => fault && !exclusion);
  return [
    mixed &&
      notice(
        "simulated-and-measured",
        `Simulated and measured values are mixed. Simulated: ${rowsText(simulated)}. Redo or exclude those before you rely on the fit.`,
      ),
    doubtful.length > 0 &&
      notice("doubtful-rows", `Doubtful, but in the fit: ${withFirstCause(doubtful, doubtful[0].doubts[0].text)}`),
    faulty.length > 0 &&
      notice("unreadable-rows", `No value can be read for ${withFirstCause(faulty, faulty[0].fault)}`),
  ].filter((warning) => warning !== false);
}

function withFirstCause(rows: SheetRow[], cause: string | null): string {
  return `${rowsText(rows)}. ${rows.length > 1 ? `Row ${rows[0].row}: ` : ""}${cause}`;
}

export async function readEntry(
  workspace: Workspace,
  experiment: Experiment,
  row: ExperimentRow,
  entry: Entry | null,
): Promise<EntryValue> {
  if (!entry) return NOTHING;
  try {
    if (entry.kind === "typed") {
      const typed = readTyped(entry, conditionsOfRow(experiment, row));
      return experiment.response.measure === "kc"
        ? { ...typed, doubts: [...doubtsOnKc(typed.value), ...typed.doubts] }
        : typed;
    }
    if (!runs.has(workspace, entry.run))
      return { ...NOTHING, fault: "Its run was deleted. Restore the run, or redo the row." };
    return await readCut(workspace, experiment, row, entry);
  } catch (error) {
    return { ...NOTHING, fault: messageOf(error) };
  }
}

function readTyped(
  { value, cuttingTorqueNm, simulated }: Extract<Entry, { kind: "typed" }>,
  conditions: Conditions,
): EntryValue {
  const typed = { ...NOTHING, value, cuttingTorqueNm, simulated };
  if (cuttingTorqueNm === null) return typed;
  const section = cutSectionOf(conditions);
  if (!section)
    return value === null
      ? { ...typed, fault: "k_c needs the thread. Give it in the experiment's conditions." }
      : typed;
  const kc = kcOf(cuttingTorqueNm, section);
  if (value === null || Math.abs(value / kc - 1) <= TYPED_DISAGREEMENT) return { ...typed, value: value ?? kc };
  return {
    ...typed,
    doubts: [
      notice(
        "typed-values-disagree",
        `M_cut gives k_c = ${significant(kc)} N/mm², but the typed k_c is used. Correct one, or clear k_c.`,
      ),
    ],
  };
}

/** Catches a thousands separator that was read as a decimal mark, and a wrong unit. */
function doubtsOnKc(kc: number | null): Notice[] {
  const isUsual = kc === null || (kc >= USUAL_KC[0] && kc <= USUAL_KC[1]);
  return isUsual
    ? []
    : [
        notice(
          "kc-unusual",
          `k_c = ${significant(kc)} N/mm² is far from any metal's. Check the decimal mark and the unit.`,
        ),
      ];
}

async function readCut(
  workspace: Workspace,
  experiment: Experiment,
  row: ExperimentRow,
  entry: Extract<Entry, { kind: "run" }>,
): Promise<EntryValue> {
  const run = await runs.read(workspace, entry.run);
  const { results: cuts, peakNm } = await analyseRun(workspace, entry.run);
  const { simulated } = run.source;
  const { measure } = experiment.response;
  const refused = (fault: string): EntryValue => ({ ...NOTHING, simulated, fault });
  const cut = cuts.at(entry.cut);
  if (run.status === "recording") return refused("The run is still being recorded.");
  if (!cut)
    return refused(
      cuts.length === 0 ? "No cut was found in the run." : `The run has only ${counted(cuts.length, "cut")}.`,
    );
  if (!measure) return refused(`A cut does not give "${experiment.response.name}". Type the value.`);
  const measured = measuredValue(cut, measure);
  const mismatch = mismatchOf(experiment, row, run.conditions);
  // The simulator's readings are as good above the dynamometer's range as below it.
  const flags = flagsOf(run, simulated ? 0 : peakNm).filter(({ code }) => code !== "simulated");
  const replayed = run.source.kind === "replay" && notice("replay", "The run is a replay of another recording.");
  return {
    value: measured.kind === "value" ? measured.value : null,
    cuttingTorqueNm: cut.cuttingTorqueNm,
    totalTorqueNm: cut.totalTorqueNm,
    simulated,
    fault: measured.kind === "value" ? null : measured.text,
    doubts: [mismatch !== null && notice("conditions-differ", mismatch), replayed, ...flags, ...cut.doubts].filter(
      (doubt) => doubt !== false,
    ),
  };
}
