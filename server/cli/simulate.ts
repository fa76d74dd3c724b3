import { once } from "node:events";
import type { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { operationFor } from "../../analysis/cut/operations/operations.ts";
import { materialNamed } from "../../analysis/die/materials.ts";
import { MISHAP_NAMES } from "../../analysis/die/mishaps.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { DEFAULT_LINE_SETTINGS } from "../../daq/lines/line-settings.ts";
import { BRIDGE } from "../../daq/lines/presets.ts";
import { SimulatedBridge } from "../../daq/sources/simulated-bridge.ts";
import { wallClockS } from "../../daq/sources/source.ts";
import { materialLibrary } from "../die/materials.ts";
import { addConditionFlags, givenConditions } from "./condition-flags.ts";
import { positiveNumber, wholeNumber, workspaceOf } from "./flags.ts";
import { addExample } from "./print.ts";

interface SimulateFlags {
  serial?: string;
  baud: number;
  rate: number;
  speed?: number;
  cuts: number;
  seed: number;
  unscrew?: boolean;
  mishaps?: string;
}

const SAMPLES_AT_ONCE = 2000;

export function define(command: Command): void {
  addConditionFlags(command.description("print simulated cuts as the bridge would"))
    .option("--serial <path>", "write to this serial port (default: standard output)")
    .option("--baud <rate>", "the port's baud rate", wholeNumber, DEFAULT_LINE_SETTINGS.baud)
    .option("--rate <hz>", "the sample rate", positiveNumber, BRIDGE.rateHz)
    .option("--speed <factor>", "times real time (default: 1 on a port, else at once)", positiveNumber)
    .option("--cuts <n>", "how many cuts", wholeNumber, 1)
    .option("--seed <n>", "the same seed gives the same cuts", wholeNumber, 1)
    .option("--unscrew", "unscrew the die after each cut")
    .option("--mishaps <a,b>", `what happens in each cut: ${MISHAP_NAMES.join(", ")}`)
    .action(simulate);
  addExample(command, "simulate --thread M20x1.5 --lands 5 --chamfer 20 > cut.csv");
}

async function simulate(flags: SimulateFlags, command: Command): Promise<void> {
  const { serial, baud, rate: rateHz, speed = serial ? 1 : Number.POSITIVE_INFINITY, seed, unscrew } = flags;
  const materials = await materialLibrary(workspaceOf(command));
  const given = givenConditions(command);
  const { example, simulate: simulateOne } = operationFor(given);
  const conditions = { ...example, ...given };
  const mishaps = flags.mishaps?.split(",").map((name) => name.trim());
  if (example.material) materialNamed(given.material ?? example.material, materials);
  const ports = serial ? await import("../../daq/sources/open-port.ts") : null;
  const port = serial && (await ports?.openPort(serial, { ...DEFAULT_LINE_SETTINGS, baud }));
  const { json } = command.optsWithGlobals();
  const lost = port && once(port, "close").catch(() => {});
  const bridge = new SimulatedBridge(rateHz, seed);
  const lines: string[] = [];
  const truths: object[] = [];
  const startS = wallClockS();
  let printed = 0;

  async function send(text: string): Promise<void> {
    if (json && !port) return void lines.push(text);
    const output: Writable = port || process.stdout;
    const written = new Promise((resolve) => output.write(text, resolve));
    await (lost ? Promise.race([written, lost]) : written);
    if (port && !port.isOpen) throw new InputError(`${serial} was disconnected.`);
  }

  try {
    for (let cut = 0; cut < flags.cuts; cut++) {
      const { torqueNm, truth, summary } = simulateOne(conditions, {
        seed: seed + cut,
        rateHz,
        unscrew,
        materials,
        mishaps,
      });
      truths.push(truth);
      console.error(summary);
      for (bridge.play(torqueNm); bridge.remaining > 0; ) {
        const due = Math.floor((wallClockS() - startS + 1e-6) * rateHz * speed) - printed;
        const count = Math.min(due, bridge.remaining, SAMPLES_AT_ONCE);
        printed += count;
        await send(bridge.print(count));
        if (count === due) await sleep(10);
      }
    }
    if (port) await new Promise((resolve) => port.drain(resolve));
  } finally {
    if (port) await ports?.closePort(port);
  }
  if (json)
    console.log(
      JSON.stringify({ simulated: true, samples: printed, cuts: truths, ...(!port && { text: lines.join("") }) }),
    );
}
