import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { CutMeasure } from "../../analysis/cut/model/channel-measure.ts";
import { bounded, figureOf, isAtLeast, leadingFigure } from "../../analysis/cut/model/figures.ts";
import { OPERATIONS } from "../../analysis/cut/operations/operations.ts";
import { nameConditions } from "../../analysis/display/tool/name-conditions.ts";
import { figureHeading } from "../../analysis/display/tool/wear-sections.ts";
import { fixed, significant } from "../../analysis/quantities/wording.ts";
import { differingConditions } from "../../analysis/tool/differ-by.ts";
import { GAUGE_VERDICTS, type Inspection } from "../../analysis/tool/inspection.ts";
import { joined, localTime, msg, type Words } from "../../analysis/wording/message.ts";
import type { DatedCut, ToolDetail } from "../../server/tools/tool-detail.ts";
import { say } from "../client/language.ts";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { Symbols } from "../components/symbols.tsx";
import { Table, type TableColumn } from "../components/table.tsx";
import { InspectionCard } from "../runs/inspection-card.tsx";
import { cutAddress, cutMarks, marksText } from "../runs/list/listed-cuts.ts";

function inspectionText({ pitchDiameterMm, gauge, roughnessUm, note }: Inspection): Words {
  const parts = [
    pitchDiameterMm !== null && msg`d_2 ${fixed(pitchDiameterMm, 3)} mm`,
    gauge && GAUGE_VERDICTS[gauge],
    roughnessUm !== null && msg`R_a ${significant(roughnessUm)} µm`,
    note,
  ];
  return joined(parts, ", ");
}

const reveal = (element: HTMLElement | null): void => element?.scrollIntoView({ block: "nearest" });

export function ToolCuts({ tool: { cuts, wear } }: { tool: ToolDetail }): VNode {
  const [inspected, setInspected] = useState<number>();
  const open = cuts.find(({ number }) => number === inspected);
  const differing = differingConditions(cuts.map(({ conditions }) => conditions));
  const measureOf = ({ result }: DatedCut): CutMeasure => wear.chosenMeasure ?? leadingFigure(result).measure;
  const headingOf = (cut: DatedCut): Words => figureHeading(measureOf(cut), figureOf(cut.result, measureOf(cut)).unit);
  const isUniform = new Set(cuts.map(headingOf).map(say)).size === 1;
  function figureText(cut: DatedCut): VNode {
    const measure = measureOf(cut);
    const text = bounded(significant(figureOf(cut.result, measure).value), isAtLeast(cut.result, measure));
    return <Symbols text={isUniform ? text : msg`${headingOf(cut)}: ${text}`} />;
  }
  const inspectionCell = ({ number, inspection }: DatedCut): VNode => (
    <>
      {inspection && <Symbols text={inspectionText(inspection)} />}
      <Button
        kind="quiet"
        label={msg`Inspect cut ${number}`}
        onClick={() => setInspected(number)}
      >{msg`Inspect`}</Button>
    </>
  );
  const all: (TableColumn & { cell: (cut: DatedCut) => ComponentChildren })[] = [
    { heading: msg`Cut`, numeric: true, cell: ({ number }) => number },
    { heading: msg`Run`, cell: ({ run, cut, name }) => <a href={cutAddress(run, cut)}>{name || run}</a> },
    { heading: msg`Started`, cell: ({ startedAt }) => localTime(startedAt) },
    { heading: msg`What differs`, cell: ({ conditions }) => nameConditions(conditions, differing) },
    { heading: isUniform ? headingOf(cuts[0]) : msg`Result`, numeric: true, cell: figureText },
    { heading: msg`Note`, cell: ({ result }) => marksText(cutMarks(result)) },
    { heading: msg`Inspection`, cell: (cut) => OPERATIONS[cut.result.operation].makesThread && inspectionCell(cut) },
  ];
  const columns = all.filter(({ cell }) => cuts.some(cell));
  const rows = cuts.toReversed().map((cut) => columns.map(({ cell }) => cell(cut)));
  return (
    <>
      {open && (
        <div key={open.number} ref={reveal} style="scroll-margin-top: 56px">
          <InspectionCard
            run={open.run}
            cut={open.result.span}
            title={msg`Inspection of the thread of cut ${open.number}`}
          />
        </div>
      )}
      <Card title={msg`Cuts`}>
        <Table columns={columns} rows={rows} />
      </Card>
    </>
  );
}
