import { InputError } from "../../../quantities/input-error.ts";
import type { Working } from "../../working/working.ts";
import { expectOrdinaryHardness } from "../handbook.ts";
import type { TurningInputs } from "./inputs.ts";
import { type Grade, INSERTS, type Insert, SHANKS, TURNING_MATERIALS, type TurningMaterial } from "./tables.ts";

/** The blank and the tool, with whatever was left out taken from the tables. */
export interface Setup {
  material: TurningMaterial;
  /** What the material's factors go by: HB, or σ_B in MPa. */
  property: { symbol: string; value: number };
  crust: boolean;
  depthMm: number;
  grade: Grade;
  insert: Insert;
  approachDeg: number;
  thicknessMm: number;
  shank: { widthMm: number; heightMm: number; overhangMm: number };
}

function propertyOf(work: Working, { name, byStrength }: TurningMaterial, inputs: TurningInputs): Setup["property"] {
  const [field, symbol] = byStrength ? (["strength", "σ_B"] as const) : (["hardness", "HB"] as const);
  const value = inputs[field];
  if (value === undefined) {
    const wanted = byStrength ? "tensile strength in MPa" : "hardness in HB";
    throw new InputError(`The factors for ${name.toLowerCase()} go by its ${wanted}. Give it.`, { field });
  }
  if (byStrength) work.expectWithin("The tensile strength", value, [100, 800], "MPa", "of ordinary alloys");
  else expectOrdinaryHardness(work, value);
  return { symbol, value };
}

export function setUp(work: Working, inputs: TurningInputs, depthMm: number): Setup {
  const material = TURNING_MATERIALS[inputs.material];
  const insert: Insert = INSERTS[inputs.insert];
  const rough = inputs.stage === "rough";
  if (inputs.crust && !rough)
    work.warn("input-unused", "Only a rough pass meets the crust, so it is left out of account here.");

  const approachDeg = inputs.approach ?? insert.approachesDeg[0];
  const usual = `Table 5 has ${insert.approachesDeg.join("°, ")}° for a ${inputs.insert}.`;
  if (approachDeg + insert.cornerDeg >= 180) {
    throw new InputError(`At an approach of ${approachDeg}° the insert's trailing edge would rub. ${usual}`, {
      field: "approach",
    });
  }
  if (!insert.approachesDeg.includes(approachDeg))
    work.warn("approach-unusual", `An approach of ${approachDeg}° is unusual. ${usual}`);
  if (inputs.length > 10 * inputs.diameter && approachDeg < 90) {
    work.warn(
      "slender-blank",
      "The blank is over ten diameters long. A triangle, trigon or rhombus at 90° or more bends it less.",
    );
  }

  work.expectWithin("The depth of cut", depthMm, [0, 6], "mm", "of table 7");
  const least = SHANKS.find(({ upToDepthMm }) => depthMm <= upToDepthMm) ?? SHANKS[SHANKS.length - 1];
  const sizes = insert.thicknessesMm;
  const thicknessMm = inputs.thickness ?? sizes.find((size) => size >= least.insertMm) ?? Math.max(...sizes);
  if (!sizes.includes(thicknessMm)) {
    work.warn(
      "no-standard-insert",
      `Table 5 has no ${inputs.insert} ${thicknessMm} mm thick, only ${sizes.join(", ")} mm.`,
    );
  }
  const { shankWidth: widthMm = least.widthMm, shankHeight: heightMm = least.heightMm } = inputs;
  if (thicknessMm < least.insertMm || widthMm < least.widthMm || heightMm < least.heightMm) {
    work.warn(
      "tool-too-weak",
      `For a cut ${depthMm} mm deep, table 7 advises at least a shank of ${least.widthMm} × ${least.heightMm} mm and an insert ${least.insertMm} mm thick.`,
    );
  }

  const grade = inputs.grade ?? material.usualGrade[rough ? "rough" : "later"];
  work.add({
    grade: { label: "Carbide", value: grade },
    approachDeg: { label: "Approach φ", value: approachDeg, unit: "°" },
    insertThicknessMm: { label: "Insert's thickness h", value: thicknessMm, unit: "mm" },
    shank: { label: "Shank B × H", value: `${widthMm} × ${heightMm}`, unit: "mm" },
  });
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
