import { sum } from "simple-statistics";
import { degrees } from "../quantities/angles.ts";
import type { ConditionsChange } from "../quantities/conditions.ts";
import { refuseAt } from "../quantities/input-error.ts";
import { type Notice, notice, noticesOf } from "../quantities/notice.ts";
import { CONDITION_IDS } from "../quantities/quantity.ts";
import { significant } from "../quantities/wording.ts";
import { counted, msg } from "../wording/message.ts";
import { type DieInputs, INPUT_OF_CONDITION } from "./die-inputs.ts";
import { cuttingTorqueNmOf, grooveOf } from "./groove.ts";
import { type Material, materialNamed } from "./materials.ts";
import { overloadWarnings, torquesOf, usualBlankLengthMm } from "./predict.ts";
import { predictKc } from "./predict-kc.ts";
import { balanceOf, chamferLengthMm, chipThicknessMm, type Die, sweepPhases, type Tooth, teethOf } from "./teeth.ts";
import { SIZING_SHARES, sizingSharesOf, torqueCurve } from "./torque-curve.ts";

/** The force and the torque are null while k_c is unknown. */
export type TeethLoad = Record<"areaMm2" | "edgeMm", number> & Record<"forceN" | "torqueNm", number | null>;

export type DieAnalysis = ReturnType<typeof analyseDie>;

const IDLE_LAND = notice(
  "idle-land",
  msg`At some phases a land cuts nothing. A flatter chamfer or a thicker blank spreads the cut.`,
);
const ADVISED_TURNS = { fewest: 2, fewestOnTube: 3, most: 4 };

export function scaled(value: number | null, factor: number): number | null {
  return value === null ? null : value * factor;
}

/** The whole model for one die: what the command, the route and the page show. */
export function analyseDie(inputs: DieInputs, materials?: Material[]) {
  const { lands, chamferDeg, phaseDeg } = inputs;
  const groove = grooveOf(inputs);
  const die: Die = { groove, lands, chamferDeg, phaseDeg };
  const material = inputs.material === undefined ? undefined : materialNamed(inputs.material, materials);
  const prediction =
    material && inputs.kc === undefined ? predictKc(material, { ...inputs, pitchMm: groove.pitchMm }) : undefined;
  const kc = inputs.kc ?? prediction?.kc ?? null;
  const kM = inputs.kM ?? material?.kM ?? null;
  const cuttingTorqueNm = kc && cuttingTorqueNmOf(kc, groove);

  const teeth = teethOf(die);
  const momentOf = (some: Tooth[]): number => sum(some.map(({ areaMm2, radiusMm }) => areaMm2 * radiusMm));
  const momentMm3 = momentOf(teeth);
  const loadOf = (some: Tooth[]): TeethLoad => {
    const areaMm2 = sum(some.map((tooth) => tooth.areaMm2));
    const edgeMm = sum(some.map((tooth) => tooth.edgeMm));
    const torqueNm = scaled(cuttingTorqueNm, momentOf(some) / momentMm3);
    return { areaMm2, edgeMm, forceN: scaled(kc, areaMm2), torqueNm };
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
    /** The thesis's sum of force × centroid radius over the teeth. */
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
    ...torquesOf(cuttingTorqueNm ?? 1, kM ?? 1),
  });
  return {
    inputs,
    die,
    material,
    /** How k_c was found, unless it was given. */
    prediction,
    teeth: teeth.map((tooth) => ({ ...tooth, ...loadOf([tooth]) })),
    lands: Array.from({ length: lands }, (_, land) => loadOf(teeth.filter((tooth) => tooth.land === land))),
    balance,
    sweep,
    blankLengthMm,
    /** Without k_c its torques are shares of M_cut. */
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
    const text = msg`${counted(sizingShares.length, "share")} cannot go with ${counted(sizingTurns, "sizing turn")}. Give one share a turn.`;
    refuseAt("sizingShares", text);
  }
  if (sum(sizingShares) === 0)
    refuseAt("sizingShares", msg`The sizing turns' shares are all zero. Give at least one above zero.`);
  return sizingShares;
}

function designWarnings(inputs: DieInputs, { groove }: Die, turns: number): Notice[] {
  const { thinWall, kc, hardnessHB, fluidFactor } = inputs;
  const fewest = thinWall ? ADVISED_TURNS.fewestOnTube : ADVISED_TURNS.fewest;
  const unsteady = thinWall
    ? msg`${counted(turns, "sizing turn")} cannot hold the die steady on a thin-walled tube. Use at least ${fewest}.`
    : msg`${counted(turns, "sizing turn")} cannot hold the die steady. Use at least ${fewest}.`;
  const needless = msg`More than ${ADVISED_TURNS.most} sizing turns guide the die no better, and only add friction.`;
  const shaved = msg`The blank, ${significant(groove.blankMm, 5)} mm, is thicker than the thread. The die will also shave the crests, which the model leaves out.`;
  const uncorrected = msg`The given k_c is used as it is, with no correction for hardness or fluid.`;
  return noticesOf({
    "too-few-turns": turns < fewest && unsteady,
    "more-turns-than-needed": turns > ADVISED_TURNS.most && needless,
    "blank-too-thick": groove.blankMm > groove.nominalMm && shaved,
    "kc-uncorrected": kc !== undefined && (hardnessHB ?? fluidFactor) !== undefined && uncorrected,
  });
}
