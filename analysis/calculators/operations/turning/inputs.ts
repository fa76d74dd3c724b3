import * as z from "zod";
import { choiceInput, numberInput, switchInput } from "../../../quantities/inputs.ts";
import { ADVISED, feedInput, hardnessInput, rpmInput, shiftInputs, TOOL_LIFE } from "../handbook.ts";
import { HOLDINGS, INSERTS, LATHES, ROUGHNESSES, STAGES, TURNING_GRADES, TURNING_MATERIALS } from "./tables.ts";

const plan = { group: "Blank and part", whole: true };
const blank = { group: "Blank and part" };
const shank = { group: "Shank and lathe", unit: "mm", min: 2, max: 500 };

export const turningInputs = z.strictObject({
  material: choiceInput({ label: "Material", choices: TURNING_MATERIALS }),
  hardness: hardnessInput.optional(),
  strength: numberInput({
    label: "Tensile strength σ_B",
    unit: "MPa",
    hint: "For aluminium, copper",
    min: 20,
    max: 2000,
  }).optional(),
  diameter: numberInput({ label: "Diameter before d", unit: "mm", min: 1, max: 2000 }),
  length: numberInput({ label: "Blank's length L", unit: "mm", min: 1, max: 20_000 }),
  holding: choiceInput({ label: "Holding", choices: HOLDINGS }).default("chuck-and-centre"),
  stage: choiceInput({ label: "Stage", choices: STAGES }).default("rough"),
  depth: numberInput({ label: "Depth of cut t", unit: "mm", min: 0.01, max: 50, ...ADVISED }).optional(),
  grade: choiceInput({ label: "Carbide", choices: TURNING_GRADES, ...ADVISED }).optional(),
  insert: choiceInput({ label: "Insert", choices: INSERTS }).default("pentagon"),
  approach: numberInput({ label: "Approach φ", unit: "°", min: 10, max: 120, ...ADVISED }).optional(),
  thickness: numberInput({ label: "Insert's thickness h", unit: "mm", min: 1, max: 20, ...ADVISED }).optional(),
  roughness: choiceInput({ label: "Roughness", choices: ROUGHNESSES, otherwise: "any" }).optional(),
  life: numberInput(TOOL_LIFE).default(30),
  crust: switchInput({ label: "Cast or forged crust" }),
  feed: feedInput,
  rpm: rpmInput,
  blankIt: numberInput({ label: "Blank's IT grade", min: 9, max: 17, ...plan }).default(16),
  partIt: numberInput({ label: "Part's IT grade", min: 7, max: 14, otherwise: "this stage's", ...plan }).optional(),
  cutLength: numberInput({
    label: "Turned length",
    unit: "mm",
    min: 0.1,
    max: 20_000,
    otherwise: "all",
    ...blank,
  }).optional(),
  overrun: numberInput({
    label: "Overrun",
    unit: "mm",
    hint: "0 up to a shoulder",
    min: 0,
    max: 100,
    ...blank,
  }).default(2),
  modulus: numberInput({
    label: "Blank's modulus E",
    unit: "GPa",
    min: 1,
    max: 1000,
    otherwise: "steel's",
    ...blank,
  }).optional(),
  shankWidth: numberInput({ label: "Shank's width B", ...ADVISED, ...shank }).optional(),
  shankHeight: numberInput({ label: "Shank's height H", ...ADVISED, ...shank }).optional(),
  overhang: numberInput({ label: "Tool's overhang l", otherwise: "1.5·H", ...shank }).optional(),
  machine: choiceInput({
    label: "Lathe",
    choices: LATHES.map(({ name }) => name),
    otherwise: "smallest fit",
    group: shank.group,
  }).optional(),
  feedForce: numberInput({ label: "Feed drive's limit", unit: "N", min: 10, max: 1e6, group: shank.group }).default(
    4000,
  ),
  ...shiftInputs(0.56, 0.5),
});

export type TurningInputs = z.output<typeof turningInputs>;
