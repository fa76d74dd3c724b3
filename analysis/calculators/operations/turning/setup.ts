import { refuseAt } from "../../../quantities/input-error.ts";
import { lowered, msg } from "../../../wording/message.ts";
import { notation } from "../../working/notation.ts";
import { type Working, worked } from "../../working/working.ts";
import { expectOrdinaryHardness } from "../handbook.ts";
import type { TurningInputs } from "./inputs.ts";
import {
  ALLOWANCES,
  type Carbide,
  INSERTS,
  type Insert,
  SHANKS,
  STAGES,
  TURNING_MATERIALS,
  type TurningMaterial,
} from "./tables.ts";

const ORDER = Object.values(STAGES);

function allowanceMm(stageIndex: number, beforeMm: number): number | undefined {
  return ALLOWANCES.find(({ upToMm }) => beforeMm <= upToMm)?.depthsMm[stageIndex];
}

export function depthOfCut(work: Working, { stage, depth, diameter }: TurningInputs): number {
  const depthMm = depth ?? allowanceMm(ORDER.indexOf(STAGES[stage]), diameter);
  if (depthMm === undefined)
    refuseAt("depth", msg`Table 1 has no allowances for diameters over 500 mm. Give the depth of cut.`);
  if (2 * depthMm >= diameter)
    refuseAt("depth", msg`A cut ${depthMm} mm deep leaves nothing of a ${diameter} mm blank. Give a smaller depth.`);
  const formula = depth === undefined ? msg`Handbook table ${1}` : msg`As given`;
  return work.result("depthMm", msg`Depth of cut t`, "mm", worked(formula, { d: diameter }, depthMm));
}

/** The passes before and after this one, from the blank's tolerance grade to the part's (2.2). */
export function planStages(work: Working, inputs: TurningInputs, depthMm: number): void {
  const { stage, diameter, blankIt, partIt = STAGES[stage].partIt[0] } = inputs;
  const current = ORDER.indexOf(STAGES[stage]);
  const first = ORDER.findIndex((each) => blankIt >= each.blankIt);
  const last = ORDER.findIndex((each) => partIt >= each.partIt[0]);
  const [own, from, to] = [current, first, last].map((index) => lowered(ORDER[index].name));
  if (first > current)
    refuseAt("blankIt", msg`A blank of IT${blankIt} needs no ${own} pass. Start at the ${from} stage.`);
  if (last < current) refuseAt("partIt", msg`A part of IT${partIt} needs no ${own} pass. End at the ${to} stage.`);

  const passes = [{ index: current, beforeMm: diameter, depthMm }];
  for (let index = current - 1; index >= first; index--) {
    const afterMm = passes[0].beforeMm;
    // Table 1 goes by the diameter before the pass, which itself depends on the allowance.
    const row = ALLOWANCES.find(({ upToMm, depthsMm }) => afterMm + 2 * depthsMm[index] <= upToMm);
    if (!row) break;
    passes.unshift({ index, beforeMm: afterMm + 2 * row.depthsMm[index], depthMm: row.depthsMm[index] });
  }
  let partMm = diameter - 2 * depthMm;
  for (let index = current + 1; index <= last; index++) {
    const allowance = allowanceMm(index, partMm);
    if (allowance === undefined || 2 * allowance >= partMm) break;
    passes.push({ index, beforeMm: partMm, depthMm: allowance });
    partMm -= 2 * allowance;
  }

  const whole = passes.length === last - first + 1;
  if (!whole)
    work.warn(
      "no-handbook-value",
      msg`Table 1 has no allowance for some of the stages at this diameter, so the plan lacks them.`,
    );
  const blankMm = passes[0].beforeMm;
  work.result("blankDiameterMm", msg`Blank's diameter`, "mm", whole ? blankMm : null);
  work.result("partDiameterMm", msg`Part's diameter`, "mm", whole ? partMm : null);
  work.result("totalAllowanceMm", msg`Total allowance a side`, "mm", whole ? (blankMm - partMm) / 2 : null);
  work.table("stages", msg`Stages from blank to part`, passes, {
    stage: [msg`Stage`, ({ index }) => ORDER[index].name],
    beforeMm: [msg`Before, mm`, ({ beforeMm }) => beforeMm],
    leastDepthMm: [msg`Advised depth, mm`, ({ index, beforeMm }) => allowanceMm(index, beforeMm) ?? null],
    depthMm: [msg`Depth, mm`, (pass) => pass.depthMm],
    afterMm: [msg`After, mm`, (pass) => pass.beforeMm - 2 * pass.depthMm],
    toleranceGrade: [msg`Gives @@ a tolerance grade`, ({ index }) => `IT${ORDER[index].partIt.join("–")}`],
    raUm: [msg`Ra, µm`, ({ index }) => ORDER[index].raUm],
  });
}

/** The blank and the tool, with whatever was left out taken from the tables. */
export interface Setup {
  material: TurningMaterial;
  /** What the material's factors go by: HB, or σ_B in MPa. */
  property: { symbol: string; value: number };
  crust: boolean;
  depthMm: number;
  grade: Carbide;
  insert: Insert;
  approachDeg: number;
  thicknessMm: number;
  shank: { widthMm: number; heightMm: number; overhangMm: number };
}

function propertyOf(work: Working, { name, byStrength }: TurningMaterial, inputs: TurningInputs): Setup["property"] {
  const [field, symbol] = byStrength ? (["strength", "σ_B"] as const) : (["hardness", "HB"] as const);
  const wanted = byStrength ? msg`tensile strength in MPa` : msg`hardness in HB`;
  const value = inputs[field];
  if (value === undefined) refuseAt(field, msg`The factors for ${lowered(name)} go by its ${wanted}. Give it.`);
  if (byStrength) work.expectWithin(msg`The tensile strength`, value, [100, 800], "MPa", msg`ordinary alloys`);
  else expectOrdinaryHardness(work, value);
  return { symbol, value };
}

export function setUp(work: Working, inputs: TurningInputs, depthMm: number): Setup {
  const material = TURNING_MATERIALS[inputs.material];
  const insert: Insert = INSERTS[inputs.insert];
  const rough = inputs.stage === "rough";
  if (inputs.crust && !rough)
    work.warn("input-unused", msg`Only a rough pass meets the crust, so it is left out of account here.`);

  const approachDeg = inputs.approach ?? insert.approachesDeg[0];
  const usual = msg`Table 5 has ${notation(insert.approachesDeg.join("°, "))}° for this insert.`;
  if (approachDeg + insert.cornerDeg >= 180)
    refuseAt("approach", msg`At an approach of ${approachDeg}° the insert's trailing edge would rub. ${usual}`);
  if (!insert.approachesDeg.includes(approachDeg))
    work.warn("approach-unusual", msg`An approach of ${approachDeg}° is unusual. ${usual}`);
  if (inputs.length > 10 * inputs.diameter && approachDeg < 90) {
    work.warn(
      "slender-blank",
      msg`The blank is over ten diameters long. A triangle, trigon or rhombus at 90° or more bends it less.`,
    );
  }

  work.expectWithin(msg`The depth of cut`, depthMm, [0, 6], "mm", msg`table ${7}`);
  const least = SHANKS.find(({ upToDepthMm }) => depthMm <= upToDepthMm) ?? SHANKS[SHANKS.length - 1];
  const sizes = insert.sizesMm;
  const thicknessMm = inputs.thickness ?? sizes.find((size) => size >= least.insertMm) ?? Math.max(...sizes);
  if (!sizes.includes(thicknessMm)) {
    work.warn(
      "no-standard-insert",
      msg`Table 5 has no such insert ${thicknessMm} mm thick, only ${notation(sizes.join(", "))} mm.`,
    );
  }
  const { shankWidth: widthMm = least.widthMm, shankHeight: heightMm = least.heightMm } = inputs;
  if (thicknessMm < least.insertMm || widthMm < least.widthMm || heightMm < least.heightMm) {
    work.warn(
      "tool-too-weak",
      msg`For a cut ${depthMm} mm deep, table 7 advises at least a shank of ${least.widthMm} × ${least.heightMm} mm and an insert ${least.insertMm} mm thick.`,
    );
  }

  const grade = inputs.grade ?? material.usualGrade[rough ? "rough" : "later"];
  work.result("grade", msg`Carbide`, "", grade);
  work.result("approachDeg", msg`Approach φ`, "°", approachDeg);
  work.result("insertThicknessMm", msg`Insert's thickness h`, "mm", thicknessMm);
  work.result("shank", msg`Shank B × H`, "mm", `${widthMm} × ${heightMm}`);
  return {
    material,
    property: propertyOf(work, material, inputs),
    crust: inputs.crust && rough,
    depthMm,
    grade,
    insert,
    approachDeg,
    thicknessMm,
    shank: { widthMm, heightMm, overhangMm: inputs.overhang ?? 1.5 * heightMm },
  };
}
