import { expect, it } from "vitest";
import { analyseDie, asConditions } from "../../../analysis/die/analyse-die.ts";
import { dieInputsSchema } from "../../../analysis/die/die-inputs.ts";
import { openLab, TWO_FACTORS } from "../../support/lab.ts";

const M32 = { thread: "M32x1.5", material: "D16T", rpm: 22.5, rakeDeg: 10 };

it("stores M32's groove with an M32 experiment's cut, though an inch die was sent to the bench", async () => {
  const lab = await openLab();
  const { id, path, rows } = await lab.plan(TWO_FACTORS, { conditions: M32 });
  await lab.api("PUT", "/run-sheet", { experiment: id });
  const inch = dieInputsSchema.parse({
    thread: "M12.7x2.117",
    angleDeg: 55,
    pitchDiameterMm: 11.345,
    minorDiameterMm: 9.99,
    lands: 4,
    chamferDeg: 25,
    material: "brass",
  });
  await lab.type(asConditions(analyseDie(inch)));
  await lab.api("PUT", "/run-sheet", { experiment: id, row: 1 });
  expect(await lab.setup()).toEqual({ ...M32, lands: rows[0].levels.lands, chamferDeg: rows[0].levels.chamfer_deg });

  await lab.api("POST", "/bench/simulate-cut", { speed: 100 });
  const entry = async () => (await lab.api("GET", path)).rows[0].entry;
  await expect.poll(entry).not.toBeNull();
  // The groove of a 1.5 mm pitch, from the nominal diameter down to the minor one.
  expect((await lab.cutsOf((await entry()).run))[0].areaMm2).toBeCloseTo(0.7188, 3);
});

it("leaves the rig's conditions as they were when a replay's are changed", async () => {
  const lab = await openLab();
  await lab.type({ ...M32, fluid: "oil" });
  const before = await lab.setup();
  await lab.api("POST", "/bench/source", { kind: "replay", run: (await lab.cutWith({ fluid: "dry" })).id });
  expect((await lab.type({ rpm: 90 })).conditions).toMatchObject({ fluid: "dry", rpm: 90 });
  await lab.api("POST", "/bench/source", { kind: "simulator" });
  expect(await lab.setup()).toEqual(before);
});

it("changes only a label when a factor is renamed", async () => {
  const lab = await openLab();
  const { id, path } = await lab.plan(TWO_FACTORS, { conditions: M32 });
  await lab.api("PUT", "/run-sheet", { experiment: id });
  const before = await lab.setup();
  for (const [factor, name] of [
    ["chamfer_deg", "Фаска, °"],
    ["Фаска, °", "Chamfer angle"],
  ]) {
    expect((await lab.api("PATCH", `${path}/factors`, { factor, name })).factors[1].condition).toBe("chamferDeg");
    expect(await lab.setup()).toEqual(before);
  }
});

it("refuses an impossible thread or blank at its field, and stores no tool for a half-typed name", async () => {
  const lab = await openLab();
  await lab.type({ thread: "M20x1.5" });
  await expect(lab.type({ thread: "banana" })).rejects.toThrow(/^400 .*banana/);
  await expect(lab.type({ blankMm: 31.8 })).rejects.toThrow(/^400 .*31.8 mm/);
  for (const tool of ["Di", "Die 3"]) await lab.type({ tool });
  expect((await lab.api("GET", "/tools")).items.map(({ name }) => name)).not.toContain("Di");
});
