import { InputError } from "../../../quantities/input-error.ts";
import type { ResultTable, Working } from "../../working/working.ts";
import type { TurningInputs } from "./inputs.ts";
import { ALLOWANCES, STAGES } from "./tables.ts";

const ORDER = Object.values(STAGES);

function allowanceMm(stageIndex: number, beforeMm: number): number | undefined {
  return ALLOWANCES.find(({ upToMm }) => beforeMm <= upToMm)?.depthsMm[stageIndex];
}

export function depthOfCut(work: Working, { stage, depth, diameter }: TurningInputs): number {
  const depthMm = depth ?? allowanceMm(ORDER.indexOf(STAGES[stage]), diameter);
  if (depthMm === undefined) {
    throw new InputError("Table 1 has no allowances for diameters over 500 mm. Give the depth of cut.", {
      field: "depth",
    });
  }
  if (2 * depthMm >= diameter) {
    throw new InputError(`A cut ${depthMm} mm deep leaves nothing of a ${diameter} mm blank. Give a smaller depth.`, {
      field: "depth",
    });
  }
  const formula = depth === undefined ? "Handbook table 1" : "As given";
  const values = { d: diameter };
  return work.step({ key: "depthMm", label: "Depth of cut t", formula, values, result: depthMm, unit: "mm" });
}

/** The passes before and after this one, from the blank's tolerance grade to the part's (2.2). */
export function planStages(work: Working, inputs: TurningInputs, depthMm: number): ResultTable {
  const { stage, diameter, blankIt, partIt = STAGES[stage].partIt[0] } = inputs;
  const current = ORDER.indexOf(STAGES[stage]);
  const first = ORDER.findIndex((each) => blankIt >= each.blankIt[0]);
  const last = ORDER.findIndex((each) => partIt >= each.partIt[0]);
  if (first > current) {
    const way = `Start at the ${ORDER[first].name.toLowerCase()} stage.`;
    throw new InputError(`A blank of IT${blankIt} needs no ${stage} pass. ${way}`, { field: "blankIt" });
  }
  if (last < current) {
    const way = `End at the ${ORDER[last].name.toLowerCase()} stage.`;
    throw new InputError(`A part of IT${partIt} needs no ${stage} pass. ${way}`, { field: "partIt" });
  }

  const passes = [{ index: current, beforeMm: diameter, depthMm }];
  for (let index = current - 1; index >= first; index--) {
    const afterMm = passes[0].beforeMm;
    // Table 1 goes by the diameter before the pass, which itself depends on the allowance.
    const row = ALLOWANCES.find(({ upToMm, depthsMm }) => afterMm + 2 * depthsMm[index] <= upToMm);
    if (!row) break;
    passes.unshift({ index, beforeMm: afterMm + 2 * row.depthsMm[index], depthMm: row.depthsMm[index] });
  }
  let partMm = diameter - 2 * depthMm;
  for (let index = current + 1; index <= last; index++) {
    const allowance = allowanceMm(index, partMm);
    if (allowance === undefined || 2 * allowance >= partMm) break;
    passes.push({ index, beforeMm: partMm, depthMm: allowance });
    partMm -= 2 * allowance;
  }

  const whole = passes.length === last - first + 1;
  if (!whole)
    work.warn(
      "no-handbook-value",
      "Table 1 has no allowance for some of the stages at this diameter, so the plan lacks them.",
    );
  const blankMm = passes[0].beforeMm;
  work.add({
    blankDiameterMm: { label: "Blank's diameter", value: whole ? blankMm : null, unit: "mm" },
    partDiameterMm: { label: "Part's diameter", value: whole ? partMm : null, unit: "mm" },
    totalAllowanceMm: { label: "Total allowance a side", value: whole ? (blankMm - partMm) / 2 : null, unit: "mm" },
  });
  return {
    caption: "Stages from blank to part",
    columns: {
      stage: "Stage",
      beforeMm: "Before, mm",
      leastDepthMm: "Advised depth, mm",
      depthMm: "Depth, mm",
      afterMm: "After, mm",
      toleranceGrade: "Gives",
      raUm: "Ra, µm",
    },
    rows: passes.map(({ index, beforeMm, depthMm }) => ({
      stage: ORDER[index].name,
      beforeMm,
      leastDepthMm: allowanceMm(index, beforeMm) ?? null,
      depthMm,
      afterMm: beforeMm - 2 * depthMm,
      toleranceGrade: `IT${[...new Set(ORDER[index].partIt)].join("–")}`,
      raUm: ORDER[index].raUm,
    })),
  };
}
