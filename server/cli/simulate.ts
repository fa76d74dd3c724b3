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
import type { FlagTable, GivenFlags } from "./flags.ts";
import { addFlags, positiveNumber, wholeNumber, workspaceOf } from "./flags.ts";
import { addExample } from "./print.ts";

const FLAGS = {
  serial: ["<path>", "write to this serial port (default: standard output)", String],
  baud: ["<rate>", `the port's baud rate (default: ${DEFAULT_LINE_SETTINGS.baud})`, wholeNumber],
  rate: ["<hz>", `the sample rate (default: ${BRIDGE.rateHz})`, positiveNumber],
  speed: ["<factor>", "times real time (default: 1 on a port, else at once)", positiveNumber],
  cuts: ["<n>", "how many cuts (default: 1)", wholeNumber],
  seed: ["<n>", "the same seed gives the same cuts (default: 1)", wholeNumber],
  unscrew: ["", "unscrew the die after each cut", Boolean],
  mishaps: ["<a,b>", `what happens in each cut: ${MISHAP_NAMES.join(", ")}`, String],
} satisfies FlagTable;

const SAMPLES_AT_ONCE = 2000;

export function define(command: Command): void {
  addConditionFlags(addFlags(command, FLAGS)).description("print simulated cuts as the bridge would").action(simulate);
  addExample(command, "simulate --thread M20x1.5 --lands 5 --chamfer 20 > cut.csv");
}

async function simulate(flags: GivenFlags<typeof FLAGS>, command: Command): Promise<void> {
  const { serial, baud = DEFAULT_LINE_SETTINGS.baud, speed = serial ? 1 : Number.POSITIVE_INFINITY } = flags;
  const { rate: rateHz = BRIDGE.rateHz, cuts = 1, seed = 1, unscrew } = flags;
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
    for (let cut = 0; cut < cuts; cut++) {
      const options = { seed: seed + cut, rateHz, unscrew, materials, mishaps };
      const { torqueNm, truth, summary } = simulateOne(conditions, options);
      truths.push(truth);
      console.error(summary);
      for (bridge.cut = torqueNm; bridge.cut.length > 0; ) {
        const due = Math.floor((wallClockS() - startS + 1e-6) * rateHz * speed) - printed;
        const count = Math.min(due, bridge.cut.length, SAMPLES_AT_ONCE);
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
