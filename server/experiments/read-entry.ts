import { channelClipped } from "../../analysis/cut/curve/clipping.ts";
import { doubtsOnKc } from "../../analysis/cut/figure-cut.ts";
import { channelFor, channelsOf, isChannelMeasure } from "../../analysis/cut/model/channel-measure.ts";
import type { Cut } from "../../analysis/cut/model/cut.ts";
import { byHandNote, isAtLeast } from "../../analysis/cut/model/figures.ts";
import type { CutLink } from "../../analysis/cut/model/span.ts";
import { measuredValue, relevantConditions, specificForceOf } from "../../analysis/cut/operations/operations.ts";
import { groupedBy } from "../../analysis/quantities/grouped.ts";
import type { Heading } from "../../analysis/quantities/headings.ts";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { LOAD_UNITS } from "../../analysis/quantities/units.ts";
import { significant } from "../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { linkedCut } from "../runs/analyse-run.ts";
import { doubtsOnLink, indexOfLink } from "../runs/linked-cut.ts";
import { flagsOf } from "../runs/run-flags.ts";
import { cuttingOrder } from "../runs/run-schema.ts";
import { runs } from "../runs/runs.ts";
import { twinsAmong } from "../runs/twins.ts";
import { type InspectionsOf, readInspections } from "../tools/inspections.ts";
import { DiskError } from "../workspace/disk-error.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Experiment, ExperimentRow, Response, TypedEntry } from "./experiment-schema.ts";
import { responsesOf, takesCuts } from "./responses.ts";
import { conditionsOfRow, mismatchOf } from "./row-levels.ts";

/** What an entry comes to now; this is an open row's. */
const NOTHING = {
  /** Which of its run's cuts it is now, from 0. */
  cut: null as number | null,
  /** Of the first response. */
  value: null as number | null,
  /** Of the other responses that have one, by name. */
  otherValues: {} as Record<string, number>,
  cuttingTorqueNm: null as number | null,
  totalTorqueNm: null as number | null,
  /** The standard uncertainty of a cut's k_c. */
  kcUncertainty: null as number | null,
  /** The responses whose values are only the least that they can be. */
  atLeast: [] as string[],
  /** Of the cut, with its resultant. */
  channels: [] as Heading[],
  sizingShares: null as number[] | null,
  /** Sorts its cut among the others, in the order of cutting. */
  order: null as number | null,
  /** The run's own conditions; where there is none, the row's. */
  actual: {} as Conditions,
  /** Set where the cut was read or corrected by hand. `automatic` is the value before that. */
  byHand: null as { kind: NonNullable<Cut["byHand"]>; note: Words; automatic: number | null } | null,
  /** Of the run's samples. */
  checksum: null as string | null,
  simulated: false,
  /** Why an entry gives no value, such as a deleted run. */
  fault: null as Words | null,
  /** Why its value may be wrong. */
  doubts: [] as Notice[],
};

export type EntryValue = typeof NOTHING;

/** How far a typed k_c may lie from its typed M_cut through rounding and the blank's true size. */
const TYPED_DISAGREEMENT = 0.05;

/** Reads what a row holds. A file that the disk refuses is the row's fault like any other, unless the caller `willRetry`. */
export async function entryReader(
  workspace: Workspace,
  experiment: Experiment,
  { willRetry = false } = {},
): Promise<(row: ExperimentRow) => Promise<EntryValue>> {
  const responses = responsesOf(experiment);
  const inspectionsOf = responses.some(({ inspection }) => inspection) ? await readInspections(workspace) : undefined;
  const context = { workspace, experiment, responses, inspectionsOf };
  return async (row) => {
    const { entry, values: { [experiment.response.name]: _first, ...otherValues } = {} } = row;
    const empty = { ...NOTHING, otherValues, actual: conditionsOfRow(experiment, row) };
    try {
      if (!entry) return empty;
      return {
        ...empty,
        ...(entry.kind === "run" ? await readCut(context, row, entry) : readTyped(responses, entry, empty)),
      };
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
  inspectionsOf?: InspectionsOf;
}

function readTyped(
  responses: Response[],
  { value, cuttingTorqueNm, simulated }: TypedEntry,
  { actual, otherValues }: EntryValue,
): Partial<EntryValue> {
  if (responses[0].measure !== "kc") return { value, simulated };
  const typed = { value, cuttingTorqueNm, simulated, doubts: doubtsOnKc(value, actual) };
  if (cuttingTorqueNm === null) return typed;
  const torque = responses.find(({ measure }) => measure === "cuttingTorqueNm");
  const withTorque = { ...typed, otherValues: { ...otherValues, ...(torque && { [torque.name]: cuttingTorqueNm }) } };
  const { kc, whyNoKc } = specificForceOf(cuttingTorqueNm, 0, { conditions: actual, unit: LOAD_UNITS.torque });
  if (kc === null)
    return { ...withTorque, fault: value === null ? (whyNoKc ?? msg`This operation has no k_c.`) : null };
  if (value === null) return { ...withTorque, value: kc, doubts: doubtsOnKc(kc, actual) };
  if (Math.abs(value / kc - 1) <= TYPED_DISAGREEMENT) return withTorque;
  const text = msg`M_cut gives k_c = ${significant(kc)} N/mm², but the typed k_c is used. Correct one, or clear k_c.`;
  return { ...withTorque, doubts: [...typed.doubts, notice("typed-values-disagree", text)] };
}

async function readCut(
  { workspace, experiment, responses, inspectionsOf }: Context,
  row: ExperimentRow,
  entry: CutLink,
): Promise<Partial<EntryValue>> {
  if (!runs.has(workspace, entry.run)) return { fault: msg`Its run was deleted. Restore the run, or redo the row.` };
  const { run, analysis, index } = await linkedCut(workspace, entry);
  const { results, peak, checksum } = analysis;
  const { simulated } = run.source;
  const { name, measure } = experiment.response;
  const known = { cut: index < 0 ? null : index, simulated, actual: relevantConditions(run.conditions) };
  const cut = results[index];
  const lacking = (fault: Words): Partial<EntryValue> => ({ ...known, fault });
  if (run.status === "recording") return lacking(msg`The run is still being recorded.`);
  if (!cut && indexOfLink(run, analysis.struck, entry) >= 0)
    return lacking(msg`Its cut was struck out. Attach another, or put it back on the run's page.`);
  if (results.length === 0) return lacking(msg`No cut was found in the run. You can read it by hand on its page.`);
  if (!cut)
    return lacking(msg`No cut is found where the row's lay. Check the run's conditions, or read the cut by hand.`);
  if (!takesCuts(experiment)) return lacking(msg`A cut does not give "${name}". Type the value.`);

  const inspection = (await inspectionsOf?.(run, results))?.[index];
  const figureOf = (response: Response): number | null => {
    const measured = response.measure && measuredValue(cut, response.measure);
    if (measured) return measured.kind === "value" ? measured.value : null;
    const inspected = response.inspection && inspection?.[response.inspection];
    return row.values?.[response.name] ?? inspected ?? null;
  };
  const others = responses.slice(1).map((response) => [response.name, figureOf(response)]);
  const first = measure && measuredValue(cut, measure);
  const mismatch = mismatchOf(experiment, row, run.conditions);
  // The simulator's readings are as good above the dynamometer's range as below it.
  const flags = flagsOf(run, simulated ? 0 : peak).filter(({ code }) => !["simulated", "uncalibrated"].includes(code));
  const replayed = run.source.kind === "replay" && notice("replay", msg`The run is a replay of another recording.`);
  const doubts = [
    ...doubtsOnLink(run, results, entry),
    mismatch !== null && notice("conditions-differ", mismatch),
    replayed,
    ...flags,
    ...cut.doubts,
    ...responses.map(({ measure }) => {
      const channel = measure && isChannelMeasure(measure) ? channelFor(cut, measure) : undefined;
      return channel?.isClipped && !cut.isClipped ? channelClipped(channel) : false;
    }),
  ];
  const own = measure && !isChannelMeasure(measure) ? measure : undefined;
  const note = byHandNote(cut, own);
  return {
    ...known,
    value: figureOf(experiment.response),
    otherValues: Object.fromEntries(others.filter(([, value]) => value !== null)),
    cuttingTorqueNm: cut.cuttingTorqueNm,
    totalTorqueNm: cut.totalTorqueNm,
    kcUncertainty: cut.kcUncertainty,
    sizingShares: cut.sizingShares,
    order: cuttingOrder(run) + index / results.length,
    atLeast: responses.flatMap(({ name, measure }) => (measure && isAtLeast(cut, measure) ? name : [])),
    channels: channelsOf(cut).map(({ name, unit }) => ({ name, unit })),
    byHand: cut.byHand && note ? { kind: cut.byHand, note, automatic: (own && cut.automatic?.[own]) ?? null } : null,
    checksum,
    fault: first?.kind === "refused" ? first.text : null,
    doubts: doubts.filter((doubt) => doubt !== false),
  };
}

/** By row number: the other rows that hold the same cut of the same samples. Excluded rows do not count. */
export async function twinRows(workspace: Workspace, rows: ExperimentRow[]): Promise<Map<number, number[]>> {
  const cuts = rows.flatMap(({ entry, exclusion }, index) =>
    entry?.kind === "run" && !exclusion ? { ...entry, row: index + 1 } : [],
  );
  const ids = new Set(cuts.map(({ run }) => run));
  const stored = ids.size > 1 ? (await runs.list(workspace)).items.filter(({ id }) => ids.has(id)) : [];
  const twins = await twinsAmong(workspace, stored);
  const ofOneRun = groupedBy(cuts, ({ run }) => [run, ...(twins.get(run) ?? [])].sort().join());
  const same = new Map<number, number[]>();
  for (const group of ofOneRun.filter(({ length }) => length > 1)) {
    // What keeps a run from being read is its row's own fault.
    const found = await Promise.all(group.map((link) => linkedCut(workspace, link).catch(() => ({ index: -1 }))));
    for (const [at, { index }] of found.entries()) {
      const others = group.flatMap(({ row }, other) => (other !== at && found[other].index === index ? row : []));
      if (index >= 0) same.set(group[at].row, others);
    }
  }
  return same;
}

export const twinText = (row: number): Words =>
  msg`The cut is the same as, or a twin of that in row ${row}: the same samples are no repeat. Make another cut.`;
