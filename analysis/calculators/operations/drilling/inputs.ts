import * as z from "zod";
import { choiceInput, numberInput, numbersInput, switchInput } from "../../../quantities/inputs.ts";
import { msg } from "../../../wording/message.ts";
import { designations, notation } from "../../working/notation.ts";
import { amount } from "../../working/working.ts";
import { ADVISED, FEED, hardnessInput, ownInputs, SPINDLE_STEPS, shiftInputs, TOOL_LIFE } from "../handbook.ts";
import {
  CLASSES,
  DRILLING_GRADES,
  DRILLING_MATERIALS,
  type DrillSteel,
  MACHINES,
  MODES,
  POINTS,
  SERIES,
} from "./tables.ts";

const drill = { group: msg`Drill` };
const grades = designations(Object.keys(DRILLING_GRADES) as DrillSteel[]);
const machines = designations(MACHINES.map(({ name }) => name));
const machine = { group: msg`Machine` };

export const drillingInputs = z.strictObject({
  material: choiceInput({ label: msg`Material`, choices: DRILLING_MATERIALS }),
  hardness: hardnessInput,
  diameter: amount(msg`Hole's diameter D`, [0.5, 150], "mm"),
  depth: amount(msg`Hole's depth l`, [0.5, 3000], "mm"),
  holeIt: amount(msg`Hole's IT grade`, [7, 15], "", { whole: true, otherwise: msg`drilled only` }).optional(),
  mode: choiceInput({ label: msg`Mode @@ of cutting`, choices: MODES }).default("normal"),
  through: switchInput({ label: msg`Through hole` }),
  heavy: switchInput({ label: msg`Flimsy part or sloping face` }),
  grade: choiceInput({ label: msg`High-speed steel`, choices: grades, ...drill }).default("R6M5"),
  class: choiceInput({ label: msg`Accuracy class`, choices: CLASSES, ...drill }).default("B"),
  point: choiceInput({ label: msg`Point @@ of a drill`, choices: POINTS, ...drill }).default("plain"),
  series: choiceInput({ label: msg`Series @@ of a drill`, choices: SERIES, ...drill }).default("medium"),
  fluteLength: amount(msg`Flute length l_1`, [1, 3000], "mm", { otherwise: notation("15·d^0.7"), ...drill }).optional(),
  regrinds: amount(msg`Regrinds`, [0, 100], "", { whole: true, ...drill }).default(10),
  life: numberInput({ ...TOOL_LIFE, hint: msg`Normal mode`, ...ADVISED, ...drill }).optional(),
  baseSpeed: amount(msg`Base speed v_y`, [1, 100], "m/min", {
    hint: msg`Moderate mode`,
    ...ADVISED,
    ...drill,
  }).optional(),
  coated: switchInput({ label: msg`Coated`, ...drill }),
  machine: choiceInput({ label: msg`Machine`, choices: machines, otherwise: msg`smallest fit`, ...machine }).optional(),
  feedSteps: numbersInput({
    label: msg`Feed steps`,
    ...FEED,
    otherwise: notation("0.1 0.14 … 0.8"),
    ...machine,
  }).optional(),
  spindleSteps: numbersInput({ ...SPINDLE_STEPS, otherwise: "63 90 … 2800", ...machine }).optional(),
  ...ownInputs,
  ...shiftInputs(0.45, 0.13),
});

export type DrillingInputs = z.output<typeof drillingInputs>;
