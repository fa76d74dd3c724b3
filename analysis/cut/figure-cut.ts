import { type Notice, notice } from "../quantities/notice.ts";
import { type Conditions, operationIn } from "../quantities/quantity.ts";
import { LOAD_UNITS, type LoadKind, loadIn } from "../quantities/units.ts";
import { significant } from "../quantities/wording.ts";
import { msg } from "../wording/message.ts";
import { type Cut, noKc, type StagedCut } from "./model/cut.ts";
import { LEVEL_KEYS, READ_AS } from "./model/reading.ts";
import type { Span } from "./model/span.ts";
import type { CutBasis } from "./operations/operation.ts";
import { operationFor, specificForceOf } from "./operations/operations.ts";

const LEAST_KC = 100;

/** Catches a wrong unit or size, and a thousands separator that was read as a decimal mark. */
export function doubtsOnKc(kc: number | null, conditions: Conditions): Notice[] {
  if (kc === null || (kc >= LEAST_KC && kc <= operationFor(conditions).mostKc)) return [];
  const text = msg`k_c = ${significant(kc)} N/mm² is far from any metal's. Check the unit, the decimal mark and the sizes.`;
  return [notice("kc-unusual", text)];
}

/** All that follows from a cut's levels, by its operation and its channel's unit. */
export function figureCut(staged: StagedCut, span: Span, basis: CutBasis, isClipped: boolean): Cut {
  const { conditions, unit } = basis;
  const operation = operationFor(conditions);
  const { cuttingLevel, totalLevel, peak, impulse } = staged;
  const [main] = operation.staging.levels;
  const level = staged[LEVEL_KEYS[main]];
  const known = loadIn(unit);
  const as = (load: LoadKind, value: number | null): number | null =>
    known?.load === load && value !== null ? known.size * value : null;
  const hasBoth = cuttingLevel !== null && totalLevel !== null;
  const force =
    level === null
      ? noKc(msg`k_c needs the ${READ_AS[main]}. Read it by hand on the run's page.`)
      : specificForceOf(level, staged.levelUncertainty, basis);
  const watts = wattsPerLoad(basis);
  return {
    ...staged,
    ...force,
    // These would describe the instrument's limit, and not the cut.
    ...(isClipped && { kcUncertainty: null, kcBudget: null, kcNote: null, pulsation: null, sizingShares: null }),
    isClipped,
    lacksCalibration: force.kc !== null && basis.calibrationUncertainty == null,
    channels: [],
    resultant: null,
    span,
    operation: operationIn(conditions),
    unit,
    cuttingTorqueNm: as("torque", level),
    totalTorqueNm: as("torque", totalLevel),
    sizingTorqueNm: as("torque", hasBoth ? totalLevel - cuttingLevel : null),
    peakTorqueNm: as("torque", peak),
    torqueRatio: hasBoth ? totalLevel / cuttingLevel : null,
    steadyForceN: as("force", staged.steadyLevel),
    lengthMm: operation.lengthMm(staged, conditions),
    workJ: watts && impulse && watts * impulse,
    powerW: watts && impulse && watts * Number(totalLevel ?? level),
    doubts: [...staged.doubts, ...doubtsOnKc(force.kc, conditions)],
    byHand: null,
    isMoved: false,
    readings: [],
    automatic: null,
  };
}

/** Null without the spindle's speed; and for a force, unless it acts at a known radius. */
function wattsPerLoad({ conditions, unit }: CutBasis): number | null {
  const known = loadIn(unit);
  if (!known || conditions.rpm === undefined) return null;
  const radiansPerS = (Math.PI * conditions.rpm) / 30;
  if (known.load === "torque") return known.size * radiansPerS;
  const [byForce, byTorque] = [unit, LOAD_UNITS.torque].map(
    (each) => specificForceOf(1, 0, { conditions, unit: each }).kc,
  );
  return byForce && byTorque && (radiansPerS * byForce) / byTorque;
}
