import { existsSync } from "node:fs";
import * as z from "zod";
import { conditionsChangeSchema } from "../../analysis/quantities/conditions.ts";
import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { refusedAs } from "../../analysis/quantities/schema-words.ts";
import { typedLineSchema } from "../../analysis/signal/channel.ts";
import { msg } from "../../analysis/wording/message.ts";
import { lineSettingsSchema } from "../../daq/lines/line-settings.ts";
import { DEVICE_PRESETS } from "../../daq/lines/presets.ts";
import { adviceOn, isSerialDevice, listPorts, type Port } from "../../daq/sources/ports.ts";
import { ReplaySource } from "../../daq/sources/replay-source.ts";
import { SimulatorSource } from "../../daq/sources/simulator-source.ts";
import { chosenCalibration } from "../calibration/calibrations.ts";
import { type Api, addRoute, type RouteName } from "../http/api.ts";
import { runJobs } from "../runs/jobs.ts";
import { runs } from "../runs/runs.ts";
import type { Bench } from "./bench.ts";
import type { BenchState } from "./bench-state.ts";
import { changeRig, clearTare, keepCalibration, rigChangeSchema, setCalibration, tare } from "./change-rig.ts";
import { connectRig } from "./connect-rig.ts";
import { rigChannel } from "./rig-file.ts";
import { simulatorOf, startSimulatedCut } from "./simulated-cut.ts";
import { steadyReading } from "./steady-reading.ts";

/** The page takes its types only from the server. */
export type ListedPort = Port;

const speedSchema = z.number().min(0.25).max(100);

const channel = z.int().nonnegative().default(0).describe("From 0");
const channelQuery = z.object({ channel: z.coerce.number().pipe(z.int().nonnegative()).default(0).describe("From 0") });
const calibrationChoice = z.union(
  [z.strictObject({ id: z.string(), channel }), typedLineSchema.extend({ channel }).strict()],
  refusedAs(msg`Give the id of a stored calibration, or a scale other than zero and an offset.`),
);

const tareSchema = z.strictObject({ channel, tared: z.boolean() });
const playbackSchema = z
  .strictObject({ paused: z.boolean(), speed: speedSchema, positionS: z.number().nonnegative() })
  .partial();
const simulationSchema = z.strictObject({ speed: speedSchema.default(1), seed: z.int().optional() });
const loadSchema = z.strictObject({ torqueNm: z.number().min(-1000).max(1000) });
const sourceSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("simulator") }),
  z.strictObject({ kind: z.literal("serial"), path: z.string().min(1).max(300) }),
  z.strictObject({ kind: z.literal("replay"), run: z.string() }),
]);

export function benchRoutes(api: Api, bench: Bench): void {
  const { workspace } = bench;

  /** Every command answers with the state that it led to. */
  function command<Schema extends z.ZodType>(
    route: RouteName,
    summary: string,
    input: Schema | null,
    act: (input: z.output<Schema>) => unknown,
  ): void {
    addRoute(api, route, summary, input, async (given): Promise<BenchState> => {
      await act(given);
      return bench.state;
    });
  }

  addRoute(api, "GET /ports", "The serial ports that are attached", null, () => listPorts());
  addRoute(api, "GET /rig/presets", "Line settings of known devices", null, () =>
    DEVICE_PRESETS.map(({ settings, ...preset }) => ({ ...preset, line: lineSettingsSchema.parse(settings) })),
  );
  addRoute(api, "GET /bench", "The bench's state, with the rig's settings", null, () => bench.state);
  addRoute(api, "POST /bench/capture?", "Take a steady reading", channelQuery, (to) =>
    steadyReading(bench, to.channel),
  );

  command("POST /bench/source", "Choose the source", sourceSchema, async (source) => {
    bench.refuseWhileRecording(msg`Stop it before you change the source.`);
    if (source.kind === "serial") return connectRig(bench, serialDevice(source.path));
    // What was armed for the rig must not start runs of anything else.
    const opened = source.kind === "replay" && (await runJobs.openRun(workspace, source.run));
    bench.disarmUnasked();
    return opened ? bench.useReplay(opened) : bench.useSimulator();
  });
  command("POST /bench/record", "Start a run", null, () => bench.record());
  command("POST /bench/stop", "End the run, and any simulated cut", null, () => {
    if (bench.feed.source instanceof SimulatorSource) bench.feed.source.abandonCut();
    return bench.stop();
  });
  command("PUT /bench/armed", "Arm or disarm the trigger", z.strictObject({ armed: z.boolean() }), ({ armed }) =>
    bench.arm(armed),
  );
  command("POST /bench/tare", "Take the present reading as zero", null, () => tare(bench));
  command("PUT /rig/tare", "Tare one channel, or clear its tare", tareSchema, ({ channel, tared }) =>
    tared ? tare(bench, channel) : clearTare(bench, channel),
  );
  command("DELETE /bench/peak", "Reset the held peak", null, () => {
    if (bench.feed.monitor) bench.feed.monitor.peak = 0;
  });
  command("PATCH /bench/conditions", "Change conditions; null clears one", conditionsChangeSchema, (change) =>
    bench.setConditions(change),
  );
  command("PATCH /bench/playback", "Pause, seek or set a replay's speed", playbackSchema, ({ positionS, ...rest }) => {
    const { source } = bench.feed;
    if (!(source instanceof ReplaySource)) throw new InputError(msg`Nothing is being replayed.`, { kind: "conflict" });
    if (positionS !== undefined) bench.refuseWhileRecording(msg`Stop it before you seek.`);
    Object.assign(source.playback, rest);
    if (positionS !== undefined) source.seek(positionS);
  });
  command("POST /bench/simulate-cut", "Start a simulated cut, which is recorded", simulationSchema, ({ speed, seed }) =>
    startSimulatedCut(bench, speed, seed),
  );
  command("PUT /bench/simulated-load", "Put a steady torque on the simulator", loadSchema, ({ torqueNm }) => {
    simulatorOf(bench).bridge.loadNm = torqueNm;
  });
  command("PUT /rig/calibration", "Put a stored or a typed calibration in force", calibrationChoice, async (choice) => {
    const { calibration } = rigChannel(bench.rig, choice.channel, bench.feed.channels[choice.channel]?.name);
    const chosen = await chosenCalibration(workspace, "id" in choice ? choice.id : choice, calibration);
    await setCalibration(bench, chosen, choice.channel);
  });
  command("DELETE /rig/calibration?", "Leave a channel uncalibrated", channelQuery, ({ channel }) =>
    setCalibration(bench, null, channel),
  );
  command("POST /rig/calibration/keep", "Use the calibration for the present device, column and unit", null, () =>
    keepCalibration(bench),
  );
  command("DELETE /bench/news", "Dismiss what the bench has told of its own doings", null, () => {
    bench.news = [];
  });
  command("POST /bench/passed-over", "Keep the load that the trigger last passed over, as a run", null, async () => {
    const { passedOver } = bench;
    if (!passedOver)
      throw new InputError(msg`No load was passed over since the last run. Earlier ones are in the trash.`);
    await runs.restore(workspace, passedOver.run);
    Object.assign(bench, { passedOver: null, lastRunId: passedOver.run });
  });
  command("PATCH /rig", "Change the rig's line settings, filter, trigger or gauge", rigChangeSchema, (change) =>
    changeRig(bench, change),
  );
}

function serialDevice(path: string): string {
  if (isSerialDevice(path)) return path;
  const missing = path.startsWith("/dev/tty") && !existsSync(path);
  const unknown = msg`There is no serial device at ${path}. Choose one from the list.`;
  refuseAt("path", missing ? adviceOn(path, "not found") : unknown);
}
