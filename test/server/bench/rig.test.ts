import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { typedCalibration } from "../../../analysis/signal/channel.ts";
import { english } from "../../../analysis/wording/word.ts";
import { Bench } from "../../../server/bench/bench.ts";
import { conversionFor, tareFor } from "../../../server/bench/own-calibration.ts";
import { KeptRig, readRig } from "../../../server/bench/rig-file.ts";
import { onCleanUp, scratchFolder } from "../../support/product.ts";

describe("rig.json", () => {
  async function calibrated() {
    const workspace = scratchFolder();
    const kept = new KeptRig(workspace, await readRig(workspace));
    await kept.save(() => ({ channels: [{ calibration: typedCalibration(2, 0), tareRaw: 5 }] }));
    return { workspace, kept, path: join(workspace, "rig.json") };
  }

  it("is written before a setting is applied", async () => {
    const { kept, path } = await calibrated();
    writeFileSync(path, "{");
    await expect(kept.save(() => ({ channels: [{ calibration: typedCalibration(3, 0) }] }))).rejects.toThrow("damaged");
    expect(kept.rig.channels[0].calibration.scale).toBe(2);
  });

  it("costs no setting while it is missing, even if another is changed then", async () => {
    const { workspace, kept, path } = await calibrated();
    renameSync(path, join(workspace, "rig (1).json"));
    for (let look = 0; look < 6; look++) expect(await kept.look(() => true)).toBeNull();
    expect(kept.warnings.map(({ code }) => code)).toEqual(["rig-missing", "rig-copy"]);
    await kept.save(() => ({ armed: true }));
    for (const rig of [kept.rig, await readRig(workspace)])
      expect(rig.channels[0]).toMatchObject({ calibration: { scale: 2 }, tareRaw: 5 });
  });

  it("put back as it was, changes the calibration and says from what to what", async () => {
    const { kept, path } = await calibrated();
    const older = readFileSync(path);
    await kept.save(() => ({ channels: [{ calibration: typedCalibration(3, 0), tareRaw: null }] }));
    expect(await kept.look(() => true)).toBeNull();
    writeFileSync(path, older);
    const { code, text } = await kept.look(() => true);
    expect(code).toBe("calibration-changed");
    expect(english(text)).toMatch(/now: scale 2, offset 0, tare 5\. It was: scale 3/);
  });
});

describe("a calibration", () => {
  const sensor = { usbId: "2341:0043:a1", name: "torque_Nm", column: 1, unit: "Nm" };
  const rig = { calibration: typedCalibration(1.1, 0.5), tareRaw: 2, sensor };

  it("follows its column to another place and another unit", () => {
    const now = { ...sensor, name: "torque_Ncm", column: 2, unit: "Ncm" };
    const { calibration, tareRaw } = conversionFor(rig, now).conversion;
    expect([calibration.scale, calibration.offset, tareRaw]).toEqual([expect.closeTo(0.011, 9), 0.5, 200]);
    expect(tareFor(rig, now, 300)).toEqual({ tareRaw: 3, sensor });
  });

  it.each([{ usbId: "2341:0043:b2" }, { name: "force_Nm" }, { name: null, column: 0 }, { unit: "kg" }, { unit: null }])(
    "is not used where %j",
    (change) => {
      const now = { ...sensor, ...change };
      const conversion = { calibration: null, tareRaw: null };
      expect(conversionFor(rig, now)).toMatchObject({ conversion, warning: { code: "calibration-suspended" } });
      expect(tareFor(rig, now, 1)).toBeNull();
    },
  );
});

describe("the bench", () => {
  async function benchIn(workspace) {
    const bench = new Bench(workspace, await readRig(workspace));
    onCleanUp(() => bench.close());
    await bench.useSimulator();
    return bench;
  }

  it("says that it is no longer armed after a start without its rig", async () => {
    const before = await benchIn(scratchFolder());
    before.arm(true);
    await before.close();
    const bench = await benchIn(before.workspace);
    bench.resumeArmed();
    expect(bench.state).toMatchObject({ armed: false, warnings: [{ code: "disarmed" }] });
  });

  it("gives a note to one run, and the other conditions to the next too", async () => {
    const bench = await benchIn(scratchFolder());
    await Promise.all([bench.setConditions({ notes: "chip jam, bad" }), bench.setConditions({ fluid: "oil" })]);
    const recording = bench.record();
    await expect.poll(() => recording.samples).toBeGreaterThan(0);
    expect((await bench.stop()).conditions.notes).toBe("chip jam, bad");
    await expect.poll(() => bench.state.rig.conditions).toEqual({ fluid: "oil" });
  });
});
