import { InputError } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/numbers.ts";
import { powerLaw } from "../../working/power-law.ts";
import type { Working } from "../../working/working.ts";
import { expectOrdinaryHardness, type FactorLaw } from "../handbook.ts";
import type { DrillingInputs } from "./inputs.ts";
import { CLASSES, DRILLING_GRADES, DRILLING_MATERIALS, POINTS } from "./tables.ts";

/** The drill's diameter, and the correction factors of 3.3 and 3.4 by their symbols. */
export interface Drill {
  diameterMm: number;
  feed: Record<"K_S" | "K_HBS" | "K_lS", number>;
  speed: Record<"K_V" | "K_HBv" | "K_lv" | "K_M" | "K_coat" | "K_class" | "K_c" | "K_point", number>;
}

export function drillFactors(work: Working, inputs: DrillingInputs, d: number): Drill {
  const { hardness: HB, depth: l } = inputs;
  const { family, feed, speed } = DRILLING_MATERIALS[inputs.material];
  expectOrdinaryHardness(work, HB);
  adviseOnDrill(work, inputs, d);
  if (l < 2 * d) {
    work.warn(
      "hole-too-shallow",
      "The handbook's depth factors grow without limit in a hole this shallow, and overstate feed and speed.",
    );
  }
  const byHardness = (label: string, symbol: string, n: number): number =>
    work.factor(label, powerLaw(symbol, 1, { [`${family.referenceHB}/HB`]: [family.referenceHB / HB, n] }));
  const byDepth = (label: string, symbol: string, [constant, n]: FactorLaw): number =>
    work.factor(label, powerLaw(symbol, constant, { "d/l": [d / l, n] }));
  const l_1 = fluteLengthMm(work, inputs, d);
  return {
    diameterMm: d,
    feed: {
      K_S: feed,
      K_HBS: byHardness("Feed factor: hardness", "K_HBS", family.feedHardness),
      K_lS: byDepth("Feed factor: depth", "K_lS", family.feedDepth),
    },
    speed: {
      K_V: speed,
      K_HBv: byHardness("Speed factor: hardness", "K_HBv", family.speedHardness),
      K_lv: byDepth("Speed factor: depth", "K_lv", family.speedDepth),
      K_M: DRILLING_GRADES[inputs.grade].factor,
      K_coat: inputs.coated ? 1.15 : 1,
      K_class: CLASSES[inputs.class].factor,
      K_c: work.factor("Speed factor: flutes", powerLaw("K_c", 1.7, { "d/l_1": [d / l_1, 0.3] })),
      K_point: POINTS[inputs.point].factor,
    },
  };
}

function fluteLengthMm(work: Working, { fluteLength, series, depth }: DrillingInputs, d: number): number {
  if (fluteLength === undefined && series !== "medium") {
    throw new InputError(`The handbook gives the flute length of the medium series only. Give the ${series} drill's.`, {
      field: "fluteLength",
    });
  }
  const lengthMm =
    fluteLength ?? work.step({ label: "Flute length", unit: "mm", ...powerLaw("l_1", 15, { d: [d, 0.7] }) });
  if (depth > lengthMm) {
    work.warn(
      "hole-too-deep",
      `The hole is deeper than the drill's ${significant(lengthMm, 3)} mm of flute. Take a longer drill.`,
    );
  }
  return lengthMm;
}

function adviseOnDrill(work: Working, { material, hardness, grade, point }: DrillingInputs, d: number): void {
  const fitting = Object.entries(DRILLING_MATERIALS[material].grades).find(([, upToHB]) => hardness <= upToHB);
  const advised = DRILLING_GRADES[(fitting?.[0] ?? "R9M4K8") as keyof typeof DRILLING_GRADES];
  work.add({ advisedGrade: { label: "High-speed steel advised", value: advised.name } });
  if (DRILLING_GRADES[grade].factor < advised.factor) {
    work.warn(
      "grade-not-advised",
      `For this material and hardness the handbook advises a drill of ${advised.name}, not ${grade}.`,
    );
  }
  if (point !== "plain" && (d <= 12 || material !== "grey-iron")) {
    work.warn(
      "point-not-advised",
      "Table 21 has this point only for drills over 12 mm, on crusted castings of iron or of soft steel.",
    );
  }
}
