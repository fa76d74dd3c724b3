import { z } from "zod";
import { operationFor } from "../cut/operations/operations.ts";
import { cutSectionOf, THREAD_SIZES } from "../die/groove.ts";
import { type ConditionsChange, changedConditions, conditionsChangeSchema } from "../quantities/conditions.ts";
import { unlessRefused } from "../quantities/input-error.ts";
import type { ConditionId, Conditions } from "../quantities/quantity.ts";
import { conditionKey, contradictions, GEOMETRY_IDS } from "./geometry.ts";

/** Conditions as they were typed. Null clears what lies beneath. */
const typedSchema = z.object({
  conditions: conditionsChangeSchema.default({}),
  /** The thread that the sizes among them were given for. Null where there was none yet. */
  sizesFor: z.string().nullable().default(null),
});

export type Typed = z.infer<typeof typedSchema>;

export const choicesSchema = z.object({
  /** The rig's own, which hold while no row is due. */
  own: typedSchema.prefault({}),
  /** What was typed over the active experiment's conditions, and at which row. */
  overPlan: typedSchema.extend({ row: z.string().nullable() }).nullable().default(null),
});

export type Choices = z.infer<typeof choicesSchema>;

/** The row of an experiment that the next cut is for. */
export interface DueRow {
  id: string;
  conditions: Conditions;
  /** What makes a cut this row's. */
  demands: Conditions;
}

/** All else that the setup depends on. */
export interface SetupContext {
  due: DueRow | null;
  /** Of the tool that some conditions name. */
  geometryOf: (named: ConditionsChange) => Conditions;
}

function without(conditions: ConditionsChange, ids: readonly string[]): ConditionsChange {
  return Object.fromEntries(Object.entries(conditions).filter(([id]) => !ids.includes(id)));
}

export const threadKey = ({ thread }: Conditions): string | null =>
  thread ? String(conditionKey("thread", thread)) : null;

/** Whether sizes that were given for a thread, or for none, are those of these conditions. */
function holdsFor(sizesFor: string | null, conditions: Conditions): boolean {
  return sizesFor ? sizesFor === threadKey(conditions) : unlessRefused(() => cutSectionOf(conditions) ?? {}) !== null;
}

/** `base`, then the geometry of the tool that was typed, then the rest of what was typed. */
export function laidOver(
  base: Conditions,
  { conditions: typed, sizesFor }: Typed,
  geometryOf: SetupContext["geometryOf"],
): Conditions {
  const geometry = typed.tool ? geometryOf(typed) : {};
  // The last tool's rake must not pass for that of one whose rake is unknown, nor a die for the drill before it.
  const isOtherTool = base.toolId !== undefined && base.toolId !== typed.toolId && Object.keys(geometry).length > 0;
  const beneath = without(base, isOtherTool ? GEOMETRY_IDS : geometry.thread ? ["operation"] : []) as Conditions;
  const given = { ...geometry, ...typed };
  const bare = changedConditions(beneath, without(given, THREAD_SIZES));
  const kept = holdsFor(threadKey(base), bare) ? bare : (without(bare, THREAD_SIZES) as Conditions);
  const sized = changedConditions(kept, given);
  return holdsFor(sizesFor, sized) ? sized : kept;
}

/** What still holds, at this row, of that which was typed at another: not its die, nor a tool that is another die. */
function typedAt(due: DueRow, { overPlan }: Choices, geometryOf: SetupContext["geometryOf"]): Typed {
  if (!overPlan || overPlan.row === due.id) return overPlan ?? typedSchema.parse({});
  const { conditions, sizesFor } = overPlan;
  const geometry = { operation: due.demands.operation, ...geometryOf(conditions) };
  const isOtherTool = due.demands.tool || contradictions(geometry, due.demands).length > 0;
  const gone = [...Object.keys(due.demands), "operation", "notes", ...(isOtherTool ? ["tool", "toolId"] : [])];
  return { conditions: without(conditions, gone), sizesFor };
}

/** The next cut's conditions. */
export function setupOf(choices: Choices, { due, geometryOf }: SetupContext): Conditions {
  if (!due) return laidOver({}, choices.own, geometryOf);
  const { operator, notes } = choices.own.conditions;
  const plan = { conditions: without(due.conditions, ["notes"]), sizesFor: threadKey(due.conditions) };
  const planned = laidOver(changedConditions({}, { operator, notes }), plan, geometryOf);
  return laidOver(planned, typedAt(due, choices, geometryOf), geometryOf);
}

/** The choices once something more is typed. What it outdates is dropped, so that no way back brings it up again. */
export function withTyped(choices: Choices, change: ConditionsChange, context: SetupContext): Choices {
  const { due, geometryOf } = context;
  const before = due ? typedAt(due, choices, geometryOf) : choices.own;
  const { operator, notes } = change;
  // These are about the person and the one cut, whatever is being cut.
  const personal = { ...(operator !== undefined && { operator }), ...(notes !== undefined && { notes }) };
  const own = { ...choices.own, conditions: { ...choices.own.conditions, ...personal } };
  const chosen = (typed: Typed): Choices =>
    due
      ? { own, overPlan: { ...typed, conditions: without(typed.conditions, ["notes"]), row: due.id } }
      : { ...choices, own: typed };

  const geometry = change.tool ? geometryOf(change) : {};
  const picked =
    Object.keys(geometry).length === 0
      ? []
      : GEOMETRY_IDS.filter((id) => id !== "operation" || geometry.operation || geometry.thread);
  const kept = without(before.conditions, [...picked, ...(change.tool === undefined ? [] : ["toolId"])]);
  const bare = setupOf(chosen({ conditions: without({ ...kept, ...change }, THREAD_SIZES), sizesFor: null }), context);
  const sizes = without(kept, Object.keys(without(kept, THREAD_SIZES)));
  const all = {
    ...(holdsFor(before.sizesFor, changedConditions(bare, sizes)) ? kept : without(kept, THREAD_SIZES)),
    ...change,
  };

  const beneath = setupOf(
    chosen({ conditions: changedConditions({}, { tool: all.tool, toolId: all.toolId }), sizesFor: null }),
    context,
  );
  const conditions = Object.fromEntries(
    Object.entries(all).filter(
      ([id, value]) => value !== null || id in beneath || (id === "tool" && due?.conditions.tool),
    ),
  );
  return chosen({ conditions, sizesFor: threadKey(bare) });
}

const SIZES: ConditionId[] = ["thread", "blankMm", "diameterMm", "boreMm", "depthMm"];

/** Refuses a change of which a value cannot be. An older size that does not suit a new thread is no fault of the change. */
export function checkTypedConditions(before: Conditions, change: ConditionsChange): void {
  const after = changedConditions(without(before, change.thread ? THREAD_SIZES : []) as Conditions, change);
  const { check, conditions: own } = operationFor(after);
  const wasSound = unlessRefused(() => check(changedConditions(before, { operation: after.operation })) ?? true);
  // What was wrong before must not keep a field that has no part in it from being typed.
  const isAtFault = (id: ConditionId): boolean => change[id] != null && (wasSound !== null || SIZES.includes(id));
  if (own.some(isAtFault)) check(after);
}

/** A note is about one cut. */
export function withoutNote({ own, overPlan }: Choices): Choices {
  return { own: { ...own, conditions: without(own.conditions, ["notes"]) }, overPlan };
}

/** A change that also clears the sizes that were given for another thread. */
export function changedWithThread(
  before: Conditions,
  change: ConditionsChange,
  geometryOf: SetupContext["geometryOf"] = () => ({}),
): Conditions {
  return changedConditions(laidOver(before, { conditions: change, sizesFor: null }, geometryOf), change);
}
