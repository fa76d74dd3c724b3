import { expect, it } from "vitest";
import { serve } from "../../support/product.ts";
import { holes, traceThrough } from "../../support/steady-traces.ts";
import { plugIn } from "../../support/terminal.ts";

const near = (truth) => expect.toSatisfy((value) => Math.abs(value / truth - 1) < 0.01);

it("triggers on turning passes measured as a force, and fits an experiment to them", async () => {
  const device = await plugIn();
  const { api, url } = await serve(["--serial", device.path]);
  const conditions = { operation: "turning", feedMmRev: 0.2, depthMm: 2 };
  await api("PATCH", "/bench/conditions", conditions);
  await api("PATCH", "/rig", { trigger: { threshold: 50, preTriggerS: 3, quietS: 2 } });
  await api("PUT", "/bench/armed", { armed: true });
  const forcesN = [800, 900, 1000, 1150];
  const { timeS, torqueNm } = traceThrough(holes(...forcesN), { noise: 5, rateHz: 50 });
  await device.write(
    `\ntime_s,force_N\n${Array.from(timeS, (atS, at) => `${atS.toFixed(2)},${torqueNm[at].toFixed(1)}\n`).join("")}`,
  );

  const listed = async () => (await api("GET", "/runs")).items.toReversed();
  const kcs = async () => (await listed()).map(({ brief }) => brief?.results[0].kc).sort();
  await expect.poll(kcs, { timeout: 60_000 }).toEqual(forcesN.map((forceN) => near(forceN / 0.4)));
  const runs = await listed();
  expect(runs.flatMap(({ flags, brief }) => [...flags, ...brief.doubts])).toEqual([]);

  const factors = ["nose", "wet"].map((name) => ({ name, low: 1, high: 2 }));
  const { id } = await api("POST", "/experiments", { name: "Passes", plan: { factors }, conditions });
  const entries = runs.map((run, index) => ({ row: index + 1, entry: { kind: "run", run: run.id, cut: 0 } }));
  await api("PATCH", `/experiments/${id}/rows`, entries);
  const { fit } = await api("GET", `/experiments/${id}/fit`);
  expect(fit.full.terms[0].coefficient).toEqual(near(962.5 / 0.4));
  const report = await (await fetch(`${url}/api/experiments/${id}/report?format=html&full=true`)).text();
  expect(report).toContain("F / (f · a)");
}, 120_000);
