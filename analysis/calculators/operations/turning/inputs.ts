import * as z from "zod";
import { choiceInput, numberInput, switchInput } from "../../../quantities/inputs.ts";
import { msg } from "../../../wording/message.ts";
import { designations, notation } from "../../working/notation.ts";
import { amount } from "../../working/working.ts";
import { ADVISED, hardnessInput, ownInputs, shiftInputs, TOOL_LIFE } from "../handbook.ts";
import { HOLDINGS, INSERTS, LATHES, ROUGHNESSES, STAGES, TURNING_GRADES, TURNING_MATERIALS } from "./tables.ts";

const blank = { group: msg`Blank and part` };
const plan = { ...blank, whole: true };
const shank = { group: msg`Shank and lathe` };
const lathes = designations(LATHES.map(({ name }) => name));

export const turningInputs = z.strictObject({
  material: choiceInput({ label: msg`Material`, choices: TURNING_MATERIALS }),
  hardness: hardnessInput.optional(),
  strength: amount(msg`Tensile strength σ_B`, [20, 2000], "MPa", { hint: msg`For aluminium, copper` }).optional(),
  diameter: amount(msg`Diameter before d`, [1, 2000], "mm"),
  length: amount(msg`Blank's length L`, [1, 20_000], "mm"),
  holding: choiceInput({ label: msg`Holding`, choices: HOLDINGS }).default("chuck-and-centre"),
  stage: choiceInput({ label: msg`Stage`, choices: STAGES }).default("rough"),
  depth: amount(msg`Depth of cut t`, [0.01, 50], "mm", ADVISED).optional(),
  grade: choiceInput({ label: msg`Carbide`, choices: designations(TURNING_GRADES), ...ADVISED }).optional(),
  insert: choiceInput({ label: msg`Insert @@ of carbide`, choices: INSERTS }).default("pentagon"),
  approach: amount(msg`Approach φ`, [10, 120], "°", ADVISED).optional(),
  thickness: amount(msg`Insert's thickness h`, [1, 20], "mm", ADVISED).optional(),
  roughness: choiceInput({ label: msg`Roughness`, choices: ROUGHNESSES, otherwise: msg`any` }).optional(),
  life: numberInput(TOOL_LIFE).default(30),
  crust: switchInput({ label: msg`Cast or forged crust` }),
  ...ownInputs,
  blankIt: amount(msg`Blank's IT grade`, [9, 17], "", plan).default(16),
  partIt: amount(msg`Part's IT grade`, [7, 14], "", { otherwise: msg`this stage's`, ...plan }).optional(),
  cutLength: amount(msg`Turned length`, [0.1, 20_000], "mm", {
    otherwise: msg`all @@ of the length`,
    ...blank,
  }).optional(),
  overrun: amount(msg`Overrun`, [0, 100], "mm", { hint: msg`0 up to a shoulder`, ...blank }).default(2),
  modulus: amount(msg`Blank's modulus E`, [1, 1000], "GPa", { otherwise: msg`steel's`, ...blank }).optional(),
  shankWidth: amount(msg`Shank's width B`, [2, 500], "mm", { ...ADVISED, ...shank }).optional(),
  shankHeight: amount(msg`Shank's height H`, [2, 500], "mm", { ...ADVISED, ...shank }).optional(),
  overhang: amount(msg`Tool's overhang l`, [2, 500], "mm", { otherwise: notation("1.5·H"), ...shank }).optional(),
  machine: choiceInput({ label: msg`Lathe`, choices: lathes, otherwise: msg`smallest fit`, ...shank }).optional(),
  feedForce: amount(msg`Feed drive's limit`, [10, 1e6], "N", shank).default(4000),
  ...shiftInputs(0.56, 0.5),
});

export type TurningInputs = z.output<typeof turningInputs>;
