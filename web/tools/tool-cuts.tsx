import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { bounded, byHandNote, figureOf, isAtLeast, leadingFigure } from "../../analysis/cut/model/figures.ts";
import { OPERATIONS } from "../../analysis/cut/operations/operations.ts";
import { localTime } from "../../analysis/display/local-time.ts";
import { nameConditions } from "../../analysis/display/tool/name-conditions.ts";
import { figureHeading } from "../../analysis/display/tool/wear-sections.ts";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import { GAUGE_VERDICTS, type Inspection } from "../../analysis/tool/inspection.ts";
import { differingConditions } from "../../analysis/tool/like-conditions.ts";
import type { ToolDetail } from "../../server/tools/tool-detail.ts";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { Symbols } from "../components/symbols.tsx";
import { Table } from "../components/table.tsx";
import { FlagBadges } from "../runs/flags.tsx";
import { InspectionCard } from "../runs/inspection-card.tsx";
import { cutAddress, cutMarks } from "../runs/list/listed-cuts.ts";

function inspectionText({ pitchDiameterMm, gauge, roughnessUm, note }: Inspection): string {
  const parts = [
    pitchDiameterMm && `d_2 ${fixed(pitchDiameterMm, 3)} mm`,
    gauge && GAUGE_VERDICTS[gauge],
    roughnessUm && `R_a ${significant(roughnessUm)} µm`,
    note,
  ];
  return parts.filter(Boolean).join(", ");
}

const reveal = (element: HTMLElement | null): void => element?.scrollIntoView({ block: "nearest" });

export function ToolCuts({
  cuts,
  wear,
  onInspected,
}: Pick<ToolDetail, "cuts" | "wear"> & { onInspected: () => void }): VNode {
  const [inspected, setInspected] = useState<number>();
  const open = cuts.find(({ number }) => number === inspected);
  const differing = differingConditions(cuts.map(({ conditions }) => conditions));
  const hasThreads = cuts.some(({ result }) => OPERATIONS[result.operation].makesThread);
  const figures = cuts.map(({ result }) => {
    const measure = wear.chosenMeasure ?? leadingFigure(result).measure;
    return { measure, ...figureOf(result, measure), atLeast: isAtLeast(result, measure) };
  });
  const headings = figures.map(({ measure, unit }) => figureHeading(measure, unit));
  const isUniform = new Set(headings).size === 1;
  const hasNotes = cuts.some(({ result }) => cutMarks(result).length > 0);
  const columns = [
    { heading: "Cut", numeric: true },
    { heading: "Run" },
    { heading: "Started" },
    ...(differing.length > 0 ? [{ heading: "What differs" }] : []),
    { heading: isUniform ? headings[0] : "Result", numeric: true },
    ...(hasNotes ? [{ heading: "Note" }] : []),
    ...(hasThreads ? [{ heading: "Inspection" }] : []),
  ];
  const rows = cuts.toReversed().map(({ number, run, cut, name, startedAt, conditions, result, inspection }) => {
    const value = bounded(significant(figures[number - 1].value), figures[number - 1].atLeast);
    return [
      number,
      <a href={cutAddress(run, cut)}>{name || run}</a>,
      localTime(startedAt),
      ...(differing.length > 0 ? [nameConditions(conditions, differing)] : []),
      isUniform ? value : <Symbols text={`${headings[number - 1]}: ${value}`} />,
      ...(hasNotes
        ? [
            <>
              <FlagBadges flags={cutMarks({ ...result, byHand: null })} />{" "}
              <small class="soft">{byHandNote(result)}</small>
            </>,
          ]
        : []),
      ...(hasThreads
        ? [
            <>
              {inspection && <Symbols text={inspectionText(inspection)} />}
              <Button kind="quiet" label={`Inspect cut ${number}`} onClick={() => setInspected(number)}>
                Inspect
              </Button>
            </>,
          ]
        : []),
    ];
  });
  return (
    <>
      {open && (
        <div key={open.number} ref={reveal} style="scroll-margin-top: 56px">
          <InspectionCard
            run={open.run}
            cut={open.result.span}
            title={`Inspection of the thread of cut ${open.number}`}
            onSaved={onInspected}
          />
        </div>
      )}
      <Card title="Cuts">
        <Table columns={columns} rows={rows} />
      </Card>
    </>
  );
}
