import { expect, it } from "vitest";
import { againstRun } from "../../../analysis/calculators/working/against-run.ts";
import { worded } from "../../../analysis/wording/word.ts";

const timeS = Array.from({ length: 400 }, (_, index) => index / 10);
/** Rises from 7 s to 9 s, and falls from 27 s to 29 s. */
const load = (level) => timeS.map((atS) => level * Math.max(0, Math.min(1, (atS - 7) / 2, (29 - atS) / 2)));
const prediction = { name: "Load", timeS: [0, 2, 20, 22], values: [0, 110, 110, 0] };

function compare(unit, channels, contactS?) {
  const blocks = againstRun({ ...prediction, unit }, { timeS, channels, gaps: [] }, contactS);
  return worded(blocks.at(-1)).facts.map(({ cell }) => cell.text ?? cell);
}

it("finds first contact and the error, whatever the sign of the readings or a spike before the cut", () => {
  const values = load(-100).with(200, -400);
  expect(compare("N·m", [{ unit: "N·m", values: load(-100) }])).toEqual(["100", "110", "10.0", "7.00"]);
  expect(compare("N·m", [{ unit: "N·m", values: values.with(20, -400) }]).at(-1)).toBe("7.00");
});

it("takes a force from the channel that measures one", () => {
  const channels = [
    { unit: "N·m", values: load(3) },
    { unit: "kN", values: load(0.125) },
  ];
  expect(compare("N", channels, 7.5)).toEqual(["125", "110", "−12.0", "7.50"]);
});

it("gives no error against readings in another unit, or outside the run", () => {
  expect(compare("N", [{ unit: "N·m", values: load(100) }])).toEqual(["–", "110", "–", "7.00"]);
  expect(compare("N", [{ unit: "N", values: load(100) }], 500)).toEqual(["–", "–", "–", "500.00"]);
});
