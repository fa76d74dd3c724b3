import * as z from "zod";
import { DEFAULT_RAKE_DEG, EXAMPLE_CONDITIONS } from "../quantities/conditions.ts";
import { choiceInput, numberInput, numbersInput, quantityInput, switchInput, textInput } from "../quantities/inputs.ts";
import { type ConditionId, quantityWords } from "../quantities/quantity.ts";
import { msg } from "../wording/message.ts";

const FORCE = msg`Hardness, fluid, own values`;
const SIZING = msg`Sizing turns`;
const PROFILE = msg`Inch, pipe or measured profile`;

/** Everything that the die model takes. The keys that a run's conditions also have mean the same there. */
// biome-ignore format: a table
export const dieInputsSchema = z.strictObject({
  thread: textInput(quantityWords("thread")),
  lands: quantityInput("lands"),
  chamferDeg: quantityInput("chamferDeg", { min: 1, max: 89 }),
  rakeDeg: quantityInput("rakeDeg").default(DEFAULT_RAKE_DEG),
  phaseDeg: numberInput({ label: msg`Phase`, unit: "°", min: -720, max: 720 }).default(0),
  material: textInput(quantityWords("material")).optional(),
  blankMm: quantityInput("blankMm", { min: 0.1, otherwise: msg`nominal` }).optional(),
  blankLengthMm: quantityInput("blankLengthMm", { min: 0.1, otherwise: msg`10 pitches` }).optional(),
  blankChamferDeg: quantityInput("blankChamferDeg", { otherwise: msg`square @@ of an end` }).optional(),
  rpm: quantityInput("rpm", { min: 0.1 }).default(EXAMPLE_CONDITIONS.rpm),

  hardnessHB: quantityInput("hardnessHB", { min: 1, otherwise: msg`as tested`, group: FORCE }).optional(),
  fluidFactor: quantityInput("fluidFactor", { otherwise: msg`as tested`, hint: msg`1 dry, 0.75–0.97 wet`, group: FORCE }).optional(),
  kc: quantityInput("kc", { label: msg`k_c on this die`, otherwise: msg`predicted`, group: FORCE }).optional(),
  kM: quantityInput("torqueRatio", { label: "K_M", otherwise: msg`the material's`, group: FORCE }).optional(),

  sizingTurns: numberInput({ label: msg`Turns @@ of a thread`, min: 1, max: 20, whole: true, otherwise: "4", group: SIZING }).optional(),
  sizingStartMm: numberInput({ label: msg`Start after`, unit: "mm", min: 0, max: 1000, otherwise: msg`3 pitches`, group: SIZING }).optional(),
  sizingShares: numbersInput({ label: msg`Shares`, unit: "%", min: 0, max: 100, otherwise: "42 23 31 4", group: SIZING }).optional(),
  thinWall: switchInput({ label: msg`Thin-walled tube`, group: SIZING }),

  angleDeg: numberInput({ label: msg`Thread angle α`, unit: "°", min: 10, max: 120, otherwise: msg`standard`, group: PROFILE }).optional(),
  pitchDiameterMm: numberInput({ label: msg`Pitch diameter d_2`, unit: "mm", min: 0.1, max: 1000, otherwise: msg`standard`, group: PROFILE }).optional(),
  minorDiameterMm: numberInput({ label: msg`Minor diameter d_1`, unit: "mm", min: 0.1, max: 1000, otherwise: msg`standard`, group: PROFILE }).optional(),
});

export type DieInputs = z.output<typeof dieInputsSchema>;

// biome-ignore format: a table
export const searchLimitsSchema = z.strictObject({
  rankBy: choiceInput({ label: msg`Rank by`, choices: { torque: msg`Torque`, imbalance: msg`Worst imbalance`, length: msg`Chamfer length` } }).default("torque"),
  maxTorqueNm: numberInput({ label: msg`Torque up to`, unit: "N·m", min: 0.001, max: 1e6, otherwise: msg`any` }).optional(),
  maxImbalancePercent: numberInput({ label: msg`Imbalance up to`, unit: "%", min: 0, max: 10_000, otherwise: msg`any` }).optional(),
  maxChamferLengthMm: numberInput({ label: msg`Chamfer length up to`, unit: "mm", min: 0.001, max: 1000, otherwise: msg`any` }).optional(),
  untested: switchInput({ label: msg`Also beyond the tested ranges` }),
});

/** The search needs no die. A given k_c counts as measured on the published reference die, unless another is given. */
export const searchInputsSchema = dieInputsSchema.extend({
  lands: dieInputsSchema.shape.lands.default(5),
  chamferDeg: dieInputsSchema.shape.chamferDeg.default(20),
  ...searchLimitsSchema.shape,
});

export type SearchInputs = z.output<typeof searchInputsSchema>;

/** The conditions that are an input under another key. */
export const INPUT_OF_CONDITION: Partial<Record<ConditionId, keyof DieInputs>> = {
  dieAngleDeg: "angleDeg",
  diePitchDiameterMm: "pitchDiameterMm",
  dieMinorDiameterMm: "minorDiameterMm",
};
