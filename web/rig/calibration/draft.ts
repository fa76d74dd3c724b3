import { sum } from "simple-statistics";
import * as z from "zod";
import { loadOfWeight, type Weighing } from "../../../analysis/calibration/weighing.ts";
import { operationFor } from "../../../analysis/cut/operations/operations.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import type { LoadKind } from "../../../analysis/quantities/units.ts";
import { parseTyped } from "../../../analysis/quantities/wording.ts";
import { type Calibration, type Channel, likelyLoad, loadKindSchema } from "../../../analysis/signal/channel.ts";
import { joined, msg } from "../../../analysis/wording/message.ts";
import { changeSignal, keptDraft } from "../../client/kept.ts";
import { say } from "../../client/language.ts";
import { benchState, commandBench } from "../../client/live.ts";

const MOST_WEIGHTS = 30;

const draftSchema = z.object({
  /** Until it is chosen, what the Bench's operation needs. */
  gives: loadKindSchema.optional(),
  /** Which of the Bench's channels is calibrated, from 0. */
  channel: z.int().default(0),
  armMm: z.number().default(500),
  weightsKg: z.array(z.number()).default([2, 2, 2]),
  instrument: z.string().default(""),
  operator: z.string().default(""),
  notes: z.string().default(""),
  /** Where the readings so far came from. */
  source: z.object({ name: z.string(), simulated: z.boolean() }).nullable().default(null),
  /** By step, so that a mistyped mass can be corrected without weighing again. */
  readings: z.record(z.string(), z.object({ raw: z.number(), steady: z.boolean() })).default({}),
});

export type Draft = z.infer<typeof draftSchema>;

export interface WeighingStep {
  key: string;
  /** All that hangs on the arm. */
  massKg: number;
  /** The weight put on to reach this step, or if negative taken off. */
  changeKg: number;
  load: number;
  reading: Draft["readings"][string] | undefined;
}

/** The weighing in progress. The browser keeps it, so that a reload loses nothing. */
export const draft = keptDraft("calibration", draftSchema.parse);

export const changeDraft = (change: Partial<Draft>): void => changeSignal(draft, change);

/** Masses parted by spaces or semicolons, since a comma may be a decimal one. */
export function parseWeights(text: string): number[] {
  const parts = text.split(/,?[\s;]+/).filter(Boolean);
  if (parts.length === 0 || parts.length > MOST_WEIGHTS)
    throw new InputError(msg`Give from 1 to ${MOST_WEIGHTS} masses, such as 1 1.5 2.`);
  return parts.map((part) => {
    const massKg = parseTyped(part) ?? 0;
    if (massKg <= 0) throw new InputError(msg`"${part}" is not a mass above zero. Put a space between the masses.`);
    return massKg;
  });
}

/** The channel that the Rig page is about, with the calibration that the rig has for it. */
export function chosenChannel(): { index: number; channel: Channel } {
  const { channels = [], rig, source } = benchState.peek() ?? {};
  const index = source?.kind === "serial" && channels[draft.value.channel] ? draft.value.channel : 0;
  const calibration = (index === 0 ? rig?.channels[0] : channels[index])?.calibration;
  return { index, channel: { ...(channels[index] ?? { name: "", unit: null }), calibration } };
}

/** Puts a calibration in force for that channel. */
export function putInForce(
  choice: { id: string } | Pick<Calibration, "gives" | "scale" | "offset">,
  channel: number = chosenChannel().index,
): Promise<void> {
  return commandBench("PUT", "/rig/calibration", { ...choice, channel });
}

/** The load that a new calibration gives, unless the user says otherwise. */
export function usualLoad(): LoadKind {
  const { index, channel } = chosenChannel();
  return likelyLoad(channel, index === 0 ? operationFor(benchState.peek()?.conditions ?? {}).loads[0] : "force");
}

/** For a force, the weights hang on the sensor itself. */
function armOf({ gives = usualLoad(), armMm }: Draft): number | null {
  return gives === "torque" ? armMm : null;
}

/** From the bare arm up to all the weights, and down again. */
export function weighingSteps(current: Draft): WeighingStep[] {
  const { weightsKg, readings } = current;
  function step(key: string, hanging: number, changeKg: number): WeighingStep {
    const massKg = Number(sum(weightsKg.slice(0, hanging)).toFixed(6));
    return { key, massKg, changeKg, load: loadOfWeight(massKg, armOf(current)), reading: readings[key] };
  }
  return [
    step("up 0", 0, 0),
    ...weightsKg.map((weight, index) => step(`up ${index + 1}`, index + 1, weight)),
    ...weightsKg.map((weight, index) => step(`down ${index}`, index, -weight)).reverse(),
  ];
}

export function weighingOf(current: Draft): Weighing {
  const { gives = usualLoad(), instrument, operator, notes, source } = current;
  const taken = weighingSteps(current).flatMap(({ reading, massKg, load }) =>
    reading ? { ...reading, massKg, load } : [],
  );
  const unsteady = taken.flatMap(({ steady }, index) => (steady ? [] : index + 1));
  const unsettled = unsteady.length > 0 && msg`The reading had not settled at point ${unsteady.join(", ")}.`;
  return {
    points: taken.map(({ raw, massKg, load }) => ({ raw, massKg, load })),
    gives,
    armMm: armOf(current),
    simulated: source?.simulated ?? false,
    source: source?.name ?? "",
    instrument,
    operator,
    notes: say(joined([notes.trim(), unsettled], "\n")),
  };
}
