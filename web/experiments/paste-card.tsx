import type { VNode } from "preact";
import type { Block } from "../../analysis/display/blocks.ts";
import { axisLabel, dataCell } from "../../analysis/display/experiment/sections/cells.ts";
import { variableOf } from "../../analysis/experiment/model/variables.ts";
import { factorVariables } from "../../analysis/experiment/plan/at-the-bench.ts";
import { counted, msg, type Words } from "../../analysis/wording/message.ts";
import type { PasteReading } from "../../server/experiments/exchange/paste-values.ts";
import type { Paste } from "../../server/experiments/exchange/requests.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { api, useLoaded } from "../client/api.ts";
import { say } from "../client/language.ts";
import { Banner } from "../components/banner.tsx";
import { Blocks } from "../components/blocks.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { TextField, useTyped } from "../components/fields.tsx";
import { changeRows } from "./edit-experiment.ts";
import { CUTTING_TORQUE } from "./sheet-table.tsx";

/** Shows which row each pasted value would go to, before any is stored. */
export function PasteCard({ sheet, start, onClose }: { sheet: Sheet; start: Paste; onClose: () => void }): VNode {
  const cells = useTyped(start.text);
  const text = cells.value;
  const read = async (): Promise<PasteReading | undefined> =>
    text.trim() ? api("POST", `/experiments/${sheet.id}/paste`, { ...start, text }) : undefined;
  const loaded = useLoaded(read, text);
  const { value: reading, error } = loaded.isStale ? {} : loaded;

  const changes = reading?.changes ?? [];
  return (
    <Card
      title={msg`Paste values`}
      actions={
        <>
          <Button onClick={onClose}>{msg`Cancel`}</Button>
          <Button kind="primary" disabled={!reading} onClick={() => changeRows(sheet, changes).then(onClose)}>
            {reading ? msg`Fill ${counted(changes.length, "row")}` : msg`Fill the rows`}
          </Button>
        </>
      }
    >
      <TextField
        label={msg`Cells copied from a spreadsheet`}
        hint={msg`One column of values, or a table with headings that also has the factors' columns`}
        multiline
        focused
        error={error}
        {...cells}
      />
      <Notes notes={reading?.notes} />
      {reading && <Blocks blocks={[previewOf(sheet, reading)]} />}
    </Card>
  );
}

/** The first says what was done; the others are warnings. */
export function Notes({ notes = [] }: { notes?: Words[] }): VNode[] {
  return notes.map((note, index) => (
    <Banner key={index} tone={index === 0 ? "info" : "warning"}>
      {note}
    </Banner>
  ));
}

function previewOf({ rows, factors, response, otherResponses }: Sheet, { changes }: PasteReading): Block {
  const measured = [response, ...otherResponses].map((each) => axisLabel(variableOf(each)));
  const settings = factorVariables(factors, rows).map(axisLabel);
  const headings = [msg`Row`, ...settings, CUTTING_TORQUE, ...measured.toSpliced(1, 0, msg`Replaces`)];
  const lines = changes.map(({ row, entry, values = {} }) => {
    const [{ levels, value: before }, typed] = [rows[row - 1], entry?.kind === "typed" ? entry : null];
    const value = typed ? (typed.value ?? say(msg`from M_cut`)) : values[response.name];
    const given = [
      typed?.cuttingTorqueNm,
      value,
      value == null ? null : before,
      ...otherResponses.map(({ name }) => values[name]),
    ];
    return [row, ...factors.map(({ name }) => levels[name]), ...given];
  });
  const isUsed = (_: unknown, column: number): boolean => lines.some((line) => line[column] != null);
  const cells = lines.map((line) => line.filter(isUsed).map((cell) => dataCell(cell ?? "")));
  return { kind: "table", caption: "", columns: headings.filter(isUsed), rows: cells };
}
