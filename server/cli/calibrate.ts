import { basename } from "node:path";
import type { Command } from "commander";
import { fitCalibration } from "../../analysis/calibration/fit-calibration.ts";
import { type Weighing, weighingSchema } from "../../analysis/calibration/weighing.ts";
import { restsOnAssumedUnit, weighingFromTable } from "../../analysis/calibration/weighing-from-table.ts";
import { calibrationSections } from "../../analysis/display/calibration/sections.ts";
import { checked, refuseAt } from "../../analysis/quantities/input-error.ts";
import { loadKindSchema } from "../../analysis/signal/channel.ts";
import { loadLanguage } from "../../analysis/wording/languages.ts";
import { joined } from "../../analysis/wording/message.ts";
import { word } from "../../analysis/wording/word.ts";
import { readTable } from "../../daq/import/read-table.ts";
import { updateRig, withRigChannel } from "../bench/rig-file.ts";
import { refuseSimulated, type StoredCalibration, saveCalibration } from "../calibration/calibrations.ts";
import { certificateOf } from "../calibration/certificate.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { FlagTable, GivenFlags } from "./flags.ts";
import { addFlags, knownUnit, oneOf, positiveNumber, workspaceOf } from "./flags.ts";
import { addReportFlag, saveReport } from "./output-file.ts";
import { addExample, printResult } from "./print.ts";
import { addRecipeFlags, fileOptions } from "./recipe-flags.ts";

const FLAGS = {
  reading: ["<columns>", "the column of readings, or several parted by commas (default: found by its heading)", String],
  torque: ["<column>", "the column of applied torques", String],
  mass: ["<column>", "the column of masses or forces", String],
  unit: ["<unit>", "what the load's column is in, whatever its heading says", knownUnit],
  table: ["<name>", 'of several tables on one sheet: its title or number, or "all"', String],
  arm: ["<mm>", "the arm that the masses hung on; they are then used in place of any torques", positiveNumber],
  load: oneOf(loadKindSchema.options, "what the line gives; for a force, the weights hang on the sensor"),
  instrument: ["<text>", "the dynamometer, for the certificate", String],
  operator: ["<text>", "who calibrated it, for the certificate", String],
  channel: ["<name>", "with --save: which further channel it is of, as the device names it", String],
  save: ["", "store the calibration in the workspace, and make it the rig's", Boolean],
} satisfies FlagTable;

export function define(command: Command): void {
  addFlags(command, FLAGS, { conflicts: { torque: ["mass", "arm"] } })
    .description("fit the line from reading to torque or force, from a table of known loads")
    .argument("<file>", "a table with a column of readings, and one of torques, masses or forces")
    .action(calibrate);
  addReportFlag(addRecipeFlags(command));
  addExample(
    command,
    "calibrate fixtures/calibration.csv",
    "calibrate repeats.csv --arm 500 --reading V1,V2,V3",
    "calibrate weights.xlsx --arm 500 --save --report certificate.pdf",
  );
}

async function calibrate(file: string, flags: GivenFlags<typeof FLAGS>, command: Command): Promise<void> {
  const table = await readTable({ path: file }, file, {
    ...(await fileOptions(command, "table")),
    used: [flags.reading, flags.torque ?? flags.mass],
  });
  const choices = { ...flags, load: undefined, gives: flags.load, armMm: flags.arm };
  const { chosen, columns, warnings, ...loads } = weighingFromTable(table, choices);
  const notes = word(chosen, await loadLanguage(command.opts().language)).slice(0, 2000);
  const about = { instrument: flags.instrument, operator: flags.operator, source: basename(file), notes };
  const weighing = checked(weighingSchema, { ...loads, ...about, simulated: table.simulated });
  const line = fitCalibration(weighing.points, weighing.gives);
  const fit = { ...line, warnings: [...warnings, ...line.warnings] };

  if (flags.save && restsOnAssumedUnit(warnings))
    refuseAt("unit", `"${columns.loads[0]}" names no unit. Give it with --unit to save this calibration.`);
  const stored = flags.save ? await saveForRig(workspaceOf(command), weighing, flags.channel) : undefined;
  await saveReport(command, () => certificateOf(stored ?? weighing, fit));
  const intro = joined([table.simulated && "This data is simulated.", chosen]);
  const uncertaintyNm = fit.gives === "torque" ? fit.uncertainty : null;
  const result = { ...fit, uncertaintyNm, simulated: table.simulated, id: stored?.id ?? null };
  printResult(command, result, () => [intro, ...calibrationSections(fit)], fit.warnings);
}

async function saveForRig(workspace: Workspace, weighing: Weighing, name?: string): Promise<StoredCalibration> {
  refuseSimulated(weighing);
  const stored = await saveCalibration(workspace, weighing);
  const sensor = name === undefined ? null : { usbId: null, name, column: 1 };
  await updateRig(workspace, (rig) =>
    withRigChannel(rig, { calibration: stored.calibration, tareRaw: null, sensor }, sensor ? 1 : 0, name),
  );
  console.error(`Saved as ${stored.id}, and made the rig's calibration in ${workspace}.`);
  return stored;
}
