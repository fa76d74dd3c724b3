import { once } from "node:events";
import type { Command } from "commander";
import { checked, InputError } from "../../analysis/quantities/input-error.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import { calibrationSchema, typedCalibration } from "../../analysis/signal/calibration.ts";
import { locatePort } from "../../daq/sources/ports.ts";
import type { Bench } from "../bench/bench.ts";
import { readRig } from "../bench/rig-file.ts";
import type { Run } from "../runs/run-schema.ts";
import { runSummarySections, summariseRun } from "../runs/run-summary.ts";
import { addDieFlags, conditionsOf, type DieFlags } from "./die-flags.ts";
import { anyNumber, positiveNumber, wholeNumber, workspaceOf } from "./flags.ts";
import { onInterrupt } from "./interrupt.ts";
import { addLineFlags, type LineFlags, lineSettingsOf } from "./line-flags.ts";
import { addExample, printResult } from "./print.ts";

interface RecordFlags extends LineFlags, DieFlags {
  scale?: number;
  offset?: number;
  duration?: number;
  samples?: number;
}

export function define(command: Command): void {
  addLineFlags(command.description("store a run from a serial port, with no dashboard"))
    .option("--scale <factor>", "torque in N·m is scale · raw + offset (default: the rig's calibration)", anyNumber)
    .option("--offset <Nm>", "see --scale", anyNumber)
    .option("--duration <s>", "stop after this many seconds (default: at Ctrl-C)", positiveNumber)
    .option("--samples <n>", "stop after this many samples", wholeNumber)
    .action(record);
  addExample(addDieFlags(command), "record --serial COM3 --scale 0.0025 --duration 60 --thread M20x1.5");
}

async function record(flags: RecordFlags, command: Command): Promise<void> {
  const { scale, offset, duration, samples } = flags;
  if (samples === 0) throw new InputError("--samples must be at least 1.");
  const typed =
    (scale ?? offset) !== undefined && checked(calibrationSchema, typedCalibration(scale ?? 1, offset ?? 0));
  const workspace = workspaceOf(command);
  const rig = await readRig(workspace);
  const path = flags.serial ?? (rig.port && ((await locatePort(rig.port)) ?? rig.port.path));
  if (!path) throw new InputError('Name the port with --serial. "dietorque ports" lists them.');
  const settings = { line: lineSettingsOf(rig.line, flags), conditions: { ...rig.conditions, ...conditionsOf(flags) } };

  const { Bench } = await import("../bench/bench.ts");
  const bench = new Bench(workspace, { ...rig, ...settings });
  const timers: NodeJS.Timeout[] = [];
  try {
    await bench.useSerial(path, typed ? { calibration: typed, tareRaw: null } : {});
    bench.record("hand", samples);
    const stopped = once(bench, "stopped");
    onInterrupt(() => bench.stop());
    console.error(`Recording from ${path}. Press Ctrl-C to stop.`);
    const endMs = performance.now() + 1000 * (duration ?? Number.POSITIVE_INFINITY);
    const told = new Set<string>();
    timers.push(setInterval(() => (performance.now() >= endMs ? bench.stop() : tellNews(bench, told)), 20));
    const [run] = await stopped;
    if (!run)
      throw new InputError(
        bench.failure ?? `No samples came from ${path}. ${bench.feed.source.diagnosis?.() ?? ""}`.trim(),
      );
    const summary = await summariseRun(workspace, run);
    const warnings = warningsOn(run).filter((warning) => !told.has(warning));
    printResult(command, summary, () => runSummarySections(summary), warnings);
    if (run.error) {
      console.error(run.error);
      process.exitCode = 1;
    }
  } finally {
    timers.forEach(clearInterval);
    await bench.close();
  }
}

function tellNews(bench: Bench, told: Set<string>): void {
  const { problem, settingsAtFault } = bench.feed.source.status();
  if (settingsAtFault) return void bench.stop();
  // A problem quotes the latest line, so only its kind says whether it is new.
  for (const warning of [problem?.replace(/ The last is .*/s, ""), bench.lowDisk, ...bench.feed.warnings]) {
    if (!warning || told.has(warning)) continue;
    told.add(warning);
    console.error(`Warning: ${warning}`);
  }
}

function warningsOn({ warnings, rejectedLines, rejections: [first], calibration, source }: Run): string[] {
  return [
    ...warnings,
    ...(first
      ? [
          `${counted(rejectedLines, "line")} rejected, such as ${JSON.stringify(first.line.slice(0, 60))}: ${first.reason}.`,
        ]
      : []),
    ...(calibration
      ? []
      : ["The run is uncalibrated: its readings are not in N·m. Give --scale, or calibrate the rig."]),
    ...(source.simulated ? ["The samples are simulated."] : []),
  ];
}
