import { Fragment, type VNode } from "preact";
import { type Block, type Cell, isNumeric, isWarning, type Section } from "../../analysis/display/blocks.ts";
import { unitText } from "../../analysis/quantities/wording.ts";
import { isMessage, joined } from "../../analysis/wording/message.ts";
import { Banner } from "./banner.tsx";
import { Card, FoldedCard } from "./card.tsx";
import { ChartView } from "./chart-view.tsx";
import { Paragraph, Symbols } from "./symbols.tsx";
import { CopyTable, Table } from "./table.tsx";

/** The same sections that a report holds, a card each. Those of the appendix are folded, but for their warnings. */
export function Sections({ sections }: { sections: Section[] }): VNode {
  return (
    <>
      {sections.map(({ heading, blocks, appendix }, index) =>
        appendix ? (
          <Fragment key={index}>
            <FoldedCard title={heading}>
              <Blocks blocks={blocks.filter((block) => !isWarning(block))} />
            </FoldedCard>
            {blocks.some(isWarning) && <Blocks blocks={blocks.filter(isWarning)} />}
          </Fragment>
        ) : (
          <Card key={index} title={heading}>
            <Blocks blocks={blocks} />
          </Card>
        ),
      )}
    </>
  );
}

export function Blocks({ blocks }: { blocks: Block[] }): VNode {
  return (
    <div class="blocks">
      {blocks.map((block, index) => (
        <BlockView key={index} block={block} />
      ))}
    </div>
  );
}

function BlockView({ block }: { block: Block }): VNode {
  switch (block.kind) {
    case "warning":
      return <Banner>{block.text}</Banner>;
    case "paragraph":
    case "equation":
      return <Paragraph class={block.kind} text={block.text} />;
    case "chart":
      return <ChartView chart={block.chart} />;
    case "facts":
      return (
        <div class="copyable">
          <dl class="facts">
            {block.facts.map(({ label, cell, unit }, index) => (
              <div key={index}>
                <dt>
                  <Symbols text={label} />
                </dt>
                <dd>
                  <CellView cell={cell} />
                  {unit && joined([unit !== "°" && "\u00a0", unitText(unit)], "")}
                </dd>
              </div>
            ))}
          </dl>
          <CopyTable />
        </div>
      );
    case "table": {
      const { caption, columns, rows } = block;
      const headed = columns.map((heading, at) => ({ heading, numeric: rows.some((row) => isNumeric(row[at])) }));
      const cells = rows.map((row) => row.map((cell) => <CellView cell={cell} />));
      return <Table caption={caption} columns={headed} rows={cells} />;
    }
  }
}

function CellView({ cell }: { cell: Cell }): VNode {
  if (typeof cell === "string" || isMessage(cell)) return <Symbols text={cell} />;
  const text = <Symbols text={cell.text} />;
  const content = cell.strong ? <strong>{text}</strong> : text;
  return cell.href ? <a href={cell.href}>{content}</a> : content;
}
