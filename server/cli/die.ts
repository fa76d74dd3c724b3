import type { Command } from "commander";
import { analyseDie } from "../../analysis/die/analyse-die.ts";
import { dieInputsSchema, searchInputsSchema } from "../../analysis/die/die-inputs.ts";
import { DIE_PRESETS, presetInputs } from "../../analysis/die/presets.ts";
import { searchDies } from "../../analysis/die/search.ts";
import { drawGroove } from "../../analysis/display/die/draw-groove.ts";
import { dieJson } from "../../analysis/display/die/json.ts";
import { searchSections } from "../../analysis/display/die/search-sections.ts";
import { dieSections } from "../../analysis/display/die/sections.ts";
import { LIGHT } from "../../analysis/display/palette.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { checkedInputs } from "../../analysis/quantities/inputs.ts";
import { CONDITION_IDS, quantity } from "../../analysis/quantities/quantity.ts";
import { readTypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { materialLibrary } from "../die/materials.ts";
import { addConditionFlags, givenConditions } from "./condition-flags.ts";
import { wholeNumber, workspaceOf } from "./flags.ts";
import { saveOutput } from "./output-file.ts";
import { addExample, printResult } from "./print.ts";
import { addFullFlag } from "./report-flag.ts";

/** By heading: each flag, the input that it sets, and its help. */
// biome-ignore format: a table
const FLAGS: Record<string, [flag: string, input: string, help: string][]> = {
  "Options:": [
    ["--phase <deg>", "phaseDeg", "where the first land stands on the helix (default: 0)"],
    ["--kc <N/mm2>", "kc", "k_c on this die, in place of the material's"],
    ["--km <ratio>", "kM", "K_M = M_total / M_cut, in place of the material's"],
  ],
  "Sizing turns:": [
    ["--sizing-turns <count>", "sizingTurns", "their number (default: 4)"],
    ["--sizing-start <mm>", "sizingStartMm", "the travel at which the first enters (default: 3 pitches)"],
    ["--sizing-shares <list>", "sizingShares", 'their shares of M_sizing (default: "42 23 31 4")'],
    ["--thin-wall", "thinWall", "the blank is a thin-walled tube"],
  ],
  "An inch, pipe or measured profile:": [
    ["--angle <deg>", "angleDeg", "the thread's angle (default: its standard's)"],
    ["--pitch-diameter <mm>", "pitchDiameterMm", "d2"],
    ["--minor-diameter <mm>", "minorDiameterMm", "d1, which the die cuts down to"],
  ],
  "With --search:": [
    ["--rank-by <measure>", "rankBy", "torque, imbalance or length (default: torque)"],
    ["--max-torque <Nm>", "maxTorqueNm", "the greatest M_total"],
    ["--max-imbalance <percent>", "maxImbalancePercent", "the greatest imbalance at any phase"],
    ["--max-chamfer-length <mm>", "maxChamferLengthMm", "the longest chamfer"],
    ["--untested", "untested", "also try dies beyond the tested ranges"],
  ],
};

interface Flags extends Record<string, unknown> {
  preset?: number;
  search?: boolean;
  curve?: boolean;
  picture?: string;
}

export function define(command: Command): void {
  addConditionFlags(
    addFullFlag(command).description("model a die: its teeth, loads and torque, or search for the best one"),
    CONDITION_IDS.filter((id) => id in dieInputsSchema.shape),
  );
  const inputOf: Record<string, string> = {};
  command
    .option("--preset <number>", `start from one of the ${DIE_PRESETS.length} published dies`, wholeNumber)
    .option("--search", "rank dies for the thread and material")
    .option("--picture <file.svg>", "save the groove, drawn to scale")
    .option("--curve", "add the torque curve's points to the JSON");
  for (const [heading, flags] of Object.entries(FLAGS)) {
    for (const [flag, input, help] of flags) {
      const option = command.createOption(flag, help).helpGroup(heading);
      inputOf[option.attributeName()] = input;
      command.addOption(option);
    }
  }
  addExample(
    command,
    "die --thread M20x1.5 --lands 5 --chamfer 20 --material D16T",
    "die --search --thread M16x1.5 --material 40Kh --max-torque 20",
  ).action((flags: Flags) => {
    const given = Object.entries(inputOf).filter(([flag]) => flags[flag] !== undefined);
    const typed = Object.fromEntries(given.map(([flag, input]) => [input, String(flags[flag])]));
    return run(command, flags, {
      ...presetOf(flags),
      ...givenConditions(command),
      ...readTypedInputs({ inputs: searchInputsSchema }, typed),
    });
  });
}

function presetOf({ preset, sizingShares }: Flags): object {
  if (preset === undefined) return {};
  const found = DIE_PRESETS.find(({ number }) => number === preset);
  if (!found) throw new InputError(`There is no preset ${preset}. Give a number from 1 to ${DIE_PRESETS.length}.`);
  return { ...presetInputs(found), ...(sizingShares !== undefined && { sizingTurns: undefined }) };
}

async function run(
  command: Command,
  { search, curve = false, picture }: Flags,
  given: Record<string, unknown>,
): Promise<void> {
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
  const [stray] = FLAGS["With --search:"].find(([, input]) => input in given) ?? [];
  if (stray) throw new InputError(`${stray.split(" ")[0]} belongs to the search. Add --search, or leave it out.`);
  if (picture && !/\.svg$/i.test(picture))
    throw new InputError(`The picture is an SVG, so "${picture}" must end in .svg.`);

  const analysis = analyseDie(checkedInputs(dieInputsSchema, given), materials);
  if (picture)
    await saveOutput(
      command,
      "--picture",
      picture,
      drawGroove(analysis.die, analysis.teeth, { widthPx: 720, palette: LIGHT, fontFamily: "Arial, sans-serif" }).svg,
    );
  printResult(command, dieJson(analysis, curve), () => dieSections(analysis), analysis.warnings);
}
