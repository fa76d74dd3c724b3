import type { Command } from "commander";
import { analyseDie } from "../../analysis/die/analyse-die.ts";
import { dieInputsSchema, searchInputsSchema, searchLimitsSchema } from "../../analysis/die/die-inputs.ts";
import { DIE_PRESETS, presetInputs } from "../../analysis/die/presets.ts";
import { searchDies } from "../../analysis/die/search.ts";
import { drawGroove } from "../../analysis/display/die/draw-groove.ts";
import { dieJson } from "../../analysis/display/die/json.ts";
import { dieSections, searchSections } from "../../analysis/display/die/sections.ts";
import { LIGHT } from "../../analysis/display/palette.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { checkedInputs, fieldsOf } from "../../analysis/quantities/inputs.ts";
import { CONDITION_IDS, quantity } from "../../analysis/quantities/quantity.ts";
import { readTypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { ENGLISH } from "../../analysis/wording/languages.ts";
import { materialLibrary } from "../die/materials.ts";
import { addConditionFlags, givenConditions } from "./condition-flags.ts";
import { addFlags, type FlagTable, type GivenFlags, wholeNumber, workspaceOf } from "./flags.ts";
import { addInputFlags, inputFlag } from "./input-flags.ts";
import { addFullFlag, saveOutput } from "./output-file.ts";
import { addExample, printResult } from "./print.ts";

const FLAGS = {
  preset: ["<number>", `start from one of the ${DIE_PRESETS.length} published dies`, wholeNumber],
  search: ["", "rank dies for the thread and material", Boolean],
  picture: ["<file.svg>", "save the groove, drawn to scale", String],
  curve: ["", "add the torque curve's points to the JSON", Boolean],
} satisfies FlagTable;

type Flags = GivenFlags<typeof FLAGS> & { sizingShares?: string[] };

export function define(command: Command): void {
  const conditionIds = CONDITION_IDS.filter((id) => id in dieInputsSchema.shape);
  addConditionFlags(addFullFlag(addFlags(command, FLAGS)), conditionIds);
  const others = fieldsOf(dieInputsSchema).filter(({ key }) => !conditionIds.some((id) => id === key));
  const typedDie = addInputFlags(command, others);
  const typedLimits = addInputFlags(command, fieldsOf(searchLimitsSchema), "With --search");
  command.description("model a die: its teeth, loads and torque, or search for the best one").action((flags: Flags) => {
    const typed = readTypedInputs({ inputs: searchInputsSchema }, { ...typedDie(), ...typedLimits() });
    return run(command, flags, { ...presetOf(flags), ...givenConditions(command), ...typed });
  });
  addExample(
    command,
    "die --thread M20x1.5 --lands 5 --chamfer 20 --material D16T",
    "die --search --thread M16x1.5 --material 40Kh --max-torque 20",
  );
}

function presetOf({ preset, sizingShares }: Flags): object {
  if (preset === undefined) return {};
  const found = DIE_PRESETS.find(({ number }) => number === preset);
  if (!found) throw new InputError(`There is no preset ${preset}. Give a number from 1 to ${DIE_PRESETS.length}.`);
  return { ...presetInputs(found), ...(sizingShares !== undefined && { sizingTurns: undefined }) };
}

async function run(command: Command, flags: Flags, given: Record<string, unknown>): Promise<void> {
  const { search, curve = false, picture } = flags;
  const missing = (search ? (["thread"] as const) : (["thread", "lands", "chamferDeg"] as const))
    .filter((id) => !(id in given))
    .map((id) => quantity(id).condition?.flag);
  if (missing.length > 0) {
    throw new InputError(
      `Give --${missing.join(" and --")}, as in: dietorque die --thread M20x1.5 --lands 5 --chamfer 20`,
    );
  }
  const materials = await materialLibrary(workspaceOf(command), given.material?.toString());
  if (search) {
    if (picture || curve)
      throw new InputError("--picture and --curve are for one die. Leave them out, or leave out --search.");
    const found = searchDies(checkedInputs(searchInputsSchema, given), materials);
    return printResult(command, found, () => searchSections(found), found.warnings);
  }
  const stray = Object.keys(searchLimitsSchema.shape).find((key) => key in given);
  if (stray) throw new InputError(`${inputFlag(stray)} belongs to the search. Add --search, or leave it out.`);
  if (picture && !/\.svg$/i.test(picture))
    throw new InputError(`The picture is an SVG, so "${picture}" must end in .svg.`);

  const analysis = analyseDie(checkedInputs(dieInputsSchema, given), materials);
  const canvas = { widthPx: 720, palette: LIGHT, fontFamily: "Arial, sans-serif", language: ENGLISH };
  if (picture) await saveOutput(command, "--picture", picture, drawGroove(analysis.die, analysis.teeth, canvas).svg);
  printResult(command, dieJson(analysis, curve), () => dieSections(analysis), analysis.warnings);
}
