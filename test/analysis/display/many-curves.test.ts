import { expect, it } from "vitest";
import { markStyles } from "../../../analysis/display/mark-style.ts";
import { LIGHT } from "../../../analysis/display/palette.ts";

it("draws no two of an overlay's 48 curves alike", () => {
  const marks = Array.from({ length: 48 }, (_, tone) => ({ kind: "line", name: `${tone}`, tone, points: [] }));
  const { stroke } = markStyles(marks, LIGHT);
  expect(new Set(marks.map((mark) => JSON.stringify(stroke(mark)))).size).toBe(48);
});
