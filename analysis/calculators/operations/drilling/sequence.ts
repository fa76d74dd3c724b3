import { InputError } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/numbers.ts";
import type { ResultTable, Working } from "../../working/working.ts";
import { stepDown } from "../machine-steps.ts";
import { DRILL_SIZES_MM, SEQUENCES } from "./tables.ts";

/** The tools that make a hole of a tolerance grade, and the standard drill that starts it (3.1). */
export function planSequence(work: Working, D: number, holeIt: number): { drillMm: number; tools: ResultTable } {
  work.expectWithin("The hole's diameter", D, [10, 30], "mm", "of table 15");
  const following = SEQUENCES.find(({ fromIt }) => holeIt >= fromIt)?.tools ?? [];
  const allowances = following.map(({ tool, formula, allowanceMm }) =>
    work.step({ label: `${tool}'s allowance`, formula, values: { D }, result: allowanceMm(D), unit: "mm" }),
  );
  const leftFrom = (index: number): number => allowances.slice(index).reduce((sum, each) => sum + each, 0);
  const largestMm = work.step({
    label: "Largest drill",
    formula: "d = D − 2·Σt",
    values: { D, Σt: leftFrom(0) },
    result: D - 2 * leftFrom(0),
    unit: "mm",
  });
  if (largestMm < 0.5) {
    throw new InputError(`Table 15's allowances leave no room for a drill in a ${D} mm hole. Leave out the IT grade.`, {
      field: "holeIt",
    });
  }
  const listed = largestMm >= 8 && largestMm < 31;
  if (!listed) {
    work.warn(
      "no-handbook-value",
      `The handbook lists drills of 8–30.75 mm only. Take your nearest under ${significant(largestMm)} mm.`,
    );
  }
  const drillMm = listed ? stepDown(DRILL_SIZES_MM, largestMm) : largestMm;
  const diameters = [drillMm, ...following.map((_, index) => D - 2 * leftFrom(index + 1))];
  if (following.length === 0 && drillMm < D)
    work.warn("no-standard-drill", `There is no standard ${D} mm drill: ${drillMm} mm is next.`);
  return {
    drillMm,
    tools: {
      caption: `Tools for a hole of IT${holeIt}`,
      columns: { tool: "Tool", diameterMm: "Diameter, mm", depthMm: "Depth of cut, mm" },
      rows: ["Drill", ...following.map(({ tool }) => tool)].map((tool, index) => ({
        tool,
        diameterMm: diameters[index],
        depthMm: (diameters[index] - (diameters[index - 1] ?? 0)) / 2,
      })),
    },
  };
}
