// Fails each file call of the built program in turn, as SQLite's tests do with theirs.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, describe, it } from "vitest";
import { unpack } from "../../../server/carry/unpack.ts";
import { readRunTrace, runs } from "../../../server/runs/runs.ts";
import { onFaultyDisk, scratchFolder, serve, start } from "../../support/product.ts";
import { csvOf, writeRun } from "../../support/stored-runs.ts";
import { BRIDGE_HEADER, bridgeLines, plugIn } from "../../support/terminal.ts";

/** How far each code's lasting refusal reaches. */
const CODES = { EPERM: "all", EBUSY: "file", ENOSPC: "writes" };
const CAUSES = { EPERM: /\(EPERM\).*holds it/, EBUSY: /\(EBUSY\).*holds it/, ENOSPC: /\(ENOSPC\).*disk is full/ };

/** A drilled hole, which is quicker to analyse than a thread. */
const hole = (level) =>
  Array.from(
    { length: 150 },
    (_, at) => level * Math.max(0, Math.min(1, (at - 30) / 10, (120 - at) / 5)) + ((at * 7) % 5),
  );
const HOLE = hole(1000);
const EARLIER = { "earlier-1": hole(900), "earlier-2": hole(1100) };
const rowsOf = (readings) => readings.map((reading, at) => [at / 10, reading]);

const tried = { once: 0, lasting: 0 };
afterAll(() => console.log(`Faults tried: ${tried.once} once, ${tried.lasting} for good.`));

async function until(look) {
  for (let tries = 1; !(await look()); tries++) {
    await sleep(Math.min(50, 2 ** tries * 3));
    if (tries > 600) throw new Error(`Still not so: ${look}`);
  }
}

function workspaceWithCuts() {
  const workspace = join(scratchFolder(), "lab");
  for (const [id, readings] of Object.entries(EARLIER)) writeRun(workspace, id, rowsOf(readings));
  return workspace;
}

async function readingsIn(workspace, run) {
  const { columns, doubts } = await readRunTrace(workspace, run);
  return run.status === "complete" && doubts.length === 0 ? [...columns[0]] : run.status;
}

const newRunsIn = async (workspace) => (await runs.list(workspace)).items.filter(({ id }) => !EARLIER[id]);

async function newReadingsIn(workspace) {
  return Promise.all((await newRunsIn(workspace)).map((run) => readingsIn(workspace, run)));
}

async function expectEarlierCuts(expect, workspace) {
  const { items } = await runs.list(workspace);
  const earlier = items.filter(({ id }) => EARLIER[id]).sort((a, b) => a.id.localeCompare(b.id));
  expect(await Promise.all(earlier.map((run) => readingsIn(workspace, run)))).toEqual(Object.values(EARLIER));
}

/** Each call of a list, as the fault that refuses it. */
function faultsAt(calls, code) {
  return calls.map((call, at) => ({ call, code, nth: calls.slice(0, at + 1).filter((each) => each === call).length }));
}

async function labWithFaults() {
  const [workspace, temporary] = [workspaceWithCuts(), scratchFolder()];
  const device = await plugIn();
  const server = await serve(["--serial", device.path], { workspace, command: onFaultyDisk(`TMPDIR=${temporary}`) });
  const replies = createInterface(server.child.stdout)[Symbol.asyncIterator]();
  async function order(fault) {
    server.child.stdin.write(`${JSON.stringify({ under: [workspace, temporary], ...fault })}\n`);
    for (;;) {
      const { value } = await replies.next();
      if (value === undefined) throw new Error(`The server ended: ${server.output.stderr}`);
      if (value.startsWith("DISK ")) return JSON.parse(value.slice(5));
    }
  }
  const json = (...path) => JSON.parse(readFileSync(join(workspace, ...path), "utf8"));
  const removeNewRuns = () => {
    for (const id of readdirSync(join(workspace, "runs")).filter((id) => !EARLIER[id]))
      rmSync(join(workspace, "runs", id), { recursive: true });
  };
  return { ...server, device, order, json, removeNewRuns };
}

/**
 * Each task gives `act`, which returns what the user was told went wrong; `outcome`, as found on the disk afterwards;
 * `right`, the outcome with no fault; `untouched`, where there is one, the outcome that goes with a refusal; and `reset`.
 */
const TASKS = {
  async "recording a cut, ending it and filling its row"(lab) {
    const { api, device, workspace } = lab;
    await api("PUT", "/rig/calibration", { scale: 0.002, offset: 0 });
    const { id } = await api("POST", "/experiments", {
      name: "Holes",
      plan: {
        factors: [
          { name: "rpm", low: 100, high: 200 },
          { name: "batch", low: 1, high: 2 },
        ],
        centreRuns: 0,
      },
      conditions: { operation: "drilling", diameterMm: 8, feedMmRev: 0.1 },
    });
    await api("PUT", "/run-sheet", { experiment: id });
    const file = join(workspace, "experiments", `${id}.json`);
    const [plan, sheet] = [readFileSync(file), readFileSync(join(workspace, "run-sheet.json"))];
    let sent = 0;
    const send = async (readings, isIn) => {
      await device.write((sent ? "" : BRIDGE_HEADER) + bridgeLines(readings, { rateHz: 10, from: sent }));
      sent += readings.length;
      await until(async () => isIn(await api("GET", "/bench")));
    };
    await send(HOLE.slice(0, 30), ({ stream }) => stream);
    return {
      right: { readings: [HOLE], isInRow: true },
      async act() {
        await api("POST", "/bench/record");
        await send(HOLE, ({ recording }) => recording.samples === HOLE.length);
        const { failure, unsaved } = await api("POST", "/bench/stop");
        const sheet = await api("GET", "/run-sheet");
        // What is not called a failure is on the disk now, and not only once the disk is well again.
        if (!failure) lab.expect(await newReadingsIn(workspace)).toEqual([HOLE]);
        lab.expect(unsaved.length).toBe(failure ? 1 : 0);
        return [failure, sheet.failure, sheet.outcome?.objection].filter(Boolean);
      },
      async outcome() {
        await until(async () => (await api("GET", "/bench")).unsaved.length === 0);
        const firstRow = () => lab.json("experiments", `${id}.json`).rows[0];
        await until(() => firstRow().entry);
        await api("GET", "/run-sheet");
        const isInRow = firstRow().entry.run === (await newRunsIn(workspace))[0]?.id;
        return { readings: await newReadingsIn(workspace), isInRow };
      },
      async reset() {
        lab.removeNewRuns();
        writeFileSync(file, plan);
        writeFileSync(join(workspace, "run-sheet.json"), sheet);
        await api("PUT", "/run-sheet", { experiment: id });
      },
    };
  },

  async calibrating({ api, json, workspace }) {
    const points = [0, 1, 2, 3].map((raw) => ({ raw, load: 4 * raw }));
    const reset = async () => {
      rmSync(join(workspace, "calibrations"), { recursive: true, force: true });
      await api("PUT", "/rig/calibration", { scale: 1, offset: 0 });
    };
    await reset();
    return {
      right: { stored: 4, inForce: 4 },
      untouched: { stored: 1, inForce: 1 },
      async act() {
        const { id } = await api("POST", "/calibrations", { points, simulated: false });
        await api("PUT", "/rig/calibration", { id });
      },
      outcome: async () => ({
        stored: json("rig.json").channels[0].calibration.scale,
        inForce: (await api("GET", "/bench")).rig.channels[0].calibration.scale,
      }),
      reset,
    };
  },

  async importing({ api, workspace, removeNewRuns }) {
    const form = new FormData();
    form.append("file", new File([csvOf(["time_s", "torque_Nm"], rowsOf(HOLE))], "hole.csv"));
    return {
      right: [HOLE],
      untouched: [],
      act: async () => void (await api("POST", "/runs", form)),
      outcome: () => newReadingsIn(workspace),
      reset: removeNewRuns,
    };
  },

  async deleting({ api, workspace, removeNewRuns }) {
    const reset = () => {
      removeNewRuns();
      rmSync(join(workspace, "trash"), { recursive: true, force: true });
      writeRun(workspace, "spoilt", rowsOf(HOLE));
    };
    reset();
    const isIn = async (area) => (await runs.list(workspace, area)).items.some(({ id }) => id === "spoilt");
    return {
      right: { listed: false, inTrash: true },
      untouched: { listed: true, inTrash: false },
      act: async () => void (await api("DELETE", "/runs/spoilt")),
      outcome: async () => ({ listed: await isIn(""), inTrash: await isIn("trash") }),
      reset,
    };
  },
};

// A server for each task and code, since much of the time is spent waiting.
describe.concurrent.each(Object.keys(TASKS))("%s", (name) => {
  it.for(Object.keys(CODES))("survives %s at each file call", async (code, { expect }) => {
    const lab = await labWithFaults();
    const task = await TASKS[name]({ ...lab, expect });
    async function attempt(fault) {
      await lab.order(fault);
      const told =
        (await task
          .act()
          .catch((error) => (/^\d{3} /.test(error.message) ? [error.message] : Promise.reject(error)))) ?? [];
      const { calls, refused } = await lab.order({});
      const outcome = await task.outcome();
      await task.reset();
      return { told, outcome, calls, refused };
    }

    await attempt({});
    const { calls, ...clean } = await attempt({});
    expect(clean).toEqual({ told: [], outcome: task.right, refused: false });
    expect(calls.length).toBeGreaterThan(5);
    for (const fault of faultsAt(calls, code)) {
      const where = JSON.stringify(fault);
      const once = await attempt(fault).catch((error) => expect.fail(`Once ${where}: ${error.stack}`));
      expect.soft([once.told, once.outcome], `once ${where}`).toEqual([[], task.right]);
      tried.once += once.refused;

      const { told, outcome, refused } = await attempt({ ...fault, lasting: CODES[code] }).catch((error) =>
        expect.fail(`For good ${where}: ${error.stack}`),
      );
      for (const text of told) expect.soft(text, `for good ${where}`).toMatch(CAUSES[code]);
      expect
        .soft(outcome, `for good ${where}, told ${told}`)
        .toEqual(told.length > 0 ? (task.untouched ?? task.right) : task.right);
      tried.lasting += refused;

      await expectEarlierCuts(expect, lab.workspace);
      expect((await runs.list(lab.workspace)).damaged).toEqual([]);
    }
    expect(lab.output.stderr).toBe("");
    lab.child.kill();
  });
});

/** One `record`, which lasts long enough for the calls that are made only now and then. */
async function recordWith(device, fault) {
  const [workspace, home] = [workspaceWithCuts(), scratchFolder()];
  const order = JSON.stringify({ under: [workspace], ...fault });
  const { child, output, ended } = start(["record", "--serial", device.path, "--samples", `${HOLE.length}`, "--json"], {
    workspace,
    command: onFaultyDisk(`HOME=${home}`, `DISK_ORDER=${order}`),
  });
  await until(() => output.stderr.includes("Recording from") || child.exitCode !== null);
  const hasBegun = output.stderr.includes("Recording from");
  if (hasBegun) {
    await device.write(BRIDGE_HEADER + bridgeLines(HOLE.slice(0, 120)));
    await sleep(1200);
    await device.write(bridgeLines(HOLE.slice(120), { from: 120 }));
  }
  const { code, stdout, stderr } = await ended;
  return { code, stdout, stderr, hasBegun, workspace, home, ...JSON.parse(stderr.match(/^DISK (.*)/m)[1]) };
}

describe.concurrent("the record command", () => {
  it.for(Object.keys(CODES))("survives %s at each file call", async (code, { expect }) => {
    const device = await plugIn();
    const { calls } = await recordWith(device, {});
    expect(calls).toContain("writeFile: /runs/ID/recorder.pid");
    for (const fault of faultsAt(calls, code).flatMap((once) => [once, { ...once, lasting: CODES[code] }])) {
      const got = await recordWith(device, fault);
      const where = `${JSON.stringify(fault)}: ${got.stderr}`;
      tried[fault.lasting ? "lasting" : "once"] += got.refused;
      await expectEarlierCuts(expect, got.workspace);
      if (got.code !== 0)
        expect([fault.lasting, got.stderr], where).toEqual([CODES[code], expect.stringMatching(CAUSES[code])]);
      if (!got.hasBegun) continue;
      // A cut that the workspace refused is in the home folder, as the message says.
      const pack = got.stderr.match(/dietorque unpack "(.*)"/)?.[1];
      if (pack) await unpack(got.home, pack, pack, false);
      expect([got.code, JSON.parse(got.stdout).status], where).toEqual(pack ? [1, "failed"] : [0, "complete"]);
      expect(await newReadingsIn(pack ? got.home : got.workspace), where).toEqual([HOLE]);
    }
  });
});
