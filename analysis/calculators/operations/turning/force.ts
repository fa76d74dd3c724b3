import { radians } from "../../../quantities/angles.ts";
import { significant } from "../../../quantities/numbers.ts";
import { powerLaw } from "../../working/power-law.ts";
import type { Formula, Working } from "../../working/working.ts";
import type { TurningInputs } from "./inputs.ts";
import type { Setup } from "./setup.ts";
import { HOLDINGS, STAGES } from "./tables.ts";

const SHANK_STRESS_MPA = 250;
const STEEL_MODULUS_MPA = 210_000;

export interface Check {
  check: string;
  allowedForceN: number;
}

export interface CheckedFeed {
  feedMmRev: number;
  forceN: number | null;
  checks: Check[];
}

/** The main force (2.7), and the five checks of 2.8. A computed feed is lowered until all pass; the user's own stays. */
export function checkFeed(work: Working, inputs: TurningInputs, setup: Setup, wantedMmRev: number): CheckedFeed {
  const { material, property, depthMm: t, approachDeg: φ } = setup;
  if (!material.force) {
    work.warn(
      "no-handbook-value",
      `Table 13 has no cutting force for ${material.name.toLowerCase()}, so the force and power are unknown, and strength and stiffness are not checked.`,
    );
    return { feedMmRev: wantedMmRev, forceN: null, checks: [] };
  }
  const [constant, y] = material.force.feed;
  const [hardness, n] = material.force.hardness;
  const K_H = work.factor("Force factor: hardness", powerLaw("K_H", hardness, { HB: [property.value, n] }));

  const checks = allowedForces(work, inputs, setup);
  const weakest = checks.reduce((least, check) => (check.allowedForceN < least.allowedForceN ? check : least));
  const allowedMmRev = (weakest.allowedForceN / (constant * t * K_H)) ** (1 / y);
  let S = wantedMmRev;
  if (allowedMmRev < wantedMmRev) {
    const allowed = `${significant(allowedMmRev)} mm/rev`;
    work.step({
      label: "Feed that the checks allow",
      formula: `S = ([P_z] / (${constant}·t·K_H))^(1/${y})`,
      values: { "[P_z]": weakest.allowedForceN, t, K_H },
      result: allowedMmRev,
      unit: "mm/rev",
    });
    if (inputs.feed !== undefined)
      work.warn(
        "feed-too-high",
        `The check of ${weakest.check.toLowerCase()} fails at ${significant(wantedMmRev)} mm/rev. Lower your feed to ${allowed}.`,
      );
    else {
      work.warn(
        "feed-lowered",
        `The check of ${weakest.check.toLowerCase()} fails at ${significant(wantedMmRev)} mm/rev, so the feed is lowered to ${allowed}. A shallower cut or a stiffer set-up allows more.`,
      );
      S = allowedMmRev;
    }
  }

  const P_z = work.step({ label: "Main force P_z", unit: "N", ...powerLaw("P_z", constant, { t, S: [S, y], K_H }) });
  work.step({ key: "feedForceN", label: "Feed force P_x", unit: "N", ...feedForceOf(P_z, φ) });
  const P_zy = P_z * bendingShare(φ);
  work.step({
    key: "blankDeflectionMm",
    label: "Blank's deflection f",
    formula: "f = P_zy / c, with P_zy = P_z·√(1 + 20/φ^1.6)",
    values: { P_zy, c: blankStiffnessNMm(inputs) },
    result: P_zy / blankStiffnessNMm(inputs),
    unit: "mm",
  });
  return { feedMmRev: S, forceN: P_z, checks };
}

function feedForceOf(P_z: number, φ: number): Formula {
  return powerLaw("P_x", 0.035, { P_z, φ: [φ, 0.6] });
}

/** P_zy / P_z. The handbook's inverse of this has the exponent 1.2, a misprint. */
function bendingShare(approachDeg: number): number {
  return Math.sqrt(1 + 20 / approachDeg ** 1.6);
}

function blankStiffnessNMm({ holding, modulus, diameter, length }: TurningInputs): number {
  const modulusMpa = modulus === undefined ? STEEL_MODULUS_MPA : 1000 * modulus;
  return (HOLDINGS[holding].beamConstant * modulusMpa * ((Math.PI * diameter ** 4) / 64)) / length ** 3;
}

/** Each check as the largest main force that passes it. */
function allowedForces(work: Working, inputs: TurningInputs, setup: Setup): Check[] {
  const { depthMm: t, thicknessMm: h, approachDeg: φ } = setup;
  const { widthMm: B, heightMm: H, overhangMm: l } = setup.shank;
  const checks: Check[] = [];
  function allow(check: string, formula: string, values: Record<string, number>, result: number): void {
    const label = `Force allowed by ${check.toLowerCase()}`;
    checks.push({ check, allowedForceN: work.step({ label, formula, values, result, unit: "N" }) });
  }

  const σ = SHANK_STRESS_MPA;
  allow("Shank strength", "B·H²·σ / (6·l)", { B, H, σ, l }, (B * H ** 2 * σ) / (6 * l));
  const sine = Math.sin(radians(φ));
  const insertN = (290 * t ** 0.77 * h ** 1.35) / sine ** 0.8;
  allow("Insert strength", "290·t^0.77·h^1.35 / (sin φ)^0.8", { t, h, φ }, insertN);
  const { feedForce } = inputs;
  allow(
    "Feed drive strength",
    "[P_x] / (0.035·φ^0.6)",
    { "[P_x]": feedForce, φ },
    feedForce / feedForceOf(1, φ).result,
  );

  const { toolSagMm, blankSagMm } = STAGES[inputs.stage];
  if (toolSagMm === null) {
    work.warn(
      "no-handbook-value",
      "The handbook has no limits of deflection for fine turning, so stiffness is not checked.",
    );
    return checks;
  }
  const E = STEEL_MODULUS_MPA;
  const shankN = (toolSagMm * E * B * H ** 3) / (4 * l ** 3);
  allow("Shank stiffness", "3·[f]·E·(B·H³/12) / l³", { "[f]": toolSagMm, E, B, H, l }, shankN);
  if (inputs.modulus === undefined && !setup.material.force?.modulusGpa) {
    work.warn(
      "steel-modulus-assumed",
      "The handbook gives only steel's modulus, which overstates this blank's stiffness. Give its own.",
    );
  }
  const c = work.step({
    label: "Blank's stiffness c",
    formula: `c = ${HOLDINGS[inputs.holding].beamConstant}·E·(π·d⁴/64) / L³`,
    values: { E: inputs.modulus === undefined ? E : 1000 * inputs.modulus, d: inputs.diameter, L: inputs.length },
    result: blankStiffnessNMm(inputs),
    unit: "N/mm",
  });
  allow("Blank stiffness", "[f]·c / √(1 + 20/φ^1.6)", { "[f]": blankSagMm, c, φ }, (blankSagMm * c) / bendingShare(φ));
  return checks;
}
