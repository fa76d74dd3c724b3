import { join } from "node:path";
import pLimit from "p-limit";
import * as z from "zod";
import { demandsOf } from "../../analysis/experiment/plan/at-the-bench.ts";
import { InputError, messageOf, refuseAt } from "../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { Bench } from "../bench/bench.ts";
import { simulatorOf, startSimulatedCut } from "../bench/simulated-cut.ts";
import { runs } from "../runs/runs.ts";
import type { Stored } from "../workspace/collection.ts";
import { DiskError } from "../workspace/disk-error.ts";
import { readJsonFile, updateJsonFile, withMigration } from "../workspace/json-file.ts";
import { isOpen, rowNumber, rowOf, withRowChanges } from "./change-rows.ts";
import { isPublished } from "./examples.ts";
import type { Experiment, ExperimentRow } from "./experiment-schema.ts";
import { experiments } from "./experiments.ts";
import { experimentJobs } from "./jobs.ts";
import type { Claim, RunVerdict } from "./judge-run.ts";
import { hasValues } from "./list-experiments.ts";
import { conditionsOfRow, mismatchOf } from "./row-levels.ts";
import { runSheetOfVersion2 } from "./version-2.ts";

/** `run-sheet.json`. */
const fileSchema = z.object({
  experiment: z.string().nullable().default(null),
  /** The id of a row that the user moved to the front. */
  row: z.string().nullable().default(null),
  /** Runs under way. They are kept here so that a restart still knows which row each was for. */
  claims: z.array(z.object({ run: z.string(), experiment: z.string(), row: z.string() })).default([]),
});

withMigration(fileSchema, runSheetOfVersion2);

type SheetFile = z.infer<typeof fileSchema>;

export interface RunSheetState {
  /** The active experiment's id. */
  experiment: string | null;
  /** The row that the next cut fills; null when none is open. */
  row: number | null;
  /** Where the bench's conditions were changed away from that row's. */
  mismatch: Words | null;
  /** What became of the last run. */
  outcome: (Omit<Claim, "row"> & RunVerdict & { row: number }) | null;
  /** Whether the simulator is working through the open rows. */
  simulating: boolean;
  /** Why the run sheet could not do its last step. */
  failure: Words | null;
  /** Grows whenever an experiment changes, so that a viewer knows when to load it again. */
  revision: number;
}

interface Due {
  experiment: Stored<Experiment>;
  row?: ExperimentRow;
}

const SIMULATION_SPEED = 50;
const RETRY_MS = 300;

/** Lets the active experiment drive the bench: it sets the next row's die, and each cut fills its row. */
export class RunSheet {
  readonly #bench: Bench;
  readonly #path: string;
  #outcome: (Claim & RunVerdict) | null = null;
  #simulating = false;
  #revision = 0;
  #failure: Words | null = null;

  /** The claims are also kept here, so that a cut reaches its row although the disk refuses `run-sheet.json`. */
  readonly #claims = new Map<string, Claim & { hasEnded?: boolean }>();
  #lastDue: Due | undefined;
  #retry: NodeJS.Timeout | undefined;
  /** Steps are taken one at a time, in the order of the events that led to them. */
  readonly #step = pLimit(1);

  constructor(bench: Bench) {
    this.#bench = bench;
    this.#path = join(bench.workspace, "run-sheet.json");
    bench.on("runStarted", (run) => this.#react(() => this.#claim(run)));
    bench.on("stopped", (run) => this.#react(() => this.#goOnAfter(run?.id)));
    this.#react(() => this.#resume());
  }

  /** Waits for a run that has just ended to reach its row. */
  state(): Promise<RunSheetState> {
    return this.#step(async () => {
      const due = await this.#due().catch((error: unknown) => this.#fail(error));
      const experiment = due?.experiment.id ?? null;
      const last = this.#outcome;
      const index = due?.experiment.rows.findIndex(({ id }) => id === last?.row) ?? -1;
      const entry = due?.experiment.rows[index]?.entry;
      const isInRow = entry?.kind === "run" && entry.run === last?.run;
      // It stops being news once the user has attached a refused run, or taken out an accepted one.
      const outcome =
        last?.experiment === experiment && isInRow === !last.objection ? { ...last, row: index + 1 } : null;
      return {
        experiment,
        row: due?.row ? rowNumber(due.experiment, due.row.id) : null,
        mismatch: this.#mismatch(due),
        outcome,
        simulating: this.#simulating,
        failure: this.#failure,
        revision: this.#revision,
      };
    });
  }

  /** Choosing the row that is due already sets its conditions again. */
  activate(experiment: string | null, row: number | string | null): Promise<void> {
    return this.#step(async () => {
      if (experiment !== null && isPublished(experiment))
        throw new InputError(msg`The published experiment is finished. Run a copy of it.`);
      const chosen = experiment === null ? null : await experiments.read(this.#bench.workspace, experiment);
      const next = chosen && row !== null ? rowOf(chosen, row) : null;
      if (row !== null && next && !isOpen(next))
        refuseAt("row", msg`Row ${row} is filled or excluded. Redo it to cut it again.`);
      const before = await this.#due().catch(() => undefined);
      const isAgain = next && next.id === before?.row?.id && this.#mismatch(before);
      if (before?.experiment.id !== experiment || isAgain) await this.#bench.dropTypedOverPlan();
      await this.#save((file) => ({ ...file, experiment, row: next?.id ?? null }));
      this.#simulating = false;
      this.#failure = null;

      await this.#mount();
    });
  }

  /** Call it after any change to an experiment, since another row may now be due. */
  follow(): Promise<void> {
    this.#revision++;
    return this.#react(() => this.#mount());
  }

  simulate(wanted: boolean): Promise<void> {
    return this.#step(async () => {
      if (!wanted) this.#simulating = false;
      if (!wanted || this.#simulating) return;
      simulatorOf(this.#bench);
      this.#bench.refuseWhileRecording(msg`Stop it before you simulate the remaining cuts.`);
      const due = await this.#due();
      if (!due?.row) throw new InputError(msg`No row is waiting for a cut.`, { kind: "conflict" });
      const refusal = msg`This experiment has measured values, so its other rows cannot be simulated.`;
      if (await hasValues(this.#bench.workspace, due.experiment, "measured"))
        throw new InputError(refusal, { kind: "conflict" });
      this.#bench.disarmUnasked();
      if (this.#mismatch(due)) await this.#bench.dropTypedOverPlan();
      await this.#mount();
      await startSimulatedCut(this.#bench, SIMULATION_SPEED);
      this.#simulating = true;
    });
  }

  /** Resolves when nothing is left to do, as before the program ends. */
  async close(): Promise<void> {
    this.#simulating = false;
    await this.#step(async () => {});
    clearTimeout(this.#retry);
  }

  /** A step that no request waits for. Its failure is shown on the run sheet, and never reaches the recorder. */
  #react(step: () => Promise<void>): Promise<void> {
    return this.#step(() => step().catch((error: unknown) => this.#fail(error)));
  }

  #fail(error: unknown): undefined {
    this.#failure = messageOf(error);
    this.#simulating = false;
  }

  async #read(): Promise<SheetFile> {
    return (await readJsonFile(this.#path, fileSchema)) ?? fileSchema.parse({});
  }

  #save(change: (file: SheetFile) => SheetFile): Promise<SheetFile> {
    return updateJsonFile(this.#path, fileSchema, (file = fileSchema.parse({})) => change(file));
  }

  async #due(): Promise<Due | undefined> {
    const { workspace } = this.#bench;
    const file = await this.#read();
    const id = file.experiment;
    const experiment = id !== null && experiments.has(workspace, id) && (await experiments.read(workspace, id));
    const waiting = [...this.#claims.values()].filter(
      (claim) => claim.experiment === id && (claim.hasEnded || this.#bench.unsaved.has(claim.run)),
    );
    const open = (experiment ? experiment.rows : []).filter(
      (row) => isOpen(row) && !waiting.some((claim) => claim.row === row.id),
    );
    this.#lastDue = experiment ? { experiment, row: open.find((row) => row.id === file.row) ?? open[0] } : undefined;
    return this.#lastDue;
  }

  #mismatch(due: Due | undefined): Words | null {
    return due?.row ? mismatchOf(due.experiment, due.row, this.#bench.setup, "bench") : null;
  }

  /** Tells the bench which row is due, but never during a run, whose own conditions that would change. */
  async #mount(): Promise<void> {
    const { experiment, row } = (await this.#due()) ?? {};
    if (this.#bench.recording) return;
    if (!experiment || !row) return this.#bench.setDueRow(null);
    const [conditions, demands] = [conditionsOfRow(experiment, row), demandsOf(experiment, row)];
    await this.#bench.setDueRow({ id: row.id, conditions, demands });
  }

  async #claim(run: string): Promise<void> {
    const due = await this.#due().catch(() => this.#lastDue);
    if (this.#outcome?.objection) this.#outcome = null;
    if (!due?.row) return;
    const claim = { run, experiment: due.experiment.id, row: due.row.id };
    this.#failure = null;
    this.#claims.set(run, claim);
    await this.#save((file) => ({ ...file, claims: [...file.claims, claim] }));
  }

  async #goOnAfter(run: string | undefined): Promise<void> {
    const claim = run === undefined ? undefined : this.#claims.get(run);
    const filled = claim && !this.#bench.unsaved.has(claim.run) && (await this.#settle(claim));
    await this.#mount();
    this.#simulating &&= Boolean(filled && (await this.#due())?.row);
    if (this.#simulating) await startSimulatedCut(this.#bench, SIMULATION_SPEED);
  }

  async #resume(): Promise<void> {
    for (const claim of (await this.#read()).claims) {
      // What keeps a run from being read is told when it is settled.
      const run = await runs.read(this.#bench.workspace, claim.run).catch(() => null);
      // One that is still being recorded belongs to another process.
      if (run?.status !== "recording") await this.#settle(claim);
    }
    await this.#mount();
  }

  /** While the disk refuses, the row is kept for the run, which is tried again. */
  async #settle({ run, experiment, row }: Claim): Promise<boolean> {
    const claim = { run, experiment, row };
    this.#claims.set(run, { ...claim, hasEnded: true });
    const verdict = await this.#fill(claim).catch((error: unknown) => {
      if (!(error instanceof DiskError)) return { objection: messageOf(error), link: null };
      this.#fail(new InputError(msg`Run ${run} has not reached its row yet, and is tried again. ${messageOf(error)}`));
      clearTimeout(this.#retry);
      this.#retry = setTimeout(() => this.#react(() => this.#settleWaiting()), RETRY_MS).unref();
    });
    if (!verdict) return false;
    this.#claims.delete(run);
    if (![...this.#claims.values()].some(({ hasEnded }) => hasEnded)) this.#failure = null;
    this.#revision++;
    this.#outcome = { ...claim, ...verdict };
    // A claim that stays in the file is settled again after a restart, to no effect.
    await this.#save((file) => ({ ...file, claims: file.claims.filter((other) => other.run !== run) })).catch(() => {});
    return !verdict.objection;
  }

  /** A run that is objected to is kept with its row as an earlier attempt. */
  async #fill(claim: Claim): Promise<RunVerdict> {
    const { workspace } = this.#bench;
    const verdict = await experimentJobs.judgeRun(workspace, claim);
    if (!verdict.link) return verdict;
    const entry = { kind: "run", ...verdict.link } as const;
    const isOfRun = (held: Pick<ExperimentRow, "entry">): boolean =>
      held.entry?.kind === "run" && held.entry.run === claim.run;
    const settled = await experiments.update(workspace, claim.experiment, (stored) => {
      const row = rowOf(stored, claim.row);
      if ([row, ...row.earlier].some(isOfRun)) return stored;
      if (!verdict.objection && isOpen(row)) return withRowChanges(stored, [{ row: row.id, entry }]);
      const reason = verdict.objection ?? msg`The row was filled or excluded during the run.`;
      const earlier = [...row.earlier, { entry, reason, replacedAt: new Date().toISOString() }];
      return { ...stored, rows: stored.rows.map((each) => (each === row ? { ...row, earlier } : each)) };
    });
    const row = rowOf(settled, claim.row);
    return { ...verdict, objection: isOfRun(row) ? null : (row.earlier.find(isOfRun)?.reason ?? null) };
  }

  async #settleWaiting(): Promise<void> {
    for (const claim of [...this.#claims.values()]) if (claim.hasEnded) await this.#settle(claim);
    await this.#mount();
  }
}
