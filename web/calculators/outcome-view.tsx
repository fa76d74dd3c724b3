import type { ComponentChildren, VNode } from "preact";
import { factOf, stepsBlock, tableBlock } from "../../analysis/calculators/working/sections.ts";
import type { Outcome } from "../../analysis/calculators/working/working.ts";
import { type Block, chartBlocks, textOf, warningBlocks } from "../../analysis/display/blocks.ts";
import { Blocks } from "../components/blocks.tsx";
import { Card, FoldedCard, Stat } from "../components/card.tsx";
import { ReportButtons } from "../components/report-buttons.tsx";

interface OutcomeViewProps {
  /** The calculator's route. */
  path: string;
  outcome: Outcome;
  /** Shown under the results. */
  children: ComponentChildren;
}

export function OutcomeView({ path, outcome, children }: OutcomeViewProps): VNode {
  const { inputs, warnings, steps, charts = [] } = outcome;
  const results = Object.values(outcome.results);
  const others = results.filter(({ main }) => !main).map(factOf);
  const blocks: Block[] = [
    ...warningBlocks(warnings),
    ...chartBlocks(charts),
    ...(others.length > 0 ? [{ kind: "facts", facts: others } as const] : []),
  ];
  return (
    <>
      <Card title="Results" actions={<ReportButtons path={path} body={inputs} />}>
        <div class="stats" role="status">
          {results
            .filter(({ main }) => main)
            .map(factOf)
            .map(({ label, cell, unit }) => (
              <Stat key={label} label={label} value={textOf(cell)} unit={unit} />
            ))}
        </div>
        <Blocks blocks={blocks} />
      </Card>
      {children}
      {Object.entries(outcome.tables ?? {}).map(([key, table], index) => (
        <Card
          key={key}
          title={table.caption}
          actions={index === 0 && <ReportButtons path={path} body={inputs} label="Export" formats={["csv"]} />}
        >
          <Blocks blocks={[tableBlock({ ...table, caption: "" })]} />
        </Card>
      ))}
      {steps.length > 0 && (
        <FoldedCard title="Steps">
          <div class="calculator-steps">
            <Blocks blocks={[stepsBlock(steps)]} />
          </div>
        </FoldedCard>
      )}
    </>
  );
}
