import { InputError } from "./input-error.ts";
import { CONDITION_IDS, type ConditionId, type Conditions, type Measure } from "./quantity.ts";
import type { OPERATION_IDS } from "./registry.ts";
import { unitNamed } from "./units.ts";

export type OperationId = (typeof OPERATION_IDS)[number];

/** What a dynamometer measures, in N·m or N. */
export type Load = "torque" | "force";

type Size = "diameterMm" | "boreMm" | "feedMmRev" | "depthMm" | "widthMm";

/** k_c of a steady cut, which is in proportion to its load. */
export interface Formula {
  equation: string;
  needs: Size[];
  /** In N/mm², for 1 N·m or 1 N. Impossible sizes are an InputError. */
  kcPerLoad: (sizes: Record<Size, number>) => number;
}

export interface Operation {
  label: string;
  /** Its own, beside those that every operation has. */
  conditions: ConditionId[];
  /** What its cuts can give to an experiment. */
  measures: Measure[];
  /** None for threading, whose k_c comes from the die's groove. */
  formulas: Partial<Record<Load, Formula>>;
}

const STEADY_MEASURES: Measure[] = ["kc", "cuttingTorqueNm", "peakTorqueNm", "steadyForceN"];

function ringMm2(diameterMm: number, boreMm: number): number {
  if (boreMm < diameterMm) return diameterMm ** 2 - boreMm ** 2;
  throw new InputError(`The bore before the cut, ${boreMm} mm, must be less than the diameter, ${diameterMm} mm.`, {
    field: "boreMm",
  });
}

/** Each formula is the work of one revolution over the volume that it removes. The feed is always a revolution's. */
export const OPERATIONS: Record<OperationId, Operation> = {
  threading: {
    label: "Threading",
    // biome-ignore format: a list
    conditions: ["thread", "lands", "chamferDeg", "rakeDeg", "blankMm", "blankLengthMm", "fluidFactor", "blankChamferDeg", "areaMm2"],
    measures: ["kc", "cuttingTorqueNm", "sizingTorqueNm", "totalTorqueNm", "peakTorqueNm", "torqueRatio"],
    formulas: {},
  },
  drilling: {
    label: "Drilling",
    conditions: ["diameterMm", "feedMmRev", "measuredLoad"],
    measures: STEADY_MEASURES,
    formulas: {
      torque: {
        equation: "k_c = 8000 · M / (d² · f)",
        needs: ["diameterMm", "feedMmRev"],
        kcPerLoad: ({ diameterMm, feedMmRev }) => 8000 / (diameterMm ** 2 * feedMmRev),
      },
    },
  },
  reaming: {
    label: "Reaming",
    conditions: ["diameterMm", "boreMm", "feedMmRev", "teeth", "measuredLoad"],
    measures: STEADY_MEASURES,
    formulas: {
      torque: {
        equation: "k_c = 8000 · M / ((d² − bore²) · f)",
        needs: ["diameterMm", "boreMm", "feedMmRev"],
        kcPerLoad: ({ diameterMm, boreMm, feedMmRev }) => 8000 / (ringMm2(diameterMm, boreMm) * feedMmRev),
      },
    },
  },
  turning: {
    label: "Turning",
    conditions: ["diameterMm", "feedMmRev", "depthMm", "measuredLoad"],
    measures: STEADY_MEASURES,
    formulas: {
      force: {
        equation: "k_c = F / (f · a)",
        needs: ["feedMmRev", "depthMm"],
        kcPerLoad: ({ feedMmRev, depthMm }) => 1 / (feedMmRev * depthMm),
      },
      torque: {
        equation: "k_c = 2000 · M / ((d − a) · f · a)",
        needs: ["diameterMm", "feedMmRev", "depthMm"],
        kcPerLoad({ diameterMm, feedMmRev, depthMm }) {
          if (2 * depthMm <= diameterMm) return 2000 / ((diameterMm - depthMm) * feedMmRev * depthMm);
          throw new InputError(`The depth of cut, ${depthMm} mm, is more than the radius of ${diameterMm / 2} mm.`, {
            field: "depthMm",
          });
        },
      },
    },
  },
  milling: {
    label: "Milling",
    conditions: ["diameterMm", "feedMmRev", "depthMm", "widthMm", "teeth", "measuredLoad"],
    measures: STEADY_MEASURES,
    formulas: {
      torque: {
        equation: "k_c = 2000 · π · M / (f · a · b)",
        needs: ["feedMmRev", "depthMm", "widthMm"],
        kcPerLoad: ({ feedMmRev, depthMm, widthMm }) => (2000 * Math.PI) / (feedMmRev * depthMm * widthMm),
      },
    },
  },
  steady: {
    label: "Steady cut",
    conditions: ["measuredLoad"],
    measures: ["steadyLevel", "cuttingTorqueNm", "peakTorqueNm", "steadyForceN"],
    formulas: {},
  },
};

export function operationIn({ operation = "threading" }: Conditions): OperationId {
  return operation;
}

export const isThreading = (conditions: Conditions): boolean => operationIn(conditions) === "threading";

const OF_SOME = new Set(Object.values(OPERATIONS).flatMap(({ conditions }) => conditions));

/** The conditions that the chosen operation has, in the registry's order. */
export function conditionIdsFor(conditions: Conditions): ConditionId[] {
  const own = OPERATIONS[operationIn(conditions)].conditions;
  return CONDITION_IDS.filter((id) => own.includes(id) || !OF_SOME.has(id));
}

/** Without what another operation has left behind, such as the thread of a run that is now a drilled hole. */
export function relevantConditions(conditions: Conditions): Conditions {
  const ids: string[] = conditionIdsFor(conditions);
  return Object.fromEntries(Object.entries(conditions).filter(([id]) => ids.includes(id)));
}

export const LOAD_UNITS = { torque: "N·m", force: "N" } as const;

/** What readings in this unit are, with the factor to N·m or N. Null if they are neither. */
export function loadIn(unit: string | null): { load: Load; size: number } | null {
  const { dimension, size = 1 } = unitNamed(unit) ?? {};
  return dimension === "torque" || dimension === "force" ? { load: dimension, size } : null;
}

/**
 * The unit of a run's values once its calibration is applied. A calibration gives N·m, unless the conditions of a steady
 * cut say that a force is measured. They also settle readings that state no unit.
 */
export function loadUnit(
  conditions: Conditions,
  calibration: { origin: string } | null,
  ownUnit: string | null,
): string | null {
  const load = isThreading(conditions) ? undefined : conditions.measuredLoad;
  if (calibration) return LOAD_UNITS[calibration.origin === "unit" ? "torque" : (load ?? "torque")];
  return ownUnit ?? (load ? LOAD_UNITS[load] : null);
}

/** Whether readings that have no calibration are the worse for it. */
export function needsCalibration(conditions: Conditions, ownUnit: string | null): boolean {
  if (isThreading(conditions)) return true;
  return conditions.operation !== "steady" && loadIn(loadUnit(conditions, null, ownUnit)) === null;
}
