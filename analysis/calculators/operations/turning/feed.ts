import { radians } from "../../../quantities/angles.ts";
import { refuseAt } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/wording.ts";
import { lowered, msg, type Words } from "../../../wording/message.ts";
import { notation } from "../../working/notation.ts";
import { type Formula, powerLaw, type Working, worked } from "../../working/working.ts";
import { gradeFactor } from "../handbook.ts";
import type { TurningInputs } from "./inputs.ts";
import type { Setup } from "./setup.ts";
import { FEED_LAWS, HOLDINGS, NOSE_RADII_MM, ROUGHNESSES, STAGES } from "./tables.ts";

/** The feed of section 2.3, before the checks of strength and stiffness. */
export function chooseFeed(work: Working, inputs: TurningInputs, setup: Setup): number {
  const { feed, stage } = inputs;
  if (feed !== undefined) {
    const limit = roughnessLimit(work, inputs, setup);
    if (feed > limit)
      work.warn("too-rough", msg`For this roughness, table 8 allows a feed of only ${significant(limit)} mm/rev.`);
    return feed;
  }
  if (stage === "rough" || stage === "semi-finish") {
    return Math.min(formulaFeed(work, inputs, setup, stage), roughnessLimit(work, inputs, setup));
  }
  const gap = msg`The handbook has no feed formula for the ${lowered(STAGES[stage].name)} stage.`;
  if (!inputs.roughness) refuseAt("roughness", msg`${gap} Give a roughness, or your own feed.`);
  work.warn("no-handbook-value", msg`${gap} This feed is the largest that table 8 allows for the roughness.`);
  return roughnessLimit(work, inputs, setup);
}

function formulaFeed(work: Working, inputs: TurningInputs, setup: Setup, stage: keyof typeof FEED_LAWS): number {
  const { material, property, depthMm: t, thicknessMm: h, approachDeg: φ } = setup;
  const { diameter: d, length: L } = inputs;
  const row = material.feed?.[stage];
  if (!row) {
    const text = msg`The handbook's tables 2 and 3 have no feed for ${lowered(material.name)}. Give your own feed and spindle speed, and the forces are checked.`;
    refuseAt("feed", text);
  }
  const ε = setup.insert.cornerDeg;
  const { symbol, value } = property;
  const [hardness, n] = material.feedHardness;
  const { feedConstant } = HOLDINGS[inputs.holding];
  const factors = {
    K_m: row.factor,
    K_mS: gradeFactor(row.grades, setup.grade, 3, material.name),
    K_HS: work.factor(msg`Feed factor: material`, powerLaw("K_HS", hardness, {}, { [symbol]: [value, n] })),
    K_φS: work.factor(msg`Feed factor: angles`, powerLaw("K_φS", 2.9, { ε: [ε, 0.16] }, { φ: [φ, 0.46] })),
    K_hold: work.factor(msg`Feed factor: holding`, powerLaw("K_hold", feedConstant, {}, { "L/d": [L / d, 0.19] })),
    K_crust: setup.crust ? 0.85 : 1,
    K_h: work.factor(msg`Feed factor: insert`, powerLaw("K_h", 0.92, { h: [h, 0.28] }, { t: [t, 0.26] })),
  };
  const [constant, z, x] = FEED_LAWS[stage];
  const feed = powerLaw("S", constant, { d: [d, z], ...factors }, { t: [t, x] });
  return work.step(msg`Feed by formula`, "mm/rev", feed);
}

function roughnessLimit(work: Working, { roughness }: TurningInputs, setup: Setup): number {
  if (!roughness) return Number.POSITIVE_INFINITY;
  const { insert, thicknessMm, depthMm: t } = setup;
  const { feeds } = ROUGHNESSES[roughness];
  const label = msg`Feed that the roughness allows`;
  if (!feeds) return work.step(label, "mm/rev", worked(msg`0.25·t (handbook table 8)`, { t }, 0.25 * t));
  if (!insert.sizesMm.includes(thicknessMm)) {
    const sizes = notation(insert.sizesMm.join(", "));
    const text = msg`Roughness goes by the nose radius, and table 5 has none for ${thicknessMm} mm. Choose a thickness of ${sizes} mm.`;
    refuseAt("thickness", text);
  }
  const r = NOSE_RADII_MM[thicknessMm];
  return work.step(label, "mm/rev", worked(msg`Handbook table 8, by the nose radius r`, { r }, feeds[r]));
}

const SHANK_STRESS_MPA = 250;
const STEEL_MODULUS_MPA = 210_000;

interface Check {
  check: Words;
  allowedForceN: number;
}

interface CheckedFeed {
  feedMmRev: number;
  forceN: number | null;
}

/** The main force (2.7), and the five checks of 2.8. A computed feed is lowered until all pass; the user's own stays. */
export function checkFeed(work: Working, inputs: TurningInputs, setup: Setup, wantedMmRev: number): CheckedFeed {
  const { material, property, depthMm: t, approachDeg: φ } = setup;
  if (!material.force) {
    work.warn(
      "no-handbook-value",
      msg`Table 13 has no cutting force for ${lowered(material.name)}, so the force and power are unknown, and strength and stiffness are not checked.`,
    );
    return { feedMmRev: wantedMmRev, forceN: null };
  }
  const [constant, y] = material.force.feed;
  const [hardness, n] = material.force.hardness;
  const K_H = work.factor(msg`Force factor: hardness`, powerLaw("K_H", hardness, { HB: [property.value, n] }));

  const checks = allowedForces(work, inputs, setup);
  const weakest = checks.reduce((least, check) => (check.allowedForceN < least.allowedForceN ? check : least));
  const allowedMmRev = (weakest.allowedForceN / (constant * t * K_H)) ** (1 / y);
  let S = wantedMmRev;
  if (allowedMmRev < wantedMmRev) {
    const allowed = msg`${significant(allowedMmRev)} mm/rev`;
    const mostFeed = worked(
      `S = ([P_z] / (${constant}·t·K_H))^(1/${y})`,
      { "[P_z]": weakest.allowedForceN, t, K_H },
      allowedMmRev,
    );
    work.step(msg`Feed that the checks allow`, "mm/rev", mostFeed);
    const fault = msg`The check of ${lowered(weakest.check)} fails at ${significant(wantedMmRev)} mm/rev.`;
    if (inputs.feed !== undefined) work.warn("feed-too-high", msg`${fault} Lower your feed to ${allowed}.`);
    else {
      work.warn(
        "feed-lowered",
        msg`${fault} The feed is lowered to ${allowed}. A shallower cut or a stiffer set-up allows more.`,
      );
      S = allowedMmRev;
    }
  }

  const P_z = work.step(msg`Main force P_z`, "N", powerLaw("P_z", constant, { t, S: [S, y], K_H }));
  work.result("feedForceN", msg`Feed force P_x`, "N", feedForceOf(P_z, φ));
  const [P_zy, c] = [P_z * bendingShare(φ), blankStiffness(inputs).result];
  const sag = worked(msg`f = P_zy / c, with P_zy = P_z·√(1 + 20/φ^1.6)`, { P_zy, c }, P_zy / c);
  work.result("blankDeflectionMm", msg`Blank's deflection f`, "mm", sag);
  recordChecks(work, checks, P_z);
  return { feedMmRev: S, forceN: P_z };
}

function recordChecks(work: Working, checks: Check[], forceN: number): void {
  const rows = checks.map((check) => ({ ...check, usedPercent: (100 * forceN) / check.allowedForceN }));
  const columns = { check: msg`Check`, allowedForceN: msg`Allowed P_z, N`, usedPercent: msg`Used, %` };
  work.tables.checks = { caption: msg`Checks of strength and stiffness`, columns, rows };
  work.charts.push({
    title: msg`How near each limit the cut is`,
    x: { label: msg`Share of the allowed force, %` },
    y: { label: "", categories: rows.map(({ check }) => check) },
    heightPx: 200,
    marks: [
      { kind: "bars", points: rows.map(({ check, usedPercent }) => [usedPercent, check]) },
      { kind: "rule", axis: "x", at: 100, label: msg`Limit`, tone: "danger" },
    ],
  });
}

function feedForceOf(P_z: number, φ: number): Formula {
  return powerLaw("P_x", 0.035, { P_z, φ: [φ, 0.6] });
}

/** P_zy / P_z. The handbook's inverse of this has the exponent 1.2, a misprint. */
function bendingShare(approachDeg: number): number {
  return Math.sqrt(1 + 20 / approachDeg ** 1.6);
}

function blankStiffness({ holding, modulus, diameter: d, length: L }: TurningInputs): Formula {
  const [k, E] = [HOLDINGS[holding].beamConstant, modulus === undefined ? STEEL_MODULUS_MPA : 1000 * modulus];
  return worked(`c = ${k}·E·(π·d⁴/64) / L³`, { E, d, L }, (k * E * ((Math.PI * d ** 4) / 64)) / L ** 3);
}

/** Each check as the largest main force that passes it. */
function allowedForces(work: Working, inputs: TurningInputs, setup: Setup): Check[] {
  const { depthMm: t, thicknessMm: h, approachDeg: φ } = setup;
  const { widthMm: B, heightMm: H, overhangMm: l } = setup.shank;
  const checks: Check[] = [];
  function allow(check: Words, formula: Words, values: Record<string, number>, result: number): void {
    const label = msg`Force allowed by ${lowered(check)}`;
    checks.push({ check, allowedForceN: work.step(label, "N", worked(formula, values, result)) });
  }

  const σ = SHANK_STRESS_MPA;
  allow(msg`Shank strength`, "B·H²·σ / (6·l)", { B, H, σ, l }, (B * H ** 2 * σ) / (6 * l));
  const sine = Math.sin(radians(φ));
  const insertN = (290 * t ** 0.77 * h ** 1.35) / sine ** 0.8;
  allow(msg`Insert strength`, "290·t^0.77·h^1.35 / (sin φ)^0.8", { t, h, φ }, insertN);
  const driveN = inputs.feedForce / feedForceOf(1, φ).result;
  allow(msg`Feed drive strength`, "[P_x] / (0.035·φ^0.6)", { "[P_x]": inputs.feedForce, φ }, driveN);

  const [toolSagMm, blankSagMm] = STAGES[inputs.stage].sagsMm ?? [];
  if (toolSagMm === undefined) {
    work.warn(
      "no-handbook-value",
      msg`The handbook has no limits of deflection for fine turning, so stiffness is not checked.`,
    );
    return checks;
  }
  const E = STEEL_MODULUS_MPA;
  const shankN = (toolSagMm * E * B * H ** 3) / (4 * l ** 3);
  allow(msg`Shank stiffness`, "3·[f]·E·(B·H³/12) / l³", { "[f]": toolSagMm, E, B, H, l }, shankN);
  if (inputs.modulus === undefined && !setup.material.force?.modulusGpa) {
    work.warn(
      "steel-modulus-assumed",
      msg`The handbook gives only steel's modulus, which overstates this blank's stiffness. Give its own.`,
    );
  }
  const c = work.step(msg`Blank's stiffness c`, msg`N/mm`, blankStiffness(inputs));
  allow(
    msg`Blank stiffness`,
    "[f]·c / √(1 + 20/φ^1.6)",
    { "[f]": blankSagMm, c, φ },
    (blankSagMm * c) / bendingShare(φ),
  );
  return checks;
}
