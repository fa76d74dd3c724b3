import * as z from "zod";
import { choiceInput, numberInput, numbersInput, switchInput } from "../../../quantities/inputs.ts";
import { msg } from "../../../wording/message.ts";
import {
  ADVISED,
  FEED,
  feedInput,
  hardnessInput,
  rpmInput,
  SPINDLE_STEPS,
  shiftInputs,
  TOOL_LIFE,
} from "../handbook.ts";
import { CLASSES, DRILLING_GRADES, DRILLING_MATERIALS, MACHINES, POINTS, SERIES } from "./tables.ts";

const drill = { group: msg`Drill` };
const machines = MACHINES.map(({ name }) => name);
const machine = { group: msg`Machine` };

export const drillingInputs = z.strictObject({
  material: choiceInput({ label: msg`Material`, choices: DRILLING_MATERIALS }),
  hardness: hardnessInput,
  diameter: numberInput({ label: msg`Hole's diameter D`, unit: "mm", min: 0.5, max: 150 }),
  depth: numberInput({ label: msg`Hole's depth l`, unit: "mm", min: 0.5, max: 3000 }),
  holeIt: numberInput({
    label: msg`Hole's IT grade`,
    min: 7,
    max: 15,
    whole: true,
    otherwise: msg`drilled only`,
  }).optional(),
  mode: choiceInput({
    label: msg`Mode`,
    choices: { moderate: msg`Moderate`, normal: msg`Normal`, forced: msg`Forced` },
  }).default("normal"),
  through: switchInput({ label: msg`Through hole` }),
  heavy: switchInput({ label: msg`Flimsy part or sloping face` }),
  grade: choiceInput({ label: msg`High-speed steel`, choices: DRILLING_GRADES, ...drill }).default("R6M5"),
  class: choiceInput({ label: msg`Accuracy class`, choices: CLASSES, ...drill }).default("B"),
  point: choiceInput({ label: msg`Point`, choices: POINTS, ...drill }).default("plain"),
  series: choiceInput({ label: msg`Series`, choices: SERIES, ...drill }).default("medium"),
  fluteLength: numberInput({
    label: msg`Flute length l_1`,
    unit: "mm",
    min: 1,
    max: 3000,
    otherwise: "15·d^0.7",
    ...drill,
  }).optional(),
  regrinds: numberInput({ label: msg`Regrinds`, min: 0, max: 100, whole: true, ...drill }).default(10),
  life: numberInput({ ...TOOL_LIFE, hint: msg`Normal mode`, ...ADVISED, ...drill }).optional(),
  baseSpeed: numberInput({
    label: msg`Base speed v_y`,
    unit: "m/min",
    hint: msg`Moderate mode`,
    min: 1,
    max: 100,
    ...ADVISED,
    ...drill,
  }).optional(),
  coated: switchInput({ label: msg`Coated`, ...drill }),
  machine: choiceInput({ label: msg`Machine`, choices: machines, otherwise: msg`smallest fit`, ...machine }).optional(),
  feedSteps: numbersInput({ label: msg`Feed steps`, ...FEED, otherwise: "0.1 0.14 … 0.8", ...machine }).optional(),
  spindleSteps: numbersInput({ ...SPINDLE_STEPS, otherwise: "63 90 … 2800", ...machine }).optional(),
  feed: feedInput,
  rpm: rpmInput,
  ...shiftInputs(0.45, 0.13),
});

export type DrillingInputs = z.output<typeof drillingInputs>;
