import { signal } from "@preact/signals";
import * as z from "zod";
import { torqueOfWeightNm, type Weighing } from "../../../analysis/calibration/weighing.ts";
import { parseTyped } from "../../../analysis/quantities/numbers.ts";

const STORAGE_KEY = "dietorque.calibration";
const MOST_WEIGHTS = 30;

const draftSchema = z.object({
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
  torqueNm: number;
  reading: Draft["readings"][string] | undefined;
}

function storedDraft(): Draft {
  try {
    return draftSchema.parse(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "{}"));
  } catch {
    return draftSchema.parse({});
  }
}

/** The weighing in progress. The browser keeps it, so that a reload loses nothing. */
export const draft = signal(storedDraft());

export function changeDraft(change: Partial<Draft>): void {
  draft.value = { ...draft.value, ...change };
  localStorage.setItem(STORAGE_KEY, JSON.stringify(draft.value));
}

/** Masses parted by spaces or semicolons, since a comma may be a decimal one. */
export function parseWeights(text: string): number[] {
  const parts = text.split(/,?[\s;]+/).filter(Boolean);
  if (parts.length === 0 || parts.length > MOST_WEIGHTS)
    throw new Error(`Give from 1 to ${MOST_WEIGHTS} masses, such as 1 1.5 2.`);
  return parts.map((part) => {
    const massKg = parseTyped(part) ?? 0;
    if (massKg <= 0) throw new Error(`"${part}" is not a mass above zero. Put a space between the masses.`);
    return massKg;
  });
}

/** From the bare arm up to all the weights, and down again. */
export function weighingSteps({ weightsKg, armMm, readings }: Draft): WeighingStep[] {
  function step(key: string, hanging: number, changeKg: number): WeighingStep {
    const massKg = Number(
      weightsKg
        .slice(0, hanging)
        .reduce((sum, weight) => sum + weight, 0)
        .toFixed(6),
    );
    return { key, massKg, changeKg, torqueNm: torqueOfWeightNm(massKg, armMm), reading: readings[key] };
  }
  return [
    step("up 0", 0, 0),
    ...weightsKg.map((weight, index) => step(`up ${index + 1}`, index + 1, weight)),
    ...weightsKg.map((weight, index) => step(`down ${index}`, index, -weight)).reverse(),
  ];
}

export function weighingOf(current: Draft): Weighing {
  const { armMm, instrument, operator, notes, source } = current;
  const taken = weighingSteps(current).flatMap(({ reading, massKg, torqueNm }) =>
    reading ? { ...reading, massKg, torqueNm } : [],
  );
  const unsteady = taken.flatMap(({ steady }, index) => (steady ? [] : index + 1));
  return {
    points: taken.map(({ raw, massKg, torqueNm }) => ({ raw, massKg, torqueNm })),
    armMm,
    simulated: source?.simulated ?? false,
    source: source?.name ?? "",
    instrument,
    operator,
    notes:
      `${notes}${unsteady.length > 0 ? `\nThe reading had not settled at point ${unsteady.join(", ")}.` : ""}`.trim(),
  };
}
