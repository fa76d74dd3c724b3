import * as z from "zod";
import { choiceInput, numberInput, switchInput } from "../../../quantities/inputs.ts";
import { msg } from "../../../wording/message.ts";
import { mmInput } from "../../working/inputs.ts";
import { designations, notation } from "../../working/notation.ts";
import { ADVISED, feedInput, hardnessInput, rpmInput, shiftInputs, TOOL_LIFE } from "../handbook.ts";
import { HOLDINGS, INSERTS, LATHES, ROUGHNESSES, STAGES, TURNING_GRADES, TURNING_MATERIALS } from "./tables.ts";

const plan = { group: msg`Blank and part`, whole: true };
const blank = { group: msg`Blank and part` };
const shank = { group: msg`Shank and lathe`, unit: "mm", min: 2, max: 500 };

export const turningInputs = z.strictObject({
  material: choiceInput({ label: msg`Material`, choices: TURNING_MATERIALS }),
  hardness: hardnessInput.optional(),
  strength: numberInput({
    label: msg`Tensile strength σ_B`,
    unit: "MPa",
    hint: msg`For aluminium, copper`,
    min: 20,
    max: 2000,
  }).optional(),
  diameter: mmInput(msg`Diameter before d`, 1, 2000),
  length: mmInput(msg`Blank's length L`, 1, 20_000),
  holding: choiceInput({ label: msg`Holding`, choices: HOLDINGS }).default("chuck-and-centre"),
  stage: choiceInput({ label: msg`Stage`, choices: STAGES }).default("rough"),
  depth: mmInput(msg`Depth of cut t`, 0.01, 50, ADVISED).optional(),
  grade: choiceInput({ label: msg`Carbide`, choices: designations(TURNING_GRADES), ...ADVISED }).optional(),
  insert: choiceInput({ label: msg`Insert @@ of carbide`, choices: INSERTS }).default("pentagon"),
  approach: numberInput({ label: msg`Approach φ`, unit: "°", min: 10, max: 120, ...ADVISED }).optional(),
  thickness: mmInput(msg`Insert's thickness h`, 1, 20, ADVISED).optional(),
  roughness: choiceInput({ label: msg`Roughness`, choices: ROUGHNESSES, otherwise: msg`any` }).optional(),
  life: numberInput(TOOL_LIFE).default(30),
  crust: switchInput({ label: msg`Cast or forged crust` }),
  feed: feedInput,
  rpm: rpmInput,
  blankIt: numberInput({ label: msg`Blank's IT grade`, min: 9, max: 17, ...plan }).default(16),
  partIt: numberInput({
    label: msg`Part's IT grade`,
    min: 7,
    max: 14,
    otherwise: msg`this stage's`,
    ...plan,
  }).optional(),
  cutLength: mmInput(msg`Turned length`, 0.1, 20_000, { otherwise: msg`all @@ of the length`, ...blank }).optional(),
  overrun: mmInput(msg`Overrun`, 0, 100, { hint: msg`0 up to a shoulder`, ...blank }).default(2),
  modulus: numberInput({
    label: msg`Blank's modulus E`,
    unit: "GPa",
    min: 1,
    max: 1000,
    otherwise: msg`steel's`,
    ...blank,
  }).optional(),
  shankWidth: numberInput({ label: msg`Shank's width B`, ...ADVISED, ...shank }).optional(),
  shankHeight: numberInput({ label: msg`Shank's height H`, ...ADVISED, ...shank }).optional(),
  overhang: numberInput({ label: msg`Tool's overhang l`, otherwise: notation("1.5·H"), ...shank }).optional(),
  machine: choiceInput({
    label: msg`Lathe`,
    choices: designations(LATHES.map(({ name }) => name)),
    otherwise: msg`smallest fit`,
    group: shank.group,
  }).optional(),
  feedForce: numberInput({ label: msg`Feed drive's limit`, unit: "N", min: 10, max: 1e6, group: shank.group }).default(
    4000,
  ),
  ...shiftInputs(0.56, 0.5),
});

export type TurningInputs = z.output<typeof turningInputs>;
