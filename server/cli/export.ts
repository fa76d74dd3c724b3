import type { Command } from "commander";
import { describeFilter } from "../../analysis/display/set-up.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { lineOf } from "../../analysis/signal/channel.ts";
import { cutoffHz, filterWithCutoff, type RcFilter } from "../../analysis/signal/rc-filter.ts";
import { english } from "../../analysis/wording/word.ts";
import { isExport } from "../../daq/import/export-columns.ts";
import { exportContent } from "../runs/export-trace.ts";
import { openTrace } from "../runs/open-trace.ts";
import { addFlags, COLUMN_FLAGS, type FlagTable, type GivenFlags, positiveNumber, workspaceOf } from "./flags.ts";
import { addOutFlags, checkTableOutput, decimalCommaFlag, saveOutput } from "./output-file.ts";
import { addExample, printResult } from "./print.ts";
import { addRecipeFlags, fileOptions } from "./recipe-flags.ts";

const FLAGS = {
  ...COLUMN_FLAGS,
  cutoff: ["<hz>", "the RC filter's cutoff (default: the run's filter, else 1.411)", positiveNumber],
  resistance: ["<ohm>", "the RC filter's resistor", positiveNumber],
  capacitance: ["<farad>", "the RC filter's capacitor, such as 4.7e-6", positiveNumber],
} satisfies FlagTable;

type ExportFlags = GivenFlags<typeof FLAGS> & { out: string };

export function define(command: Command): void {
  addRecipeFlags(addFlags(command, FLAGS, { conflicts: { cutoff: ["resistance"] } }));
  addOutFlags(command, "the file to write: .csv or .xlsx", true)
    .addOption(decimalCommaFlag())
    .description("write a run's or a file's samples, with torque and filtered torque, as CSV or XLSX")
    .argument("<file-or-run>", "a file of samples, or a run's id")
    .action(exportSamples);
  addExample(
    command,
    "export cut.lvm --out cut.xlsx --cutoff 2",
    "export cut.csv --out filtered.csv --resistance 33000 --capacitance 4.7e-6",
  );
}

async function exportSamples(input: string, flags: ExportFlags, command: Command): Promise<void> {
  const { out } = flags;
  const workspace = workspaceOf(command);
  const format = await checkTableOutput(command, out, "an export of samples", isExport);
  const opened = await openTrace(workspace, input, await fileOptions(command, "trace"));
  const filter = filterOf(flags, opened.filter);
  await saveOutput(command, "--out", out, await exportContent({ ...opened, filter }, format));
  const { trace, simulated } = opened;
  const samples = trace.timeS.length;
  const [{ name: column, unit: columnUnit }] = trace.channels;
  const warnings = [...opened.warnings];
  if (!lineOf(trace.channels[0]).quantity)
    warnings.push(
      notice("uncalibrated", `"${column}" is uncalibrated, so torque_Nm and filtered_Nm are in its own unit.`),
    );
  const text = `Wrote ${samples} ${simulated ? "simulated " : ""}sample${samples === 1 ? "" : "s"} of "${column}" to ${out}. ${english(describeFilter(filter))}.`;
  const result = { file: out, samples, column, columnUnit, cutoffHz: cutoffHz(filter), simulated, warnings };
  printResult(command, result, () => [text], warnings);
}

function filterOf({ cutoff, resistance, capacitance }: ExportFlags, own: RcFilter): RcFilter {
  const capacitanceF = capacitance ?? own.capacitanceF;
  if (capacitanceF >= 0.1) {
    throw new InputError(
      `--capacitance ${capacitanceF}: it is in farads, so write ${capacitanceF} µF as ${capacitanceF}e-6.`,
    );
  }
  return cutoff
    ? filterWithCutoff(cutoff, capacitanceF)
    : { resistanceOhm: resistance ?? own.resistanceOhm, capacitanceF };
}
