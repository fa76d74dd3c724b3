import * as z from "zod";
import { parseThread } from "../../die/thread.ts";
import { choiceInput, numberInput, textInput } from "../../quantities/inputs.ts";
import { significant } from "../../quantities/numbers.ts";
import { defineCalculator, type Step } from "../worksheet/calculator.ts";
import { Worksheet } from "../worksheet/worksheet.ts";

/** Table 1.2 gives a factor to each class of steel. Table 1.3 gives a few grades one overall factor. */
const STEELS = {
  "soft-carbon": { name: "Carbon steel under 600 MPa", factor: 0.7, overall: false },
  carbon: { name: "Carbon steel, 600–800 MPa", factor: 1, overall: false },
  "soft-alloy": { name: "Alloy steel under 700 MPa", factor: 0.9, overall: false },
  alloy: { name: "Alloy steel, 700–800 MPa", factor: 0.8, overall: false },
  "steel-20": { name: "Steel 20", factor: 0.7, overall: true },
  "steel-35": { name: "Steel 35", factor: 1, overall: true },
  "steel-45": { name: "Steel 45", factor: 1, overall: true },
  "40Kh": { name: "Steel 40Kh", factor: 0.8, overall: true },
  "20KhN": { name: "Steel 20KhN", factor: 0.9, overall: true },
};

const DIE_STEELS = {
  hss: { name: "High-speed steel R6M5", factor: 1 },
  "tool-steel": { name: "Tool steel 9KhS, U10A, U12A", factor: 0.7 },
};

const ACCURACIES = {
  fine: { name: "Fine (0.8)", factor: 0.8 },
  medium: { name: "Medium (1)", factor: 1 },
  "medium-fast": { name: "Medium, upper end (1.25)", factor: 1.25 },
};

/** The finish is best under this speed in ductile steel. */
const FINISH_M_MIN = 2;

export const cuttingSpeed = defineCalculator({
  name: "cutting-speed",
  title: "Cutting speed and power",
  summary: "The speed at which a die lasts its tool life in steel, the spindle's speed for it, and the power.",
  source: "Ivanov 2010, equation 1.1 and tables 1.1–1.3",
  // biome-ignore format: a table
  inputs: z.strictObject({
    thread: textInput({ label: "Thread" }),
    life: numberInput({ label: "Tool life T", unit: "min", min: 1, max: 10_000 }).default(90),
    material: choiceInput({ label: "Blank's steel", choices: STEELS }).default("carbon"),
    dieSteel: choiceInput({ label: "Die's steel", choices: DIE_STEELS }).default("hss"),
    accuracy: choiceInput({ label: "Thread's accuracy", choices: ACCURACIES }).default("medium"),
    factor: numberInput({ label: "Own factor k_v", min: 0.05, max: 20, otherwise: "from the tables", hint: "The tables cover only steel" }).optional(),
    torque: numberInput({ label: "Torque M_total", unit: "N·m", min: 0.001, max: 100_000, hint: "For the power" }).optional(),
    rpm: numberInput({ label: "Spindle", unit: "rpm", min: 0.1, max: 100_000, otherwise: "the allowed speed" }).optional(),
  }),
  example: { thread: "M16x1.5", torque: 21.5 },
  calculate({ thread, life: T, material, dieSteel, accuracy, factor, torque, rpm }) {
    const { nominalMm: d, pitchMm: P } = parseThread(thread);
    const sheet = new Worksheet();
    const [k_m, k_u, k_t] = [STEELS[material].factor, DIE_STEELS[dieSteel].factor, ACCURACIES[accuracy].factor];
    const { overall } = STEELS[material];
    const fromTables: Omit<Step, "label"> = overall
      ? { formula: "Table 1.3", values: {}, result: k_m }
      : { formula: "k_v = k_m · k_u · k_t (table 1.2)", values: { k_m, k_u, k_t }, result: k_m * k_u * k_t };
    const k_v = factor ?? sheet.step({ label: "Correction k_v", ...fromTables });
    if (factor === undefined && overall && (k_u !== 1 || k_t !== 1)) {
      sheet.warn(
        "factors-unused",
        "A named grade has one overall factor, so the die's steel and the accuracy do not count. Choose a class of steel to use them.",
      );
    }
    const v = sheet.step({
      key: "speedMMin",
      label: "Allowed speed v",
      formula: "v = 2.7 · d^1.2 · k_v / (T^0.5 · P^1.2)",
      values: { d, P, T, k_v },
      result: (2.7 * d ** 1.2 * k_v) / (T ** 0.5 * P ** 1.2),
      unit: "m/min",
      main: true,
    });
    const rpmStep = (key: string, label: string, v: number): number =>
      sheet.step({
        key,
        label,
        formula: "n = 1000·v / (π·d)",
        values: { v, d },
        result: (1000 * v) / (Math.PI * d),
        unit: "rpm",
        main: true,
      });
    const allowedRpm = rpmStep("rpm", "Allowed spindle speed", v);
    const finishRpm = rpmStep("finishRpm", "For the best finish, up to", Math.min(v, FINISH_M_MIN));
    const n = rpm ?? allowedRpm;
    if (rpm !== undefined) {
      sheet.step({
        key: "actualSpeedMMin",
        label: `Speed at ${rpm} rpm`,
        formula: "v = π·d·n / 1000",
        values: { d, n },
        result: (Math.PI * d * n) / 1000,
        unit: "m/min",
      });
    }
    if (torque !== undefined) {
      sheet.step({
        key: "powerKw",
        label: `Power at ${significant(n, 3)} rpm`,
        formula: "N = M·n / 9549",
        values: { M: torque, n },
        result: (torque * n) / 9549,
        unit: "kW",
        main: true,
      });
    }
    if (n > allowedRpm)
      sheet.warn(
        "too-fast-for-life",
        `At ${rpm} rpm the die will not last ${T} min. Keep under ${significant(allowedRpm, 3)} rpm.`,
      );
    if (n > finishRpm && v > FINISH_M_MIN) {
      sheet.warn(
        "too-fast-for-finish",
        `In ductile steel the finish is best under ${FINISH_M_MIN} m/min, which is ${significant(finishRpm, 3)} rpm. Harder steels take 4–5 m/min.`,
      );
    }
    return sheet.finish();
  },
});
