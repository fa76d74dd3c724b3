import { sum } from "simple-statistics";
import { degrees } from "../quantities/angles.ts";
import type { ConditionsChange } from "../quantities/conditions.ts";
import { InputError } from "../quantities/input-error.ts";
import type { Notice } from "../quantities/notice.ts";
import { notice } from "../quantities/notice.ts";
import { counted, significant } from "../quantities/numbers.ts";
import { CONDITION_IDS } from "../quantities/quantity.ts";
import type { DieInputs } from "./die-inputs.ts";
import { INPUT_OF_CONDITION } from "./die-inputs.ts";
import { cuttingTorqueNmOf, grooveOf } from "./groove.ts";
import { type Balance, balanceOf, type PhaseSweep, sweepPhases } from "./land-loads.ts";
import { type Material, materialNamed } from "./materials.ts";
import { overloadWarnings, usualBlankLengthMm } from "./predict.ts";
import { type KcPrediction, predictKc } from "./predict-kc.ts";
import { chamferLengthMm, chipThicknessMm, type Die, type Tooth, teethOf } from "./teeth.ts";
import { SIZING_SHARES, sizingSharesOf, type TorqueCurve, torqueCurve } from "./torque-curve.ts";

/** Null while k_c is unknown. */
interface Load {
  forceN: number | null;
  torqueNm: number | null;
}

export interface DieAnalysis {
  inputs: DieInputs;
  die: Die;
  material?: Material;
  /** How k_c was found, unless it was given. */
  prediction?: KcPrediction;
  teeth: (Tooth & Load)[];
  lands: (Load & { areaMm2: number; edgeMm: number })[];
  balance: Balance;
  sweep: PhaseSweep;
  blankLengthMm: number;
  /** Without k_c its torques are shares of M_cut. */
  curve: TorqueCurve;
  figures: {
    areaMm2: number;
    radiusMm: number;
    chipThicknessMm: number;
    chamferLengthMm: number;
    helixDeg: number;
    imbalance: number | null;
    kc: number | null;
    kM: number | null;
    cuttingTorqueNm: number | null;
    sizingTorqueNm: number | null;
    totalTorqueNm: number | null;
    /** The thesis's sum of force × centroid radius over the teeth. */
    centroidTorqueNm: number | null;
    tangentialForceN: number | null;
    axialForceN: number | null;
    sideForceN: number | null;
  };
  warnings: Notice[];
}

const IDLE_LAND = notice(
  "idle-land",
  "At some phases a land cuts nothing. A flatter chamfer or a thicker blank spreads the cut.",
);
const ADVISED_TURNS = { fewest: 2, fewestOnTube: 3, most: 4 };

export function scaled(value: number | null, factor: number): number | null {
  return value === null ? null : value * factor;
}

/** The whole model for one die: what the command, the route and the page show. */
export function analyseDie(inputs: DieInputs, materials?: Material[]): DieAnalysis {
  const { lands, chamferDeg, phaseDeg } = inputs;
  const groove = grooveOf(inputs);
  const die = { groove, lands, chamferDeg, phaseDeg };
  const material = inputs.material === undefined ? undefined : materialNamed(inputs.material, materials);
  const prediction =
    material && inputs.kc === undefined ? predictKc(material, { ...inputs, pitchMm: groove.pitchMm }) : undefined;
  const kc = inputs.kc ?? prediction?.kc ?? null;
  const kM = inputs.kM ?? material?.kM ?? null;
  const cuttingTorqueNm = kc && cuttingTorqueNmOf(kc, groove);

  const teeth = teethOf(die);
  const momentOf = (some: Tooth[]): number => sum(some.map(({ areaMm2, radiusMm }) => areaMm2 * radiusMm));
  const momentMm3 = momentOf(teeth);
  const loadOf = (some: Tooth[]): DieAnalysis["lands"][number] => {
    const areaMm2 = sum(some.map((tooth) => tooth.areaMm2));
    const edgeMm = sum(some.map((tooth) => tooth.edgeMm));
    return {
      areaMm2,
      edgeMm,
      forceN: scaled(kc, areaMm2),
      torqueNm: scaled(cuttingTorqueNm, momentOf(some) / momentMm3),
    };
  };

  const helixRad = Math.atan(groove.pitchMm / (Math.PI * groove.pitchDiameterMm));
  const tangentialForceN = scaled(kc, groove.areaMm2 * Math.cos(helixRad));
  const balance = balanceOf(teeth, lands);
  const sweep = sweepPhases(die);
  const figures = {
    areaMm2: groove.areaMm2,
    radiusMm: momentMm3 / groove.areaMm2,
    chipThicknessMm: chipThicknessMm({ pitchMm: groove.pitchMm, chamferDeg, lands }),
    chamferLengthMm: chamferLengthMm(die),
    helixDeg: degrees(helixRad),
    imbalance: balance.imbalance,
    kc,
    kM,
    cuttingTorqueNm,
    sizingTorqueNm: kM && scaled(cuttingTorqueNm, kM - 1),
    totalTorqueNm: kM && scaled(cuttingTorqueNm, kM),
    centroidTorqueNm: scaled(kc, (momentMm3 * Math.cos(helixRad)) / 1000),
    tangentialForceN,
    axialForceN: scaled(kc, groove.areaMm2 * Math.sin(helixRad)),
    sideForceN: scaled(tangentialForceN, balance.sideShare),
  };

  const { blankLengthMm = usualBlankLengthMm(die) } = inputs;
  const sizingShares = sizingSharesFrom(inputs);
  const curve = torqueCurve(die, {
    ...inputs,
    blankLengthMm,
    sizingShares,
    cuttingTorqueNm: cuttingTorqueNm ?? 1,
    sizingTorqueNm: (cuttingTorqueNm ?? 1) * ((kM ?? 1) - 1),
  });
  return {
    inputs,
    die,
    material,
    prediction,
    teeth: teeth.map((tooth) => ({ ...tooth, ...loadOf([tooth]) })),
    lands: Array.from({ length: lands }, (_, land) => loadOf(teeth.filter((tooth) => tooth.land === land))),
    balance,
    sweep,
    blankLengthMm,
    curve,
    figures,
    warnings: [
      ...overloadWarnings(figures.totalTorqueNm ?? cuttingTorqueNm ?? 0),
      ...(prediction?.warnings ?? []),
      ...curve.warnings,
      ...(sweep.worst.imbalance === null ? [IDLE_LAND] : []),
      ...designWarnings(inputs, die, sizingShares.length),
    ],
  };
}

/** The die as a run's conditions. What it leaves open is cleared, so that nothing of another die lingers. */
export function asConditions({ inputs, blankLengthMm }: DieAnalysis): ConditionsChange {
  const given = CONDITION_IDS.map((id) => [id, inputs[(INPUT_OF_CONDITION[id] ?? id) as keyof DieInputs] ?? null]);
  return { ...Object.fromEntries(given.filter(([id]) => id !== "operator" && id !== "notes")), blankLengthMm };
}

function sizingSharesFrom({ sizingTurns, sizingShares }: DieInputs): number[] {
  if (!sizingShares) return sizingSharesOf(sizingTurns ?? SIZING_SHARES.length);
  if (sizingTurns !== undefined && sizingTurns !== sizingShares.length) {
    throw new InputError(
      `${counted(sizingShares.length, "share")} cannot go with ${counted(sizingTurns, "sizing turn")}. Give one share a turn.`,
      { field: "sizingShares" },
    );
  }
  if (sum(sizingShares) === 0) {
    throw new InputError("The sizing turns' shares are all zero. Give at least one above zero.", {
      field: "sizingShares",
    });
  }
  return sizingShares;
}

function designWarnings(
  { thinWall, kc, hardnessHB, fluidFactor }: DieInputs,
  { groove }: Die,
  turns: number,
): Notice[] {
  const warnings: Notice[] = [];
  const fewest = thinWall ? ADVISED_TURNS.fewestOnTube : ADVISED_TURNS.fewest;
  if (turns < fewest) {
    warnings.push(
      notice(
        "too-few-turns",
        thinWall
          ? `${counted(turns, "sizing turn")} cannot hold the die steady on a thin-walled tube. Use at least ${fewest}.`
          : `${counted(turns, "sizing turn")} cannot hold the die steady. Use at least ${fewest}.`,
      ),
    );
  }
  if (turns > ADVISED_TURNS.most) {
    warnings.push(
      notice(
        "more-turns-than-needed",
        `More than ${ADVISED_TURNS.most} sizing turns guide the die no better, and only add friction.`,
      ),
    );
  }
  if (groove.blankMm > groove.nominalMm) {
    warnings.push(
      notice(
        "blank-too-thick",
        `The blank, ${significant(groove.blankMm, 5)} mm, is thicker than the thread. The die will also shave the crests, which the model leaves out.`,
      ),
    );
  }
  if (kc !== undefined && (hardnessHB !== undefined || fluidFactor !== undefined)) {
    warnings.push(
      notice("kc-uncorrected", "The given k_c is used as it is, with no correction for hardness or fluid."),
    );
  }
  return warnings;
}
