import * as z from "zod";
import { choiceInput, numberInput, numbersInput, switchInput } from "../../../quantities/inputs.ts";
import { msg } from "../../../wording/message.ts";
import { mmInput } from "../../working/inputs.ts";
import { designations, notation } from "../../working/notation.ts";
import { hardnessInput, OWN, rpmInput, SPINDLE_STEPS, shiftInputs, TOOL_LIFE } from "../handbook.ts";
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
  diameter: mmInput(msg`Cutter's diameter D`, 1, 200),
  teeth: numberInput({ label: msg`Teeth z`, min: 1, max: 30, whole: true }),
  depth: mmInput(msg`Depth t`, 0.01, 200, { hint: msg`Across the axis`, otherwise: msg`a slot's is D` }).optional(),
  width: mmInput(msg`Width B`, 0.1, 500, { hint: msg`Along the axis` }),
  length: mmInput(msg`Length l`, 1, 20_000).default(100),
  grade: choiceInput({ label: msg`Cutter's material`, choices: MILLING_GRADES }).default("R6M5"),
  crust: switchInput({ label: msg`Cast or forged crust` }),
  tolerance: mmInput(msg`Tolerance δ`, 0.001, 10, { otherwise: msg`any`, ...tool }).optional(),
  roughness: numberInput({ label: msg`Slot's roughness Ra`, unit: "µm", min: 0.1, max: 100, ...tool }).default(6.3),
  overhang: mmInput(msg`Overhang`, 1, 1000, { otherwise: notation("4·D^0.75"), ...tool }).optional(),
  life: numberInput({ ...TOOL_LIFE, ...tool }).default(60),
  overrun: mmInput(msg`Approach, overrun`, 0, 100, { hint: msg`2–5 mm each`, ...tool }).default(2),
  motor: numberInput({ label: msg`Motor's power`, unit: "kW", min: 0.01, max: 500, ...machine }).optional(),
  spindleSteps: numbersInput({ ...SPINDLE_STEPS, ...machine }).optional(),
  feedSteps: numbersInput({ label: msg`Feed steps`, unit: "mm/min", min: 0.1, max: 100_000, ...machine }).optional(),
  feed: numberInput({ label: msg`Feed S_z`, unit: msg`mm/tooth`, min: 0.001, max: 5, ...OWN }).optional(),
  rpm: rpmInput,
  ...shiftInputs(0.6, 2.5),
});

export type MillingInputs = z.output<typeof millingInputs>;
