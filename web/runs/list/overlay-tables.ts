import { mean, sampleStandardDeviation } from "simple-statistics";
import { asRead, leadingFigure } from "../../../analysis/cut/model/figures.ts";
import { type Block, type Cell, figure, tableBlocks } from "../../../analysis/display/blocks.ts";
import { boundCell, figureGrid } from "../../../analysis/display/cut/result-facts.ts";
import { nameConditions } from "../../../analysis/display/tool/name-conditions.ts";
import { figureHeading } from "../../../analysis/display/tool/wear-sections.ts";
import { differingConditions } from "../../../analysis/tool/differ-by.ts";
import { joined, msg } from "../../../analysis/wording/message.ts";
import { say } from "../../client/language.ts";
import { cutAddress, cutMarks, marksText } from "./listed-cuts.ts";
import type { OverlaidCut, Repeats } from "./overlaid-curve.ts";

const REPEAT_COLUMNS = [msg`Mean`, msg`Standard deviation`, msg`Lowest`, msg`Highest`, msg`Deviation, %`];

/** The repeats, where there are any, and then each cut. */
export function overlayTables(all: OverlaidCut[], repeats: Repeats[]): Block[] {
  const differing = differingConditions(all.map(({ run }) => run.conditions));
  const figures = figureGrid(all.map(({ result }) => result));
  const rows = all.map((cut, index): Cell[] => [
    { text: joined([String(index + 1), cut.name]), href: cutAddress(cut.run.id, cut.cut) },
    nameConditions(cut.run.conditions, differing) || "–",
    ...figures.rows[index],
    marksText([...cut.flags, ...cutMarks(cut.result)]),
  ]);
  return [
    ...tableBlocks(
      msg`Repeats: cuts under like conditions`,
      [msg`Conditions`, msg`Cuts`, msg`Figure`, ...REPEAT_COLUMNS, msg`Note`],
      repeats.flatMap((each) => repeatRows(each, all)),
    ),
    ...tableBlocks("", [msg`Run`, msg`What differs`, ...figures.columns, msg`Note`], rows),
  ];
}

function repeatRows({ name, cuts }: Repeats, all: OverlaidCut[]): Cell[][] {
  const results = cuts.flatMap(({ result }) => result ?? []);
  if (results.length < 2) return [];
  const { measure, unit } = leadingFigure(results[0]);
  const values = results.flatMap((result) => asRead(result, measure) ?? []);
  if (values.length < 2) return [];
  const [middle, deviation] = [mean(values), sampleStandardDeviation(values)];
  // The mean of figures that are only the least that they can be is so too, and their scatter is unknown.
  const isBound = results.some(({ isClipped }) => isClipped);
  const [level, scatter] = [(value: number) => boundCell(figure(value), isBound), isBound ? null : deviation];
  const figures = [level(middle), figure(scatter), level(Math.min(...values)), level(Math.max(...values))];
  const numbers = cuts.map((cut) => all.indexOf(cut) + 1).join(", ");
  const marks = joined([...new Set(results.flatMap(cutMarks).map(({ label }) => say(label)))], ", ");
  const percent = figure(scatter && (100 * scatter) / middle, 1);
  return [[name, numbers, figureHeading(measure, unit), ...figures, percent, marks]];
}
