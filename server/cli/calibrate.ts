import { basename } from "node:path";
import { type Command, Option } from "commander";
import { fitCalibration } from "../../analysis/calibration/fit-calibration.ts";
import { type Weighing, weighingSchema } from "../../analysis/calibration/weighing.ts";
import { weighingFromTable } from "../../analysis/calibration/weighing-from-table.ts";
import { calibrationSections } from "../../analysis/display/calibration/sections.ts";
import { checked } from "../../analysis/quantities/input-error.ts";
import type { LoadKind } from "../../analysis/quantities/units.ts";
import { loadKindSchema } from "../../analysis/signal/calibration.ts";
import { readTable } from "../../daq/import/read-table.ts";
import { updateRig, withRigChannel } from "../bench/rig-file.ts";
import { refuseSimulated, type StoredCalibration, saveCalibration } from "../calibration/calibrations.ts";
import { certificateOf } from "../calibration/certificate.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { knownUnit, positiveNumber, workspaceOf } from "./flags.ts";
import { addExample, printResult } from "./print.ts";
import { addRecipeFlags, fileOptions } from "./recipe-flags.ts";
import { addReportFlag, saveReport } from "./report-flag.ts";

interface Flags {
  reading?: string;
  torque?: string;
  mass?: string;
  unit?: string;
  table?: string;
  arm?: number;
  load?: LoadKind;
  instrument?: string;
  operator?: string;
  save?: boolean;
  channel?: string;
}

export function define(command: Command): void {
  command
    .description("fit the line from reading to torque or force, from a table of known loads")
    .argument("<file>", "a table with a column of readings, and one of torques, masses or forces")
    .option(
      "--reading <columns>",
      "the column of readings, or several parted by commas (default: found by its heading)",
    )
    .addOption(new Option("--torque <column>", "the column of applied torques").conflicts(["mass", "arm"]))
    .option("--mass <column>", "the column of masses or forces")
    .option("--unit <unit>", "what the load's column is in, whatever its heading says", knownUnit)
    .option("--table <name>", 'of several tables on one sheet: its title or number, or "all"')
    .option("--arm <mm>", "the arm that the masses hung on; they are then used in place of any torques", positiveNumber)
    .addOption(
      new Option("--load <kind>", "what the line gives; for a force, the weights hang on the sensor").choices(
        loadKindSchema.options,
      ),
    )
    .option("--instrument <text>", "the dynamometer, for the certificate")
    .option("--operator <text>", "who calibrated it, for the certificate")
    .option("--channel <name>", "with --save: which further channel it is of, as the device names it")
    .option("--save", "store the calibration in the workspace, and make it the rig's")
    .action((file: string, flags: Flags) => calibrate(command, file, flags));
  addReportFlag(addRecipeFlags(command));
  addExample(
    command,
    "calibrate fixtures/calibration.csv",
    "calibrate repeats.csv --arm 500 --reading V1,V2,V3",
    "calibrate weights.xlsx --arm 500 --save --report certificate.pdf",
  );
}

async function calibrate(command: Command, file: string, flags: Flags): Promise<void> {
  const table = await readTable({ path: file }, file, {
    ...(await fileOptions(command, "table")),
    used: [flags.reading, flags.torque ?? flags.mass],
  });
  const { chosen, columns, warnings, ...loads } = weighingFromTable(table, {
    ...flags,
    load: undefined,
    gives: flags.load,
    armMm: flags.arm,
  });
  const { instrument, operator } = flags;
  const about = {
    simulated: table.simulated,
    source: basename(file),
    instrument,
    operator,
    notes: chosen.slice(0, 2000),
  };
  const weighing = checked(weighingSchema, { ...loads, ...about });
  const line = fitCalibration(weighing.points, weighing.gives);
  const fit = { ...line, warnings: [...warnings, ...line.warnings] };

  const stored = flags.save ? await saveForRig(workspaceOf(command), weighing, flags.channel) : undefined;
  await saveReport(command, () => certificateOf(stored ?? weighing, fit));
  const intro = table.simulated ? `This data is simulated. ${chosen}` : chosen;
  printResult(
    command,
    {
      ...fit,
      uncertaintyNm: fit.gives === "torque" ? fit.uncertainty : null,
      simulated: table.simulated,
      id: stored?.id ?? null,
    },
    () => [{ heading: "", blocks: [{ kind: "paragraph", text: intro }] }, ...calibrationSections(fit)],
    fit.warnings,
  );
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
