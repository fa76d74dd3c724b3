import { romanResolution } from "../../experiment/aliases.ts";
import { detectableEffect } from "../../experiment/detectable-effect.ts";
import { type Plan, variableOfFactor } from "../../experiment/plan.ts";
import { counted, significant } from "../../quantities/numbers.ts";
import { listed, superscript } from "../../quantities/wording.ts";
import { type Block, type Fact, figure, type Section, warningBlocks } from "../blocks.ts";
import { axisLabel, dataCell } from "./sections/cells.ts";

/** "2⁵⁻¹ fractional factorial". */
function planName({ options: { factors, fraction, star } }: Plan): string {
  const size = `2${superscript(factors.length)}${fraction > 0 ? `⁻${superscript(fraction)}` : ""}`;
  return `${size} ${fraction > 0 ? "fractional" : "full"} factorial${star ? " with star points" : ""}`;
}

/** The plan in brief, then its runs. `scatter` is the expected standard deviation of one measurement. */
export function planSections(plan: Plan, scatter?: number): [summary: Section, runs: Section] {
  const { options, runs, resolution } = plan;
  const kinds = (["corner", "centre", "star"] as const).map((kind) => ({
    kind,
    count: runs.filter((run) => run.kind === kind).length,
  }));
  const blockCount = runs[runs.length - 1].block;
  const { deviations, errorDf } = detectableEffect(plan);
  const facts: Fact[] = [
    { label: "Plan", cell: planName(plan) },
    {
      label: "Runs",
      cell: `${runs.length} (${kinds.flatMap(({ kind, count }) => (count > 0 ? `${count} ${kind}` : [])).join(", ")})`,
    },
    ...(resolution === null ? [] : [{ label: "Resolution", cell: romanResolution(resolution) }]),
    ...(blockCount > 1 ? [{ label: "Blocks", cell: figure(blockCount, 0) }] : []),
    { label: "Degrees of freedom for error", cell: figure(errorDf, 0) },
    { label: "Seed of the order", cell: figure(options.seed, 0) },
  ];
  const size = scatter
    ? `With a scatter of ${significant(scatter)}, the plan detects an effect of ${significant(deviations * scatter, 3)}`
    : `The plan detects an effect of ${significant(deviations, 3)} times the scatter of one measurement`;
  const sentences = [
    `${size}, from a factor's low to its high level, four times in five.`,
    errorDf === 0 && "That figure is rough, since nothing is repeated: add centre runs or replicates for a true test.",
    plan.confounded.length > 0 && `Differences between blocks cannot be told from ${listed(plan.confounded, 8)}.`,
  ];
  const isSimple = (term: string): boolean => term.split("*").length <= 2;
  const aliases = plan.aliases.filter(([term]) => isSimple(term));
  const aliasTable: Block = {
    kind: "table",
    caption: "Terms that this fraction cannot tell apart",
    columns: ["Term", "Aliased with"],
    rows: aliases.map(([term, ...others]) => [term, listed(others, Math.max(3, others.filter(isSimple).length + 1))]),
  };
  return [
    {
      heading: "Plan",
      blocks: [
        { kind: "facts", facts },
        { kind: "paragraph", text: sentences.filter(Boolean).join(" ") },
        ...(aliases.length > 0 ? [aliasTable] : []),
        ...warningBlocks(plan.warnings),
      ],
    },
    {
      heading: "Runs",
      blocks: [
        {
          kind: "table",
          caption: `${counted(runs.length, "run")}, in the order in which to make them`,
          columns: [
            "Run",
            ...(blockCount > 1 ? ["Block"] : []),
            ...options.factors.map((factor) => axisLabel(variableOfFactor(factor))),
            "Point",
          ],
          rows: runs.map(({ levels, kind, block }, index) => [
            figure(index + 1, 0),
            ...(blockCount > 1 ? [figure(block, 0)] : []),
            ...options.factors.map(({ name }) => dataCell(levels[name])),
            kind,
          ]),
        },
      ],
    },
  ];
}
