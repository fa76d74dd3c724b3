import { once } from "node:events";
import type { Command } from "commander";
import { checked, InputError } from "../../analysis/quantities/input-error.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import { sizeIn } from "../../analysis/quantities/units.ts";
import { calibrationSchema, typedCalibration } from "../../analysis/signal/calibration.ts";
import { locatePort } from "../../daq/sources/ports.ts";
import type { Bench } from "../bench/bench.ts";
import { readRig } from "../bench/rig-file.ts";
import type { Run } from "../runs/run-schema.ts";
import { runSummarySections, summariseRun } from "../runs/run-summary.ts";
import { addConditionFlags, givenConditions } from "./condition-flags.ts";
import { anyNumber, positiveNumber, wholeNumber, workspaceOf } from "./flags.ts";
import { onInterrupt } from "./interrupt.ts";
import { addLineFlags, type LineFlags, lineSettingsOf } from "./line-flags.ts";
import { addExample, printResult, printWarnings } from "./print.ts";

interface RecordFlags extends LineFlags {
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
  addExample(addConditionFlags(command), "record --serial COM3 --scale 0.0025 --duration 60 --thread M20x1.5");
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
  const settings = {
    line: lineSettingsOf(rig.line, flags),
    conditions: { ...rig.conditions, ...givenConditions(command) },
  };

  const { Bench } = await import("../bench/bench.ts");
  const bench = new Bench(workspace, { ...rig, ...settings });
  const timers: NodeJS.Timeout[] = [];
  try {
    await bench.useSerial(
      path,
      typed || sizeIn("torque", flags.unit) ? { calibration: typed || null, tareRaw: null } : {},
    );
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
        bench.failure ?? `No samples came from ${path}. ${bench.feed.source.diagnosis?.()?.text ?? ""}`.trim(),
      );
    const summary = await summariseRun(workspace, run);
    const warnings = warningsOn(run).filter(({ code }) => !told.has(code));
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
  const { problem } = bench.feed.source.status();
  // Waiting would not help.
  if (problem?.code === "settings-contradict") return void bench.stop();

  for (const warning of [problem, bench.lowDisk, ...bench.feed.warnings]) {
    if (!warning || told.has(warning.code)) continue;
    told.add(warning.code);
    printWarnings([warning]);
  }
}

function warningsOn({ warnings, rejectedLines, rejections: [first], calibration, source }: Run): Notice[] {
  return [
    ...warnings,
    ...(first
      ? [
          notice(
            "lines-rejected",
            `${counted(rejectedLines, "line")} rejected, such as ${JSON.stringify(first.line.slice(0, 60))}: ${first.reason}.`,
          ),
        ]
      : []),
    ...(calibration
      ? []
      : [
          notice(
            "uncalibrated",
            "The run is uncalibrated: its readings are not in N·m. Give --scale, or calibrate the rig.",
          ),
        ]),
    ...(source.simulated ? [notice("simulated", "The samples are simulated.")] : []),
  ];
}
