import { InputError } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/numbers.ts";
import type { Worksheet } from "../../worksheet/worksheet.ts";
import { expectOrdinaryHardness, type PowerLaw } from "../handbook.ts";
import type { DrillingInputs } from "./inputs.ts";
import { CLASSES, DRILLING_GRADES, DRILLING_MATERIALS, POINTS } from "./tables.ts";

/** The drill's diameter, and the correction factors of 3.3 and 3.4 by their symbols. */
export interface Drill {
  diameterMm: number;
  feed: Record<"K_S" | "K_HBS" | "K_lS", number>;
  speed: Record<"K_V" | "K_HBv" | "K_lv" | "K_M" | "K_coat" | "K_class" | "K_c" | "K_point", number>;
}

export function drillFactors(sheet: Worksheet, inputs: DrillingInputs, d: number): Drill {
  const { hardness: HB, depth: l } = inputs;
  const { family, feed, speed } = DRILLING_MATERIALS[inputs.material];
  expectOrdinaryHardness(sheet, HB);
  adviseOnDrill(sheet, inputs, d);
  if (l < 2 * d) {
    sheet.warn(
      "hole-too-shallow",
      "The handbook's depth factors grow without limit in a hole this shallow, and overstate feed and speed.",
    );
  }
  const byHardness = (label: string, symbol: string, n: number): number =>
    sheet.factor(label, `${symbol} = (${family.referenceHB} / HB)^${n}`, { HB }, (family.referenceHB / HB) ** n);
  const byDepth = (label: string, symbol: string, [constant, n]: PowerLaw): number =>
    sheet.factor(label, `${symbol} = ${constant}·(d/l)^${n}`, { d, l }, constant * (d / l) ** n);
  const l_1 = fluteLengthMm(sheet, inputs, d);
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
      K_c: sheet.factor("Speed factor: flutes", "K_c = 1.7·(d/l_1)^0.3", { d, l_1 }, 1.7 * (d / l_1) ** 0.3),
      K_point: POINTS[inputs.point].factor,
    },
  };
}

function fluteLengthMm(sheet: Worksheet, { fluteLength, series, depth }: DrillingInputs, d: number): number {
  if (fluteLength === undefined && series !== "medium") {
    throw new InputError(`The handbook gives the flute length of the medium series only. Give the ${series} drill's.`, {
      field: "fluteLength",
    });
  }
  const lengthMm =
    fluteLength ??
    sheet.step({ label: "Flute length", formula: "l_1 = 15·d^0.7", values: { d }, result: 15 * d ** 0.7, unit: "mm" });
  if (depth > lengthMm) {
    sheet.warn(
      "hole-too-deep",
      `The hole is deeper than the drill's ${significant(lengthMm, 3)} mm of flute. Take a longer drill.`,
    );
  }
  return lengthMm;
}

function adviseOnDrill(sheet: Worksheet, { material, hardness, grade, point }: DrillingInputs, d: number): void {
  const fitting = Object.entries(DRILLING_MATERIALS[material].grades).find(([, upToHB]) => hardness <= upToHB);
  const advised = DRILLING_GRADES[(fitting?.[0] ?? "R9M4K8") as keyof typeof DRILLING_GRADES];
  sheet.add({ advisedGrade: { label: "High-speed steel advised", value: advised.name } });
  if (DRILLING_GRADES[grade].factor < advised.factor) {
    sheet.warn(
      "grade-not-advised",
      `For this material and hardness the handbook advises a drill of ${advised.name}, not ${grade}.`,
    );
  }
  if (point !== "plain" && (d <= 12 || material !== "grey-iron")) {
    sheet.warn(
      "point-not-advised",
      "Table 21 has this point only for drills over 12 mm, on crusted castings of iron or of soft steel.",
    );
  }
}
