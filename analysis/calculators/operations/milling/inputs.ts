import * as z from "zod";
import { choiceInput, numberInput, numbersInput, switchInput } from "../../../quantities/inputs.ts";
import { msg } from "../../../wording/message.ts";
import { designations, notation } from "../../working/notation.ts";
import { amount } from "../../working/working.ts";
import { hardnessInput, OWN, ownInputs, SPINDLE_STEPS, shiftInputs, TOOL_LIFE } from "../handbook.ts";
import { ALLOYS, MILLING_GRADES, MILLING_MATERIALS } from "./tables.ts";

const tool = { group: msg`Cutter and accuracy` };
const machine = { group: msg`Machine`, otherwise: msg`any` };

export const millingInputs = z.strictObject({
  material: choiceInput({ label: msg`Material`, choices: MILLING_MATERIALS }),
  hardness: hardnessInput,
  alloy: choiceInput({ label: msg`Alloy`, hint: msg`For aluminium, copper`, choices: designations(ALLOYS) }).optional(),
  cut: choiceInput({
    label: msg`Cut @@ what is milled`,
    choices: { shoulder: msg`Shoulder or face`, slot: msg`Slot with a floor`, "through-slot": msg`Through slot` },
  }).default("shoulder"),
  stage: choiceInput({ label: msg`Stage`, choices: { rough: msg`Rough`, finish: msg`Finish` } }).default("rough"),
  diameter: amount(msg`Cutter's diameter D`, [1, 200], "mm"),
  teeth: amount(msg`Teeth z`, [1, 30], "", { whole: true }),
  depth: amount(msg`Depth t`, [0.01, 200], "mm", {
    hint: msg`Across the axis`,
    otherwise: msg`a slot's is D`,
  }).optional(),
  width: amount(msg`Width B`, [0.1, 500], "mm", { hint: msg`Along the axis` }),
  length: amount(msg`Length l`, [1, 20_000], "mm").default(100),
  grade: choiceInput({ label: msg`Cutter's material`, choices: MILLING_GRADES }).default("R6M5"),
  crust: switchInput({ label: msg`Cast or forged crust` }),
  tolerance: amount(msg`Tolerance δ`, [0.001, 10], "mm", { otherwise: msg`any`, ...tool }).optional(),
  roughness: amount(msg`Slot's roughness Ra`, [0.1, 100], "µm", tool).default(6.3),
  overhang: amount(msg`Overhang`, [1, 1000], "mm", { otherwise: notation("4·D^0.75"), ...tool }).optional(),
  life: numberInput({ ...TOOL_LIFE, ...tool }).default(60),
  overrun: amount(msg`Approach, overrun`, [0, 100], "mm", { hint: msg`2–5 mm each`, ...tool }).default(2),
  motor: amount(msg`Motor's power`, [0.01, 500], "kW", machine).optional(),
  spindleSteps: numbersInput({ ...SPINDLE_STEPS, ...machine }).optional(),
  feedSteps: numbersInput({ label: msg`Feed steps`, unit: "mm/min", min: 0.1, max: 100_000, ...machine }).optional(),
  feed: amount(msg`Feed S_z`, [0.001, 5], msg`mm/tooth`, OWN).optional(),
  rpm: ownInputs.rpm,
  ...shiftInputs(0.6, 2.5),
});

export type MillingInputs = z.output<typeof millingInputs>;
