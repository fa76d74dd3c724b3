import { expect, it } from "vitest";
import { openLab } from "../../support/lab.ts";
import { IN_BRASS, writeCuts } from "../../support/semester.ts";
import { csvOf, cutRows } from "../../support/stored-runs.ts";

const toolOf = async (lab) => lab.api("GET", `/tools/${(await lab.api("GET", "/tools")).items[0].id}`);
const alarmsOf = async (lab) => (await toolOf(lab)).wear.series.map(({ alarmAt }) => alarmAt);

it("has one curve for a die whose rake was entered after its first cuts", async () => {
  const lab = await openLab();
  for (const load of [1, 1, 1]) await lab.cutWith({ tool: "Die 3" }, load);
  for (const load of [1.3, 1.3]) await lab.cutWith({ tool: "Die 3", rakeDeg: 10 }, load);
  expect(await alarmsOf(lab)).toEqual([5]);
});

it("keeps the order of cutting when the clock is set back, and lets it be corrected", async () => {
  const lab = await openLab();
  const conditions = { ...IN_BRASS, tool: "Die 3" };
  const future = (number) => ({
    startedAt: `2099-01-0${number}T00:00:00.000Z`,
    source: { kind: "serial", name: "COM3", simulated: false },
  });
  for (const number of [1, 2, 3]) writeCuts(lab.workspace, number, conditions, [1], future(number));
  const late = [];
  for (const load of [1.3, 1.01, 1.31]) {
    const rows = cutRows(conditions).rows.map(([atS, torqueNm]) => [atS, load * torqueNm]);
    late.push((await lab.upload(csvOf("time_s,torque_Nm", rows), conditions)).id);
  }
  const { id, cuts } = await toolOf(lab);
  expect([cuts.slice(3).map(({ run }) => run), await alarmsOf(lab)]).toEqual([late, [null]]);
  await lab.api("POST", `/tools/${id}/order`, { run: late[1], before: cuts[0].run });
  expect(await alarmsOf(lab)).toEqual([6]);
});

it("counts a high cut once, though it is stored twice", async () => {
  const lab = await openLab();
  for (const load of [1, 1, 1]) await lab.cutWith({ tool: "Die 3" }, load);
  const high = csvOf(
    "time_s,torque_Nm",
    cutRows().rows.map(([atS, torqueNm]) => [atS, 1.3 * torqueNm]),
  );
  for (const _ of [1, 2]) await lab.upload(high, { thread: "M32x1.5", tool: "Die 3" });
  expect(await toolOf(lab)).toMatchObject({ cutCount: 4, alarm: null });
});
