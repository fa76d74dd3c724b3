import * as z from "zod";
import { choiceInput, numberInput, numbersInput, switchInput } from "../../../quantities/inputs.ts";
import { msg } from "../../../wording/message.ts";
import { hardnessInput, OWN, rpmInput, SPINDLE_STEPS, shiftInputs, TOOL_LIFE } from "../handbook.ts";
import { ALLOYS, MILLING_GRADES, MILLING_MATERIALS } from "./tables.ts";

const mm = { unit: "mm" };
const tool = { group: msg`Cutter and accuracy` };
const machine = { group: msg`Machine`, otherwise: msg`any` };

export const millingInputs = z.strictObject({
  material: choiceInput({ label: msg`Material`, choices: MILLING_MATERIALS }),
  hardness: hardnessInput,
  alloy: choiceInput({ label: msg`Alloy`, hint: msg`For aluminium, copper`, choices: ALLOYS }).optional(),
  cut: choiceInput({
    label: msg`Cut`,
    choices: { shoulder: msg`Shoulder or face`, slot: msg`Slot with a floor`, "through-slot": msg`Through slot` },
  }).default("shoulder"),
  stage: choiceInput({ label: msg`Stage`, choices: { rough: msg`Rough`, finish: msg`Finish` } }).default("rough"),
  diameter: numberInput({ label: msg`Cutter's diameter D`, min: 1, max: 200, ...mm }),
  teeth: numberInput({ label: msg`Teeth z`, min: 1, max: 30, whole: true }),
  depth: numberInput({
    label: msg`Depth t`,
    hint: msg`Across the axis`,
    otherwise: msg`a slot's is D`,
    min: 0.01,
    max: 200,
    ...mm,
  }).optional(),
  width: numberInput({ label: msg`Width B`, hint: msg`Along the axis`, min: 0.1, max: 500, ...mm }),
  length: numberInput({ label: msg`Length l`, min: 1, max: 20_000, ...mm }).default(100),
  grade: choiceInput({ label: msg`Cutter's material`, choices: MILLING_GRADES }).default("R6M5"),
  crust: switchInput({ label: msg`Cast or forged crust` }),
  tolerance: numberInput({
    label: msg`Tolerance δ`,
    otherwise: msg`any`,
    min: 0.001,
    max: 10,
    ...mm,
    ...tool,
  }).optional(),
  roughness: numberInput({ label: msg`Slot's roughness Ra`, unit: "µm", min: 0.1, max: 100, ...tool }).default(6.3),
  overhang: numberInput({ label: msg`Overhang`, otherwise: "4·D^0.75", min: 1, max: 1000, ...mm, ...tool }).optional(),
  life: numberInput({ ...TOOL_LIFE, ...tool }).default(60),
  overrun: numberInput({
    label: msg`Approach, overrun`,
    hint: msg`2–5 mm each`,
    min: 0,
    max: 100,
    ...mm,
    ...tool,
  }).default(2),
  motor: numberInput({ label: msg`Motor's power`, unit: "kW", min: 0.01, max: 500, ...machine }).optional(),
  spindleSteps: numbersInput({ ...SPINDLE_STEPS, ...machine }).optional(),
  feedSteps: numbersInput({ label: msg`Feed steps`, unit: "mm/min", min: 0.1, max: 100_000, ...machine }).optional(),
  feed: numberInput({ label: msg`Feed S_z`, unit: "mm/tooth", min: 0.001, max: 5, ...OWN }).optional(),
  rpm: rpmInput,
  ...shiftInputs(0.6, 2.5),
});

export type MillingInputs = z.output<typeof millingInputs>;
