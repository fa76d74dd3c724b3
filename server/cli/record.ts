import { once } from "node:events";
import type { Command } from "commander";
import { needsCalibration, operationFor } from "../../analysis/cut/operations/operations.ts";
import { type Fact, figure, sectionOf } from "../../analysis/display/blocks.ts";
import { checked, InputError } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { loadIn } from "../../analysis/quantities/units.ts";
import { asLoad, calibrationSchema, gaugeSchema, lineOf, typedCalibration } from "../../analysis/signal/channel.ts";
import { spikeNotice } from "../../analysis/signal/spikes.ts";
import { checkTypedConditions, setupOf } from "../../analysis/tool/setup.ts";
import { joined } from "../../analysis/wording/message.ts";
import { worded } from "../../analysis/wording/word.ts";
import { rejectedNotices } from "../../daq/lines/sink.ts";
import type { Bench } from "../bench/bench.ts";
import { findRig } from "../bench/connect-rig.ts";
import { readRig, rigChannel } from "../bench/rig-file.ts";
import { geometriesFor, withTool } from "../runs/pick-tool.ts";
import type { Run } from "../runs/run-schema.ts";
import { type RunSummary, runs, summariseRun } from "../runs/runs.ts";
import { identified } from "../toolbox/tools.ts";
import type { Stored } from "../workspace/collection.ts";
import { addConditionFlags, givenConditions } from "./condition-flags.ts";
import {
  addFlags,
  anyNumber,
  type FlagTable,
  GAUGE_FLAGS,
  type GivenFlags,
  positiveNumber,
  wholeNumber,
  workspaceOf,
} from "./flags.ts";
import { onInterrupt } from "./interrupt.ts";
import { addLineFlags, type LineFlags, lineSettingsOf } from "./line-flags.ts";
import { addExample, printResult, printWarnings, type Summary } from "./print.ts";

const FLAGS = {
  ...GAUGE_FLAGS,
  scale: ["<factor>", "the load in N·m or N is scale · raw + offset (default: the rig's calibration)", anyNumber],
  offset: ["<load>", "see --scale", anyNumber],
  duration: ["<s>", "stop after this many seconds (default: at Ctrl-C)", positiveNumber],
  samples: ["<n>", "stop after this many samples", wholeNumber],
} satisfies FlagTable;

export function define(command: Command): void {
  addFlags(addLineFlags(command), FLAGS)
    .description("store a run from a serial port, with no dashboard")
    .action(record);
  addExample(
    addConditionFlags(command),
    "record --serial COM3 --scale 0.0025 --duration 60 --thread M20x1.5",
    "record --serial COM4 --baud 9600 --modbus-register 0 --modbus-type float32 --unit Nm",
    "record --serial COM3 --unit N --operation turning --feed 0.2 --depth 1.5",
  );
}

async function record(flags: LineFlags & GivenFlags<typeof FLAGS>, command: Command): Promise<void> {
  const { scale, offset, duration, samples } = flags;
  if (samples === 0) throw new InputError("--samples must be at least 1.");
  const typed =
    (scale ?? offset) !== undefined &&
    checked(calibrationSchema, typedCalibration(scale ?? 1, offset ?? 0, flags.load));
  const workspace = workspaceOf(command);
  const rig = await readRig(workspace);
  const line = lineSettingsOf(rig.line, flags);
  const found = flags.serial ? { path: flags.serial, warnings: [] } : await findRig(rig);
  const { path } = found;
  if (!path) {
    const absent = rig.port ? `The rig's port ${rig.port.path} does not exist now, or is another device's. ` : "";
    throw new InputError(`${absent}Name the port with --serial. "dietorque ports" lists them.`);
  }
  // A note that was typed on the Bench is for the Bench's next run.
  const { notes: _, ...carried } = setupOf(rig.choices, {
    due: null,
    geometryOf: await geometriesFor(workspace, [rig.choices.own.conditions]),
  });
  const given = givenConditions(command);
  if (given.thread && !operationFor(carried).makesThread) delete carried.operation;
  const conditions = await withTool(workspace, given, carried);
  checkTypedConditions(conditions, given);
  const stated = loadIn(flags.unit ?? null)?.load;
  // A force on a known arm may be calibrated to the torque that the operation needs.
  const needsNoRig = typed || stated === "torque" || (stated && !operationFor(conditions).makesThread);
  if (!needsNoRig) asLoad({ name: "", unit: null, ...rigChannel(rig) }, flags.load);

  const { Bench } = await import("../bench/bench.ts");
  const bench = new Bench(
    workspace,
    { ...rig, line, gauge: { ...rig.gauge, ...gaugeSchema.parse(flags) } },
    { isShown: false },
  );
  const timers: NodeJS.Timeout[] = [];
  try {
    await bench.useSerial(path, {
      conditions: await identified(workspace, conditions),
      load: flags.load,
      ...(needsNoRig && { conversions: [{ calibration: typed || null }] }),
    });
    const recording = bench.record("hand", samples);
    for (const warning of found.warnings) recording.warn(warning);
    const stopped = once(bench, "stopped");
    onInterrupt(() => bench.stop());
    console.error(`Recording from ${path}. Press Ctrl-C to stop.`);
    const endMs = performance.now() + 1000 * (duration ?? Number.POSITIVE_INFINITY);
    // Spikes are told at the end, with their count.
    const told = new Set(["spikes"]);
    timers.push(setInterval(() => tellNews(bench, told), 100));
    timers.push(setInterval(() => bench.recording && performance.now() >= endMs && bench.stop(), 20));
    const [ended] = await stopped;
    timers.forEach(clearInterval);
    if (!ended) throw new InputError(joined([`No samples came from ${path}.`, bench.feed.source.diagnosis?.()?.text]));
    const run = ended.error ? await rescued(bench, ended) : ended;
    if (run.error) process.exitCode = 1;
    // A disk that refused the samples may refuse to show them too.
    const summary = await summariseRun(workspace, run).catch(() => summariseRun(workspace, { ...run, samples: 0 }));
    const warnings = warningsOn(run).filter(({ code }) => !told.has(code));
    const spikes = bench.feed.monitor?.spikes.count ?? 0;
    if (spikes > 0) warnings.push(spikeNotice(spikes));
    const next = run.error ? [] : nextSteps(command, run);
    printResult(command, summary, () => [runFacts(summary), ...next], warnings);
  } finally {
    timers.forEach(clearInterval);
    await bench.close();
  }
}

/** Tries the workspace once more with a run that it refused, and else saves the run elsewhere. */
async function rescued(bench: Bench, failed: Stored<Run>): Promise<Stored<Run>> {
  let run = failed;
  console.error(worded(failed.error));
  bench.once("stopped", (stored) => (run = stored ?? failed));
  await bench.unsaved.close();
  return run;
}

function tellNews(bench: Bench, told: Set<string>): void {
  const { problem } = bench.feed.source.status();
  // Waiting would not help.
  if (problem?.code === "settings-contradict") return void bench.stop();

  // Once the run is over, only its way to the disk matters.
  const { recording, unsaved } = bench;
  for (const warning of recording ? [problem, ...bench.warnings, ...recording.warnings] : unsaved.warnings) {
    if (!warning || told.has(warning.code)) continue;
    told.add(warning.code);
    printWarnings([warning]);
  }
}

function runFacts({ id, status, samples, rejectedLines, gaps }: RunSummary): Fact[] {
  return [
    { label: "Run", cell: id },
    { label: "Status", cell: status },
    { label: "Samples", cell: figure(samples, 0) },
    { label: "Rejected lines", cell: figure(rejectedLines, 0) },
    { label: "Gaps", cell: figure(gaps.length, 0) },
  ];
}

/** Where the run is, and the commands that take it further. */
function nextSteps(command: Command, { id, conditions }: Stored<Run>): Summary {
  const workspace = workspaceOf(command);
  const flag = command.optsWithGlobals().workspace ? ` --workspace "${workspace}"` : "";
  const lacksThread = operationFor(conditions).sizes?.(conditions) === null;
  const facts = [
    { label: "Its folder", cell: runs.pathOf(workspace, id) },
    { label: "Find its cuts", cell: `dietorque trace ${id}${flag}` },
    { label: "Take it to Excel", cell: `dietorque export ${id} --out ${id}.xlsx${flag}` },
    { label: "See it on the Runs page", cell: `dietorque${flag}` },
  ];
  return [sectionOf("Next", facts, lacksThread && "For k_c, add the thread to trace, as in --thread M20x1.5.")];
}

function warningsOn({ warnings, rejectedLines, rejections, conditions, channels, source }: Run): Notice[] {
  const all = [...warnings, ...rejectedNotices(rejectedLines, rejections[0])];
  if (needsCalibration(conditions, lineOf(channels[0]).unit)) {
    const text = "The run is uncalibrated: its readings are not in N·m. Give --scale, or calibrate the rig.";
    all.push(notice("uncalibrated", text));
  }
  return source.simulated ? [...all, notice("simulated", "The samples are simulated.")] : all;
}
