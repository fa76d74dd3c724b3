import { expect, it } from "vitest";
import { searched } from "../../../web/runs/list/search.ts";

function line(id, conditions, { day = 24, name = "cut", places = [] } = {}) {
  const startedAt = new Date(2026, 11, day, 13, 35).toISOString();
  return { run: { id, name, startedAt, conditions, flags: [], source: { kind: "serial", name: "COM3" } }, places };
}

const BRASS = { thread: "M16x1.5", material: "brass", lands: 3, chamferDeg: 35 };
const LINES = [
  line("a", { ...BRASS, tool: "Die no. 3" }),
  line("b", { ...BRASS, tool: "Die no. 13", notes: "3 stops, chip jam" }, { day: 3 }),
  line("c", { ...BRASS, tool: "Die 5", lands: 6 }, { places: [{ name: "Опит с масло", row: 3 }] }),
  line("20261223-133500-000abc", { thread: "M160", blankMm: 159.8 }, { day: 23, name: "die_03" }),
];

it.each([
  ["M16 brass die no. 3", "a"],
  ["die №3", "a2"],
  ["die 13", "b"],
  ["die 6", ""],
  ["м16х1,5", "abc"],
  ["lands 6", "c"],
  ["опит", "c"],
  ["row 3", "c"],
  ["24.12.2026", "ac"],
  ["24.12.2026 г., 13:35", "ac"],
  ["24.12.2026, 13:35", "ac"],
  ["3.12.26", "b"],
  ["2026-12-23", "2"],
  ["12/23/2026", "2"],
  ["159,8", "2"],
  ['"chip jam" bra', "b"],
  ['"jam chip"', ""],
  ["000abc", "2"],
  ["( [ \\", "abc2"],
])("searches for %s", (query, found) => {
  expect(
    searched(query, LINES)
      .map(({ run }) => run.id[0])
      .join(""),
  ).toBe(found);
});
