import * as z from "zod";
import { choiceInput, numberInput, numbersInput, switchInput } from "../../../quantities/inputs.ts";
import { hardnessInput, OWN, rpmInput, SPINDLE_STEPS, shiftInputs, TOOL_LIFE } from "../handbook.ts";
import { ALLOYS, MILLING_GRADES, MILLING_MATERIALS } from "./tables.ts";

const mm = { unit: "mm" };
const tool = { group: "Cutter and accuracy" };
const machine = { group: "Machine", otherwise: "any" };

export const millingInputs = z.strictObject({
  material: choiceInput({ label: "Material", choices: MILLING_MATERIALS }),
  hardness: hardnessInput,
  alloy: choiceInput({ label: "Alloy", hint: "For aluminium, copper", choices: ALLOYS }).optional(),
  cut: choiceInput({
    label: "Cut",
    choices: { shoulder: "Shoulder or face", slot: "Slot with a floor", "through-slot": "Through slot" },
  }).default("shoulder"),
  stage: choiceInput({ label: "Stage", choices: { rough: "Rough", finish: "Finish" } }).default("rough"),
  diameter: numberInput({ label: "Cutter's diameter D", min: 1, max: 200, ...mm }),
  teeth: numberInput({ label: "Teeth z", min: 1, max: 30, whole: true }),
  depth: numberInput({
    label: "Depth t",
    hint: "Across the axis",
    otherwise: "a slot's is D",
    min: 0.01,
    max: 200,
    ...mm,
  }).optional(),
  width: numberInput({ label: "Width B", hint: "Along the axis", min: 0.1, max: 500, ...mm }),
  length: numberInput({ label: "Length l", min: 1, max: 20_000, ...mm }).default(100),
  grade: choiceInput({ label: "Cutter's material", choices: MILLING_GRADES }).default("R6M5"),
  crust: switchInput({ label: "Cast or forged crust" }),
  tolerance: numberInput({ label: "Tolerance δ", otherwise: "any", min: 0.001, max: 10, ...mm, ...tool }).optional(),
  roughness: numberInput({ label: "Slot's roughness Ra", unit: "µm", min: 0.1, max: 100, ...tool }).default(6.3),
  overhang: numberInput({ label: "Overhang", otherwise: "4·D^0.75", min: 1, max: 1000, ...mm, ...tool }).optional(),
  life: numberInput({ ...TOOL_LIFE, ...tool }).default(60),
  overrun: numberInput({ label: "Approach, overrun", hint: "2–5 mm each", min: 0, max: 100, ...mm, ...tool }).default(
    2,
  ),
  motor: numberInput({ label: "Motor's power", unit: "kW", min: 0.01, max: 500, ...machine }).optional(),
  spindleSteps: numbersInput({ ...SPINDLE_STEPS, ...machine }).optional(),
  feedSteps: numbersInput({ label: "Feed steps", unit: "mm/min", min: 0.1, max: 100_000, ...machine }).optional(),
  feed: numberInput({ label: "Feed S_z", unit: "mm/tooth", min: 0.001, max: 5, ...OWN }).optional(),
  rpm: rpmInput,
  ...shiftInputs(0.6, 2.5),
});

export type MillingInputs = z.output<typeof millingInputs>;
