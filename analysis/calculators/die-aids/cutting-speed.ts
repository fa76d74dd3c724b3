import * as z from "zod";
import { parseThread } from "../../die/thread.ts";
import { choiceInput, textInput } from "../../quantities/inputs.ts";
import { significant } from "../../quantities/wording.ts";
import { msg } from "../../wording/message.ts";
import { rpmFormula, speedFormula } from "../operations/machine.ts";
import { amount, defineCalculator, type Formula, powerLaw, worked } from "../working/working.ts";

/** Table 1.2 gives a factor to each class of steel. Table 1.3 gives a few grades one overall factor. */
const STEELS = {
  "soft-carbon": { name: msg`Carbon steel under 600 MPa`, factor: 0.7, overall: false },
  carbon: { name: msg`Carbon steel, 600–800 MPa`, factor: 1, overall: false },
  "soft-alloy": { name: msg`Alloy steel under 700 MPa`, factor: 0.9, overall: false },
  alloy: { name: msg`Alloy steel, 700–800 MPa`, factor: 0.8, overall: false },
  "steel-20": { name: msg`Steel 20`, factor: 0.7, overall: true },
  "steel-35": { name: msg`Steel 35`, factor: 1, overall: true },
  "steel-45": { name: msg`Steel 45`, factor: 1, overall: true },
  "40Kh": { name: msg`Steel 40Kh`, factor: 0.8, overall: true },
  "20KhN": { name: msg`Steel 20KhN`, factor: 0.9, overall: true },
};

const DIE_STEELS = {
  hss: { name: msg`High-speed steel R6M5`, factor: 1 },
  "tool-steel": { name: msg`Tool steel 9KhS, U10A, U12A`, factor: 0.7 },
};

const ACCURACIES = {
  fine: { name: msg`Fine (0.8)`, factor: 0.8 },
  medium: { name: msg`Medium (1)`, factor: 1 },
  "medium-fast": { name: msg`Medium, upper end (1.25)`, factor: 1.25 },
};

/** The finish is best under this speed in ductile steel. */
const FINISH_M_MIN = 2;

export const cuttingSpeed = defineCalculator({
  name: "cutting-speed",
  title: msg`Cutting speed and power`,
  summary: msg`The speed at which a die lasts its tool life in steel, the spindle's speed for it, and the power.`,
  source: msg`Ivanov 2010, equation 1.1 and tables 1.1–1.3`,
  // biome-ignore format: a table
  inputs: z.strictObject({
    thread: textInput({ label: msg`Thread` }),
    life: amount(msg`Tool life T`, [1, 10_000], "min").default(90),
    material: choiceInput({ label: msg`Blank's steel`, choices: STEELS }).default("carbon"),
    dieSteel: choiceInput({ label: msg`Die's steel`, choices: DIE_STEELS }).default("hss"),
    accuracy: choiceInput({ label: msg`Thread's accuracy`, choices: ACCURACIES }).default("medium"),
    factor: amount(msg`Own factor k_v`, [0.05, 20], "", { otherwise: msg`from the tables`, hint: msg`The tables cover only steel` }).optional(),
    torque: amount(msg`Torque M_total`, [0.001, 100_000], "N·m", { hint: msg`For the power` }).optional(),
    rpm: amount(msg`Spindle`, [0.1, 100_000], "rpm", { otherwise: msg`the allowed speed` }).optional(),
  }),
  example: { thread: "M16x1.5", torque: 21.5 },
  calculate({ thread, life: T, material, dieSteel, accuracy, factor, torque, rpm }, work) {
    const { nominalMm: d, pitchMm: P } = parseThread(thread);
    const [k_m, k_u, k_t] = [STEELS[material].factor, DIE_STEELS[dieSteel].factor, ACCURACIES[accuracy].factor];
    const { overall } = STEELS[material];
    const fromTables: Formula = overall
      ? worked(msg`Table 1.3`, {}, k_m)
      : worked(msg`k_v = k_m · k_u · k_t (table 1.2)`, { k_m, k_u, k_t }, k_m * k_u * k_t);
    const k_v = factor ?? work.factor(msg`Correction k_v`, fromTables);
    if (factor === undefined && overall && (k_u !== 1 || k_t !== 1)) {
      work.warn(
        "factors-unused",
        msg`A named grade has one overall factor, so the die's steel and the accuracy do not count. Choose a class of steel to use them.`,
      );
    }
    const allowed = powerLaw("v", 2.7, { d: [d, 1.2], k_v }, { T: [T, 0.5], P: [P, 1.2] });
    const v = work.main("speedMMin", msg`Allowed speed v`, "m/min", allowed);
    const allowedRpm = work.main("rpm", msg`Allowed spindle speed`, "rpm", rpmFormula(v, d));
    const forFinish = rpmFormula(Math.min(v, FINISH_M_MIN), d);
    const finishRpm = work.main("finishRpm", msg`For the best finish, up to`, "rpm", forFinish);
    const n = rpm ?? allowedRpm;
    if (rpm !== undefined) {
      work.result("actualSpeedMMin", msg`Speed at ${rpm} rpm`, "m/min", speedFormula(d, n));
    }
    if (torque !== undefined) {
      const power = worked("N = M·n / 9549", { M: torque, n }, (torque * n) / 9549);
      work.main("powerKw", msg`Power at ${significant(n, 3)} rpm`, "kW", power);
    }
    if (n > allowedRpm)
      work.warn(
        "too-fast-for-life",
        msg`At ${n} rpm the die will not last ${T} min. Keep under ${significant(allowedRpm, 3)} rpm.`,
      );
    if (n > finishRpm && v > FINISH_M_MIN) {
      work.warn(
        "too-fast-for-finish",
        msg`In ductile steel the finish is best under ${FINISH_M_MIN} m/min, which is ${significant(finishRpm, 3)} rpm. Harder steels take 4–5 m/min.`,
      );
    }
  },
});
