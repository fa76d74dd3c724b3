import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Block } from "../../analysis/display/blocks.ts";
import { axisLabel, dataCell } from "../../analysis/display/experiment/sections/cells.ts";
import { variableOf } from "../../analysis/experiment/model/variables.ts";
import { factorVariables } from "../../analysis/experiment/plan/at-the-bench.ts";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import type { Paste, PasteReading } from "../../server/experiments/exchange/paste-values.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { api } from "../client/api.ts";
import { Banner } from "../components/banner.tsx";
import { Blocks } from "../components/blocks.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { TextField } from "../components/fields.tsx";
import { changeRows } from "./edit-experiment.ts";

/** Shows which row each pasted value would go to, before any is stored. */
export function PasteCard({ sheet, start, onClose }: { sheet: Sheet; start: Paste; onClose: () => void }): VNode {
  const [text, setText] = useState(start.text);
  const [{ reading, refusal }, setOutcome] = useState<{ reading?: PasteReading; refusal?: string }>({});
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => holder.current?.querySelector("textarea")?.focus(), []);
  useEffect(() => {
    let current = true;
    setOutcome({});
    if (text.trim()) {
      api<PasteReading>("POST", `/experiments/${sheet.id}/paste`, { ...start, text }).then(
        (answer) => current && setOutcome({ reading: answer }),
        (error) => current && setOutcome({ refusal: messageOf(error) }),
      );
    }
    return () => {
      current = false;
    };
  }, [text]);

  const changes = reading?.changes ?? [];
  return (
    <Card
      title="Paste values"
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" disabled={!reading} onClick={() => changeRows(sheet, changes).then(onClose)}>
            Fill {reading ? counted(changes.length, "row") : "the rows"}
          </Button>
        </>
      }
    >
      <div ref={holder}>
        <TextField
          label="Cells copied from a spreadsheet"
          hint="One column of values, or a table with headings that also has the factors' columns"
          multiline
          live
          value={text}
          error={refusal}
          onChange={setText}
        />
      </div>
      {reading?.notes.map((note, index) => (
        <Banner key={note} tone={index === 0 ? "info" : "warning"}>
          {note}
        </Banner>
      ))}
      {reading && <Blocks blocks={[previewOf(sheet, reading)]} />}
    </Card>
  );
}

function previewOf({ rows, factors, response, otherResponses }: Sheet, { changes }: PasteReading): Block {
  const pasted = changes.map(({ row, entry, values = {} }) => ({
    before: rows[row - 1],
    values,
    typed: entry?.kind === "typed" ? entry : null,
  }));
  type Line = (typeof pasted)[number];
  const first = ({ typed, values }: Line): number | string | null | undefined =>
    typed ? (typed.value ?? "from M_cut") : values[response.name];
  const all: [heading: string, cell: (line: Line) => number | string | null | undefined][] = [
    ["Row", ({ before }) => before.row],
    ...factorVariables(factors, rows).map((factor): (typeof all)[number] => [
      axisLabel(factor),
      ({ before }) => before.levels[factor.name],
    ]),
    ["M_cut, N·m", ({ typed }) => typed?.cuttingTorqueNm],
    [axisLabel(variableOf(response)), first],
    ["Replaces", (line) => (first(line) == null ? null : line.before.value)],
    ...otherResponses.map((other): (typeof all)[number] => [
      axisLabel(variableOf(other)),
      ({ values }) => values[other.name],
    ]),
  ];
  const columns = all.filter(([, cell]) => pasted.some((line) => cell(line) != null));
  return {
    kind: "table",
    caption: "",
    columns: columns.map(([heading]) => heading),
    rows: pasted.map((line) => columns.map(([, cell]) => dataCell(cell(line) ?? ""))),
  };
}
