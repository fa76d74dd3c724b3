import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { near, openLab } from "../../support/lab.ts";
import { copyOfFixtureWorkspace } from "../../support/stored-runs.ts";

/** The third cut's k_c in each run, as format version 2's program showed it. */
const SHOWN = { cached: 3519.4, read: 3695.4, bare: 3871.2 };

async function openFixture() {
  const workspace = copyOfFixtureWorkspace("2-cuts");
  const lab = await openLab([], { workspace });
  const runs = Object.fromEntries((await lab.api("GET", "/runs")).items.map(({ name, id }) => [name, id]));
  const path = `/experiments/${readdirSync(join(workspace, "experiments"))[0].replace(".json", "")}`;
  async function rows(pick) {
    return Object.fromEntries((await lab.api("GET", path)).rows.map((row) => [row.levels.batch, pick(row)]));
  }
  return { ...lab, runs, rows };
}

const shown = Object.fromEntries(Object.entries(SHOWN).map(([name, kc]) => [name, near(kc, 0.002)]));

it("is sure of a cut's number where an edge or a cached figure bears it out, and else asks once", async () => {
  const lab = await openFixture();
  const isUnsure = ({ doubtCodes }) => doubtCodes.includes("cut-unsure");
  expect(await lab.rows(({ value }) => value)).toEqual(shown);
  expect(await lab.rows(isUnsure)).toEqual({ cached: false, read: false, bare: true });
  await lab.api("PATCH", `/runs/${lab.runs.bare}`, { confirmedCut: 2 });
  expect(await lab.rows(isUnsure)).toEqual({ cached: false, read: false, bare: false });
});

it("keeps rows and inspections with their cuts though the first change finds other cuts", async () => {
  const lab = await openFixture();
  for (const rpm of [2.25, 22.5])
    for (const name of Object.keys(SHOWN)) await lab.api("PATCH", `/runs/${lab.runs[name]}`, { conditions: { rpm } });
  expect(await lab.rows(({ value }) => value)).toEqual(shown);
  const { cuts } = await lab.api("GET", `/tools/${(await lab.api("GET", "/tools")).items[0].id}`);
  const inspected = cuts.filter(({ inspection }) => inspection).map(({ run, cut }) => [run, cut]);
  expect(inspected).toEqual([lab.runs.cached, lab.runs.bare].map((run) => [run, 2]));
});

it("opens readings that were said to be a force as newtons, with the same k_c", async () => {
  const lab = await openFixture();
  expect(await lab.cutsOf(lab.runs.force)).toMatchObject([
    { unit: "N", steadyForceN: near(399.7, 0.002), kc: near(1998.6, 0.002), cuttingTorqueNm: null },
  ]);
});
