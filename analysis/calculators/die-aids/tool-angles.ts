import * as z from "zod";
import { degrees, radians } from "../../quantities/angles.ts";
import { refuseAt } from "../../quantities/input-error.ts";
import { choiceInput } from "../../quantities/inputs.ts";
import { msg, type Words } from "../../wording/message.ts";
import { amount, defineCalculator, type Formula, worked } from "../working/working.ts";

/**
 * In every plane, tan γ = along·tan γ_o + across·tan λ_s, and the same holds for cot α.
 * So one pair of weights takes rake and clearance to a plane, and back from it.
 */
interface Plane {
  name: Words;
  letter: string;
  weights: (chamferRad: number, inclinationRad: number) => [along: number, across: number];
  /** With X for the tangent of a rake or the cotangent of a clearance. */
  formula: string;
  inverse: string;
}

// biome-ignore format: a table
const PLANES = {
  orthogonal: { name: msg`Orthogonal @@ plane`, letter: "o", weights: () => [1, 0], formula: "X_o", inverse: "X_o" },
  normal: { name: msg`Normal @@ plane`, letter: "n", weights: (_, inclination) => [Math.cos(inclination), 0], formula: "X_o · cos λ_s", inverse: "X_n / cos λ_s" },
  back: { name: msg`Back @@ plane`, letter: "p", weights: (chamfer) => [Math.cos(chamfer), Math.sin(chamfer)], formula: "tan λ_s · sin κ_r + X_o · cos κ_r", inverse: "(X_p − tan λ_s · sin κ_r) / cos κ_r" },
  side: { name: msg`Side @@ plane`, letter: "f", weights: (chamfer) => [Math.sin(chamfer), -Math.cos(chamfer)], formula: "X_o · sin κ_r − tan λ_s · cos κ_r", inverse: "(X_f + tan λ_s · cos κ_r) / sin κ_r" },
} satisfies Record<string, Plane>;

const tan = (angleDeg: number): number => Math.tan(radians(angleDeg));
/** Rounded, so that an angle of zero does not come out as 1e−15. */
const atan = (slope: number): number => Number(degrees(Math.atan(slope)).toFixed(12));

// biome-ignore format: a table
const FACES = {
  rake: { key: "RakeDeg", symbol: "γ", x: "tan γ", label: (plane: Words, letter: string) => msg`${plane} rake γ_${letter}`, slopeOf: tan, angleOf: atan },
  clearance: { key: "ClearanceDeg", symbol: "α", x: "cot α", label: (plane: Words, letter: string) => msg`${plane} clearance α_${letter}`, slopeOf: (angleDeg: number) => tan(90 - angleDeg), angleOf: (slope: number) => 90 - atan(slope) },
};

export const toolAngles = defineCalculator({
  name: "tool-angles",
  title: msg`Tool angles`,
  summary: msg`Rake and clearance in the orthogonal, normal, back and side planes, from those in any one of them.`,
  source: msg`ISO 3002-1; Ivanov 2010, equations 2.10–2.13`,
  // biome-ignore format: a table
  inputs: z.strictObject({
    chamfer: amount(msg`Chamfer κ_r`, [1, 89], "°"),
    plane: choiceInput({ label: msg`Given in the plane`, choices: PLANES, hint: msg`A die's γ_p is in the back plane` }).default("orthogonal"),
    rake: amount(msg`Rake γ`, [-60, 60], "°"),
    clearance: amount(msg`Clearance α`, [0.1, 60], "°").optional(),
    inclination: amount(msg`Inclination λ_s`, [-60, 60], "°", { otherwise: "0" }).optional(),
    sideRake: amount(msg`Side rake γ_f`, [-60, 60], "°", { hint: msg`With the back rake, in place of λ_s` }).optional(),
  }),
  example: { chamfer: 20, rake: 15, clearance: 8, inclination: 5 },
  calculate(inputs, work) {
    const { chamfer, plane, rake, sideRake } = inputs;
    if (sideRake !== undefined && (plane !== "back" || inputs.inclination !== undefined)) {
      const text = msg`The side rake fixes the inclination together with the back rake. Choose the back plane and leave the inclination out, or leave the side rake out.`;
      refuseAt("sideRake", text);
    }
    const chamferRad = radians(chamfer);
    const fromRakes = (γ_f: number): Formula =>
      worked(
        "tan λ_s = tan γ_p · sin κ_r − tan γ_f · cos κ_r",
        { γ_p: rake, γ_f, κ_r: chamfer },
        atan(tan(rake) * Math.sin(chamferRad) - tan(γ_f) * Math.cos(chamferRad)),
      );
    const found = sideRake === undefined ? worked(msg`As given`, {}, inputs.inclination ?? 0) : fromRakes(sideRake);
    const inclination = work.result("inclinationDeg", msg`Inclination λ_s`, "°", found);

    const orthogonal: number[] = [];
    for (const face of ["rake", "clearance"] as const) {
      const givenDeg = inputs[face];
      if (givenDeg === undefined) continue;
      const { key, symbol, x, label, slopeOf, angleOf } = FACES[face];
      const weightsOf = ({ weights }: Plane): number[] => weights(chamferRad, radians(inclination));
      const [givenAlong, givenAcross] = weightsOf(PLANES[plane]);
      const slope = (slopeOf(givenDeg) - givenAcross * tan(inclination)) / givenAlong;
      orthogonal.push(angleOf(slope));
      for (const [name, each] of Object.entries<Plane>(PLANES)) {
        const [along, across] = weightsOf(each);
        const [from, fromDeg, formula] =
          name === "orthogonal"
            ? [PLANES[plane].letter, givenDeg, PLANES[plane].inverse]
            : ["o", angleOf(slope), each.formula];
        const text = `X_${each.letter} = ${formula}`.replaceAll("X", x);
        const values = { [`${symbol}_${from}`]: fromDeg, λ_s: inclination, κ_r: chamfer };
        const angleDeg = angleOf(along * slope + across * tan(inclination));
        const angle = name === plane ? worked(msg`As given`, {}, givenDeg) : worked(text, values, angleDeg);
        work[face === "rake" ? "main" : "result"](name + key, label(each.name, each.letter), "°", angle);
      }
    }

    if (orthogonal.length === 2) {
      const [γ_o, α_o] = orthogonal;
      if (γ_o + α_o >= 90)
        refuseAt("clearance", msg`This rake and clearance leave no wedge between the two faces. Give smaller angles.`);
      work.result("wedgeDeg", msg`Wedge β_o`, "°", worked("β_o = 90° − γ_o − α_o", { γ_o, α_o }, 90 - γ_o - α_o));
    }
  },
});
