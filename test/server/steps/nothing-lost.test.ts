import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { near, openLab, TWO_FACTORS } from "../../support/lab.ts";
import { dietorque, formOf, scratchFolder } from "../../support/product.ts";
import { bridgeLines, plugIn } from "../../support/terminal.ts";

async function rig(conditions) {
  const device = await plugIn();
  const lab = await openLab(["--serial", device.path]);
  await lab.type(conditions);
  await device.write("\r\ntime_us,torque_Nm\r\n");
  let from = 0;
  /** Sends levels, each for some seconds, and waits until they have arrived. */
  async function hold(...stretches) {
    const readings = stretches.flatMap(([level, seconds]) =>
      Array.from({ length: 20 * seconds }, (_, at) => level + (at % 3) / 100),
    );
    const text = bridgeLines(readings, { rateHz: 20, from });
    from += readings.length;
    await device.write(text);
    await expect
      .poll(async () => (await lab.api("GET", "/bench")).source.lines.at(-1))
      .toBe(text.trim().split("\r\n").at(-1));
  }
  const peaks = async () => (await lab.api("GET", "/runs")).items.map(({ brief }) => brief?.peak);
  return { ...lab, hold, peaks, arm: () => lab.api("PUT", "/bench/armed", { armed: true }) };
}

it.each([{ thread: "M20x1.5" }, { operation: "drilling" }])(
  "records a cut of %j after the chuck was tightened",
  async (conditions) => {
    const lab = await rig(conditions);
    await lab.hold([0, 3], [-20, 3], [0, 8]);
    await lab.arm();
    await lab.hold([0, 2], [10, 10], [0, 8]);
    await expect.poll(lab.peaks).toEqual([near(10)]);
  },
);

it("names a load that it took for unscrewing, and can still keep it", async () => {
  const lab = await rig({ thread: "M20x1.5" });
  await lab.arm();
  await lab.hold([0, 4], [20, 10], [0, 7], [-4, 6], [0, 7]);
  await expect.poll(async () => (await lab.api("GET", "/bench")).passedOver?.text).toMatch(/[-−][34][.\d]* N·m/);
  await lab.api("POST", "/bench/passed-over");
  await expect.poll(lab.peaks).toEqual([near(4), near(20)]);
});

it("names a cut that stayed under the threshold, and can still keep it", async () => {
  const lab = await rig({ operation: "drilling" });
  await lab.arm();
  await lab.hold([0.1, 10], [0.4, 10], [0.1, 8]);
  await expect.poll(async () => (await lab.api("GET", "/bench")).passedOver?.text).toMatch(/0\.42 N·m stayed under/);
  expect(await lab.peaks()).toEqual([]);
  await lab.api("POST", "/bench/passed-over");
  await expect.poll(lab.peaks).toEqual([expect.closeTo(0.41, 1)]);
});

it("passes over neither a zero that has moved, nor a small cut that was recorded by hand", async () => {
  const lab = await rig({ operation: "drilling" });
  await lab.arm();
  await lab.hold([0, 5], [0.2, 130]);
  await lab.api("POST", "/bench/record");
  await lab.hold([0.2, 4], [0.45, 10], [0.2, 2]);
  await lab.api("POST", "/bench/stop");
  await lab.hold([0.2, 10]);
  expect((await lab.api("POST", "/bench/stop")).passedOver).toBeNull();
  expect(await lab.peaks()).toHaveLength(1);
});

it("keeps Modbus's settings while it is switched off", async () => {
  const { api } = await openLab();
  const set = async (modbus) => (await api("PATCH", "/rig", { line: { modbus } })).rig.line.modbus;
  const before = await set({ unit: 7, register: 12, type: "float32" });
  await set(null);
  expect(await set({})).toEqual(before);
});

it("keeps an exclusion under a paste, and all of a row through its export", async () => {
  const lab = await openLab();
  const { path } = await lab.plan(TWO_FACTORS, { otherResponses: ["+Fz"] });
  await lab.api(
    "PATCH",
    `${path}/rows`,
    [1, 2, 3, 4].map((row) => ({ row, typed: { value: 1000 }, values: { "+Fz": 10 * row } })),
  );
  await lab.api("PATCH", `${path}/rows`, [
    { row: 2, exclusion: "Burr" },
    { row: 3, conditions: { notes: "Chip jam" } },
  ]);
  const { changes } = await lab.api("POST", `${path}/paste`, { text: "2001\n2002\n2003\n2004\n" });
  await lab.api("PATCH", `${path}/rows`, changes);

  const csv = await lab.text(`${path}/export`);
  for (const into of [lab, await openLab()]) {
    const { rows } = await into.api("POST", "/experiments/import", formOf(csv));
    expect(
      rows.map(({ value, otherValues, exclusion, actual }) => [value, otherValues["+Fz"], exclusion, actual.notes]),
    ).toEqual([
      [2001, 10, null, undefined],
      [2002, 20, "Burr", undefined],
      [2003, 30, null, "Chip jam"],
      [2004, 40, null, undefined],
    ]);
  }
});

it.each([["runs"], ["export", "fixtures/files/plain.csv"]])(
  "%s --out replaces only its own earlier output, unless it is forced",
  async (...command) => {
    const [workspace, out] = [scratchFolder(), join(scratchFolder(), "out.csv")];
    const write = async (...more) => (await dietorque([...command, "--out", out, ...more], { workspace })).code;
    for (const other of ["fixtures/factorial-d16t.csv", "fixtures/simulated-cut.csv"]) {
      copyFileSync(other, out);
      expect([await write(), readFileSync(out)]).toEqual([2, readFileSync(other)]);
    }
    expect([await write("--force"), await write()]).toEqual([0, 0]);
  },
);
