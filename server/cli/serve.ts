import type { AddressInfo } from "node:net";
import { networkInterfaces } from "node:os";
import { type Command, Option } from "commander";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { english } from "../../analysis/wording/word.ts";
import type { Bench } from "../bench/bench.ts";
import { errorCode } from "../workspace/disk-error.ts";
import { wholeNumber, workspaceOf } from "./flags.ts";
import { onInterrupt } from "./interrupt.ts";
import { addLineFlags, type LineFlags, lineSettingsOf } from "./line-flags.ts";
import { addExample, printWarnings } from "./print.ts";
import { addRecipeFlags, fileOptions } from "./recipe-flags.ts";
import { claimDashboard, type Dashboard, runningDashboard } from "./running-dashboard.ts";

interface ServeFlags extends LineFlags {
  replay?: string;
  port?: number;
  host: string;
}

const LOOPBACK = "127.0.0.1";
const USUAL_PORT = 3535;
/** Windows keeps whole ranges of ports for itself. */
const PORT_REFUSALS: Record<string, string> = {
  EADDRINUSE: "is taken by another program",
  EACCES: "is reserved by the system",
};

export function define(command: Command): void {
  addRecipeFlags(addLineFlags(command.description("start the dashboard")))
    .addOption(new Option("--replay <file>", "play a file or a stored run").conflicts("serial"))
    .option("--port <number>", `the HTTP port (default: ${USUAL_PORT}, else any free one)`, wholeNumber)
    .option("--host <address>", "listen on this address; beyond loopback, links carry a token", LOOPBACK)
    .option("--no-open", "do not open a browser")
    .allowExcessArguments()
    .action(serve);
  addExample(command, "serve --serial COM3", "serve --host 0.0.0.0");
}

async function serve(flags: ServeFlags, command: Command): Promise<void> {
  if (command.args.length > 0)
    throw new InputError(`There is no command "${command.args[0]}". "dietorque --help" lists them.`);
  if ((flags.port ?? 0) > 65_535) throw new InputError(`--port ${flags.port} is too high. Ports end at 65535.`);
  const workspace = workspaceOf(command);
  const running = await runningDashboard(workspace);
  if (running && offers(running, flags)) {
    const unused = command.options.filter((option) => isSetting(command, option)).map(({ long }) => long);
    if (unused.length > 0)
      console.error(`Warning: ${unused.join(", ")} cannot change a running dashboard. Use its Rig page.`);
    return show(command, running, "It was already running. Stop it with Ctrl-C in its own window.");
  }
  const announce = running ? null : await claimDashboard(workspace);
  const [{ Bench }, { readRig }, { guardFor }, { createServer }] = await Promise.all([
    import("../bench/bench.ts"),
    import("../bench/rig-file.ts"),
    import("../http/guard.ts"),
    import("../app/server.ts"),
  ]);
  const rig = await readRig(workspace);
  const bench = new Bench(workspace, flags.replay ? rig : { ...rig, line: lineSettingsOf(rig.line, flags) });
  bench.followOthers();
  const guard = guardFor(flags.host);
  const app = await createServer(bench, guard);
  const shutDown = async (): Promise<void> => {
    await bench.close();
    await app.close();
  };
  try {
    await bench.refreshSetup();
    await chooseSource(bench, flags, command);
    if (!running) bench.resumeArmed();
    await app.listen({ port: flags.port ?? USUAL_PORT, host: flags.host }).catch((error: unknown) => {
      const refusal = PORT_REFUSALS[errorCode(error) ?? ""];
      if (!refusal) throw error;
      if (flags.port === undefined) return app.listen({ port: 0, host: flags.host });
      throw new InputError(`Port ${flags.port} ${refusal}. Choose another with --port.`);
    });
  } catch (error) {
    await shutDown();
    throw error;
  }
  onInterrupt(() => shutDown().then(() => process.exit()));

  const origin = `http://${addressFor(flags.host)}:${(app.server.address() as AddressInfo).port}`;
  const url = guard.tokens ? `${origin}/?token=${guard.tokens.control}` : origin;
  const viewUrl = guard.tokens && `${origin}/?token=${guard.tokens.view}`;
  const dashboard = { url, viewUrl, host: flags.host };
  announce?.(dashboard);
  printWarnings(bench.news);
  await show(command, { ...dashboard, source: bench.feed.source }, "Press Ctrl-C to stop.");
}

/** Another source, address or port than the running dashboard's takes a dashboard of its own. */
function offers({ url, host, source }: Dashboard, flags: ServeFlags): boolean {
  const isItsPort = !flags.port || String(flags.port) === new URL(url).port;
  const isItsHost = flags.host === host || flags.host === LOOPBACK;
  return isItsPort && isItsHost && !flags.replay && (!flags.serial || flags.serial === source?.name);
}

function isSetting(command: Command, option: Option): boolean {
  const name = option.attributeName();
  return command.getOptionValueSource(name) === "cli" && !["serial", "port", "host", "open"].includes(name);
}

async function show(command: Command, { url, viewUrl, source }: Dashboard, last: string): Promise<void> {
  const workspace = workspaceOf(command);
  const lines = [
    `Dashboard  ${url}`,
    viewUrl && `View only  ${viewUrl}`,
    `Workspace  ${workspace}`,
    source && `Source     ${source.name}${source.simulated ? " (simulated data)" : ""}`,
    last,
  ];
  console.log(
    command.optsWithGlobals().json ? JSON.stringify({ url, viewUrl, workspace }) : lines.filter(Boolean).join("\n"),
  );
  // Where there is no browser to open, the printed link is enough.
  if (command.opts().open)
    (await import("open")).default(url).then(
      (child) => child.on("error", () => {}),
      () => {},
    );
}

async function chooseSource(bench: Bench, { replay, serial }: ServeFlags, command: Command): Promise<void> {
  if (replay) {
    const { openTrace } = await import("../runs/open-trace.ts");
    const opened = await openTrace(bench.workspace, replay, await fileOptions(command, "trace"));
    printWarnings(opened.warnings);
    return bench.useReplay(opened);
  }
  const { findRig } = await import("../bench/connect-rig.ts");
  const { path, warnings } = serial ? { path: serial, warnings: [] } : await findRig(bench.rig);
  for (const warning of warnings) bench.tell(warning);
  if (!path) return bench.useSimulator();
  await bench.useSerial(path).catch((error: unknown) => console.error(`Warning: ${english(messageOf(error))}`));
}

/** What other computers would type. */
function addressFor(host: string): string {
  if (host !== "0.0.0.0" && host !== "::") return host.includes(":") ? `[${host}]` : host;
  const addresses = Object.values(networkInterfaces()).flat();
  return addresses.find((each) => each?.family === "IPv4" && !each.internal)?.address ?? "127.0.0.1";
}
