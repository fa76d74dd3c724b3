import { Command, CommanderError } from "commander";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { SOFTWARE_VERSION } from "../workspace/package-files.ts";
import { flagNamed } from "./flags.ts";

/** Only the command that was asked for is loaded, so that it starts fast. */
const COMMANDS: Record<string, () => Promise<{ define: (command: Command) => void }>> = {
  serve: () => import("./serve.ts"),
  ports: () => import("./ports.ts"),
  record: () => import("./record.ts"),
  simulate: () => import("./simulate.ts"),
  import: () => import("./import.ts"),
  runs: () => import("./runs.ts"),
  calibrate: () => import("./calibrate.ts"),
  trace: () => import("./trace.ts"),
  strike: () => import("./strike.ts"),
  export: () => import("./export.ts"),
  plan: () => import("./plan.ts"),
  fit: () => import("./fit.ts"),
  compare: () => import("./compare.ts"),
  tools: () => import("./tools.ts"),
  wear: () => import("./wear.ts"),
  pack: () => import("./pack.ts"),
  unpack: () => import("./unpack.ts"),
  die: () => import("./die.ts"),
  calc: () => import("./calc.ts"),
};

const program = new Command("dietorque")
  .description("Measure, record and analyse the torque of thread-cutting dies. With no command, opens the dashboard.")
  .version(SOFTWARE_VERSION)
  .option(
    "--workspace <folder>",
    "where data is kept (default: DIETORQUE_WORKSPACE, else dietorque in the home folder)",
  )
  .option("--json", "print one JSON value on standard output")
  .configureHelp({ showGlobalOptions: true })
  .addHelpText("after", "\nExample:\n  dietorque fit --help")
  .exitOverride();

const ANSWERED_BY_FLAG =
  "encoding separator decimal headerRow dataRow rateHz column sheet timeColumn timeUnit table reading torque mass armMm".split(
    " ",
  );

/**
 * A file's reader asks its questions in words that suit a form too, and a schema names a value by its path, such as
 * `factors.0.levels`. Here the answer and the value are a flag.
 */
function withFlag({ message, details: { field = "", atField } }: InputError): string {
  const [key] = field.split(".");
  const command = program.commands.find((each) => each.name() === program.args[0]) ?? program.commands[0];
  const flag = key === "factors" ? "--factor" : flagNamed(key.replace(/(Hz|Mm)$/, ""));
  const hasFlag = command.options.some(({ long }) => long === flag);
  if (atField && field) return message.replace(`${field}: `, `${hasFlag ? flag : key}: `);
  return hasFlag && ANSWERED_BY_FLAG.includes(field) ? `${message} The flag is ${flag}.` : message;
}

// A closed pipe, as with `| head`, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

async function runAskedCommand(): Promise<void> {
  const asked = process.argv[2];
  for (const name of Object.hasOwn(COMMANDS, asked) ? [asked] : Object.keys(COMMANDS)) {
    (await COMMANDS[name]()).define(program.command(name, { isDefault: name === "serve" }));
  }
  await program.parseAsync();
}

runAskedCommand().catch((error: unknown) => {
  // A system error, such as a folder that may not be written, names its own cause and path.
  if (error instanceof InputError) console.error(withFlag(error));
  else if (error instanceof Error && "syscall" in error) console.error(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
});
