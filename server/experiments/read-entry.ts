import { byHandNote, type CutResult, measuredValue } from "../../analysis/cut/cut-result.ts";
import { kcPerLoad } from "../../analysis/cut/steady/specific-force.ts";
import { cutSectionOf, kcOf } from "../../analysis/die/groove.ts";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice, type Refusal, refusal } from "../../analysis/quantities/notice.ts";
import { counted, significant } from "../../analysis/quantities/numbers.ts";
import { isThreading, relevantConditions } from "../../analysis/quantities/operations.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { analyseRun } from "../runs/analyse-run.ts";
import { flagsOf } from "../runs/run-flags.ts";
import { runs } from "../runs/runs.ts";
import { type InspectionOfCut, readInspections } from "../tools/tools.ts";
import { DiskError } from "../workspace/disk-error.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Entry, Experiment, ExperimentRow, Response } from "./experiment-schema.ts";
import { mismatchOf } from "./mismatch.ts";
import { conditionsOfRow } from "./plan-experiment.ts";
import { responsesOf, takesCuts } from "./responses.ts";

/** What an entry comes to now. */
export interface EntryValue {
  /** Of the first response. */
  value: number | null;
  /** Of the other responses that have one, by name. */
  otherValues: Record<string, number>;
  cuttingTorqueNm: number | null;
  totalTorqueNm: number | null;
  /** The standard uncertainty of a cut's k_c. */
  kcUncertainty: number | null;
  /** The run's own conditions; where there is none, the row's. */
  actual: Conditions;
  /** Set where the cut was read or corrected by hand. `automatic` is the value before that. */
  byHand: { kind: NonNullable<CutResult["byHand"]>; note: string; automatic: number | null } | null;
  /** Of the run's samples. */
  checksum: string | null;
  simulated: boolean;
  /** Why an entry gives no value, such as a deleted run. */
  fault: string | null;
  /** Why its value may be wrong. */
  doubts: Notice[];
}

/** An entry, and the values that were typed beside it. */
type Held = Pick<ExperimentRow, "entry" | "values">;
export type EntryReader = (row: ExperimentRow, held?: Held) => Promise<EntryValue>;

const USUAL_KC = [100, 20_000];
/** How far a typed k_c may lie from its typed M_cut through rounding and the blank's true size. */
const TYPED_DISAGREEMENT = 0.05;

const NOTHING: Omit<EntryValue, "actual"> = {
  value: null,
  otherValues: {},
  cuttingTorqueNm: null,
  totalTorqueNm: null,
  kcUncertainty: null,
  byHand: null,
  checksum: null,
  simulated: false,
  fault: null,
  doubts: [],
};

/**
 * Reads what a row holds, or else `held` as if it were in that row. It keeps figures, never curves. A file that the
 * disk refuses is the row's fault like any other, unless the caller `willRetry`.
 */
export async function entryReader(
  workspace: Workspace,
  experiment: Experiment,
  { willRetry = false } = {},
): Promise<EntryReader> {
  const responses = responsesOf(experiment);
  const inspectionOf = responses.some(({ inspection }) => inspection) ? await readInspections(workspace) : undefined;
  const context = { workspace, experiment, responses, inspectionOf };
  return async (row, { entry, values = {} } = row) => {
    const { [experiment.response.name]: _first, ...otherValues } = values;
    const empty = { ...NOTHING, otherValues, actual: conditionsOfRow(experiment, row) };
    try {
      if (!entry) return empty;
      if (entry.kind === "typed") return { ...empty, ...readTyped(context, entry, empty) };
      if (!runs.has(workspace, entry.run))
        return { ...empty, fault: "Its run was deleted. Restore the run, or redo the row." };
      return { ...empty, ...(await readCut(context, row, entry, values)) };
    } catch (error) {
      if (willRetry && error instanceof DiskError) throw error;
      return { ...empty, fault: messageOf(error) };
    }
  };
}

interface Context {
  workspace: Workspace;
  experiment: Experiment;
  responses: Response[];
  inspectionOf?: InspectionOfCut;
}

function kcOfTorque(torqueNm: number, conditions: Conditions): { kind: "value"; value: number } | Refusal {
  if (!isThreading(conditions)) {
    const perLoad = kcPerLoad(conditions, "torque");
    return perLoad.kind === "value" ? { kind: "value", value: torqueNm * perLoad.value } : perLoad;
  }
  const section = cutSectionOf(conditions);
  return section
    ? { kind: "value", value: kcOf(torqueNm, section) }
    : refusal("no-thread", "k_c needs the thread. Give it in the experiment's conditions.");
}

function readTyped(
  { experiment, responses }: Context,
  { value, cuttingTorqueNm, simulated }: Extract<Entry, { kind: "typed" }>,
  { actual, otherValues }: EntryValue,
): Partial<EntryValue> {
  if (experiment.response.measure !== "kc") return { value, simulated };
  const typed = { value, cuttingTorqueNm, simulated, doubts: doubtsOnKc(value) };
  if (cuttingTorqueNm === null) return typed;
  const torque = responses.find(({ measure }) => measure === "cuttingTorqueNm");
  const withTorque = { ...typed, otherValues: { ...otherValues, ...(torque && { [torque.name]: cuttingTorqueNm }) } };
  const kc = kcOfTorque(cuttingTorqueNm, actual);
  if (kc.kind === "refused") return { ...withTorque, fault: value === null ? kc.text : null };
  if (value === null) return { ...withTorque, value: kc.value, doubts: doubtsOnKc(kc.value) };
  if (Math.abs(value / kc.value - 1) <= TYPED_DISAGREEMENT) return withTorque;
  const text = `M_cut gives k_c = ${significant(kc.value)} N/mm², but the typed k_c is used. Correct one, or clear k_c.`;
  return { ...withTorque, doubts: [...typed.doubts, notice("typed-values-disagree", text)] };
}

/** Catches a thousands separator that was read as a decimal mark, and a wrong unit. */
function doubtsOnKc(kc: number | null): Notice[] {
  if (kc === null || (kc >= USUAL_KC[0] && kc <= USUAL_KC[1])) return [];
  const text = `k_c = ${significant(kc)} N/mm² is far from any metal's. Check the decimal mark and the unit.`;
  return [notice("kc-unusual", text)];
}

async function readCut(
  { workspace, experiment, responses, inspectionOf }: Context,
  row: ExperimentRow,
  entry: Extract<Entry, { kind: "run" }>,
  typed: Record<string, number>,
): Promise<Partial<EntryValue>> {
  const run = await runs.read(workspace, entry.run);
  const { results, peakNm, checksum } = await analyseRun(workspace, entry.run);
  const { simulated } = run.source;
  const { name, measure } = experiment.response;
  const known = { simulated, actual: relevantConditions(run.conditions) };
  const cut = results.at(entry.cut);
  if (run.status === "recording") return { ...known, fault: "The run is still being recorded." };
  if (results.length === 0)
    return { ...known, fault: "No cut was found in the run. You can read it by hand on its page." };
  if (!cut) return { ...known, fault: `The run has only ${counted(results.length, "cut")}.` };
  if (!takesCuts(experiment)) return { ...known, fault: `A cut does not give "${name}". Type the value.` };

  const figureOf = (response: Response): number | null => {
    const measured = response.measure && measuredValue(cut, response.measure);
    if (measured) return measured.kind === "value" ? measured.value : null;
    const inspected = response.inspection && inspectionOf?.(entry.run, entry.cut)?.[response.inspection];
    return typed[response.name] ?? inspected ?? null;
  };
  const others = responses.slice(1).flatMap((response) => {
    const value = figureOf(response);
    return value === null ? [] : [[response.name, value]];
  });
  const first = measure && measuredValue(cut, measure);
  const mismatch = mismatchOf(experiment, row, run.conditions);
  // The simulator's readings are as good above the dynamometer's range as below it.
  const flags = flagsOf(run, simulated ? 0 : peakNm).filter(
    ({ code }) => !["simulated", "uncalibrated"].includes(code),
  );
  const replayed = run.source.kind === "replay" && notice("replay", "The run is a replay of another recording.");
  const doubts = [mismatch !== null && notice("conditions-differ", mismatch), replayed, ...flags, ...cut.doubts];
  const note = byHandNote(cut, measure ?? undefined);
  return {
    ...known,
    value: figureOf(experiment.response),
    otherValues: Object.fromEntries(others),
    cuttingTorqueNm: cut.unit === "N·m" ? cut.cuttingTorqueNm : null,
    totalTorqueNm: cut.unit === "N·m" ? cut.totalTorqueNm : null,
    kcUncertainty: cut.kcUncertainty,
    byHand:
      cut.byHand && note ? { kind: cut.byHand, note, automatic: measure && (cut.automatic?.[measure] ?? null) } : null,
    checksum,
    fault: first?.kind === "refused" ? first.text : null,
    doubts: doubts.filter((doubt) => doubt !== false),
  };
}
