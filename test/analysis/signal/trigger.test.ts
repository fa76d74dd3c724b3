import { expect, it } from "vitest";
import { DEFAULT_TRIGGER, Trigger } from "../../../analysis/signal/trigger.ts";

/** Levels, each held for some seconds, at 10 Hz. Gives each event as its kind and time. */
function eventsWith(wayBack, ...stretches) {
  const torqueNm = Float64Array.from(stretches.flatMap(([level, seconds]) => Array(seconds * 10).fill(level)));
  const timeS = torqueNm.map((_, index) => index / 10);
  return new Trigger()
    .feed(timeS, torqueNm, DEFAULT_TRIGGER, wayBack)
    .map(({ kind, index, onsetS }) => `${kind} ${Math.round(kind === "start" ? onsetS : timeS[index])}`);
}

const eventsOf = (...stretches) => eventsWith("apart", ...stretches);

it("records a tap's way back with its way in, also where that stays under the threshold", () => {
  expect(eventsWith("in-cut", [6, 4], [0, 1], [-3, 8], [0, 9])).toEqual(["start 0", "stop 18"]);
  expect(eventsWith("in-cut", [6, 10], [0, 1], [-0.2, 10], [0, 9])).toEqual(["start 0", "stop 22"]);
});

it("starts at the threshold, and stops after five quiet seconds", () => {
  expect(eventsOf([0.1, 4], [20, 10], [0, 2], [20, 4], [0, 8])).toEqual(["start 4", "stop 25"]);
});

it.each([1, -1])("takes no unscrewing for a cut, with the sign %i", (sign) => {
  const cut = [
    [20 * sign, 10],
    [0, 7],
    [-4 * sign, 6],
    [0, 7],
  ];
  expect(eventsOf(...cut, ...cut)).toEqual(["start 0", "stop 15", "passed 28", "start 30", "stop 45", "passed 58"]);
});

it("still catches the whole cut when it was armed during an unscrewing", () => {
  expect(eventsOf([-4, 6], [0, 2], [2, 5], [20, 10], [0, 6])).toEqual(["start 0", "stop 11", "start 8", "stop 28"]);
});

it("tells of a load under the threshold once it has gone back, and takes a lasting one for the new zero", () => {
  expect(eventsOf([0.04, 4], [0.3, 10], [0.04, 8])).toEqual(["faint 19"]);
  expect(eventsOf([0.2, 5], [0.24, 200])).toEqual([]);
  expect(eventsOf([0, 5], [0.2, 300])).toEqual(["faint 125"]);
  expect(eventsOf([20, 10], [-0.2, 10], [0.1, 5], [-0.2, 200])).toEqual(["start 0", "stop 15", "faint 30"]);
});
