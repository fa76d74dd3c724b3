import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { axisLabel } from "../../analysis/display/experiment/sections/cells.ts";
import { factorVariables } from "../../analysis/experiment/plan/at-the-bench.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { capitalised, localTime, msg } from "../../analysis/wording/message.ts";
import type { RowChangeRequest } from "../../server/experiments/change-rows.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { SheetRow } from "../../server/experiments/sheet-rows.ts";
import { SimulatedBadge } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { TextField } from "../components/fields.tsx";
import { ConfirmCut } from "../runs/confirm-cut.tsx";
import { InspectionCard } from "../runs/inspection-card.tsx";
import { cutAddress } from "../runs/list/listed-cuts.ts";
import { AttachRun } from "./attach-run.tsx";
import { changeRows, editExperiment, levelShown, levelTyped, redoRow } from "./edit-experiment.ts";
import { activate, reloadExperiments } from "./use-run-sheet.ts";

/** All that can be done to one row. Nothing here loses a value: what is replaced becomes an earlier attempt. */
export function RowPanel({ sheet, row, onDone }: { sheet: Sheet; row: SheetRow; onDone: () => void }): VNode {
  const [typedReason, setReason] = useState("");
  const [lacksReason, setLacksReason] = useState(false);
  const reason = typedReason.trim() || undefined;
  const change = (part: Omit<RowChangeRequest, "row">): Promise<void> =>
    changeRows(sheet, [{ row: row.id, reason, ...part }]).then(onDone);
  const edit = (method: "POST" | "DELETE", body: object): Promise<void> =>
    editExperiment(sheet, method, "/rows", body).then(onDone);
  const link = row.entry?.kind === "run" ? row.entry : null;
  const isInspected = [sheet.response, ...sheet.otherResponses].some(({ inspection }) => inspection);

  return (
    <div class="stack row-panel">
      <div class="row bottom">
        <TextField
          label={msg`Reason, for the report`}
          placeholder={msg`A chipped tooth, say`}
          live
          value={typedReason}
          error={lacksReason && !reason ? msg`An exclusion needs its reason.` : undefined}
          onChange={setReason}
        />
        {row.exclusion ? (
          <Button onClick={() => change({ exclusion: null })}>{msg`Include again`}</Button>
        ) : (
          <Button
            onClick={() => (reason ? change({ exclusion: reason }) : setLacksReason(true))}
          >{msg`Exclude`}</Button>
        )}
        {row.entry && <Button onClick={() => redoRow(sheet, row, reason).then(onDone)}>{msg`Redo`}</Button>}
        <Button onClick={() => edit("POST", { kind: "repeat", row: row.row })}>{msg`Repeat @@ verb`}</Button>
        {!row.entry && !row.exclusion && (
          <Button onClick={() => activate(sheet.id, row.row).then(onDone)}>{msg`Cut this next`}</Button>
        )}
        {!row.entry && row.earlier.length === 0 && (
          <Button onClick={() => edit("DELETE", { rows: [row.id] })}>{msg`Remove`}</Button>
        )}
      </div>
      <div class="row bottom level-list">
        {factorVariables(sheet.factors, sheet.rows).map((factor) => (
          <TextField
            key={factor.name}
            label={capitalised(axisLabel(factor))}
            value={levelShown(row.levels[factor.name])}
            onChange={(text) => changeRows(sheet, [{ row: row.id, levels: { [factor.name]: levelTyped(text) } }])}
          />
        ))}
      </div>
      {sheet.takesCuts && <AttachRun sheet={sheet} row={row} onAttach={(entry) => change({ entry })} />}
      {link && <ConfirmCut link={link} doubts={row.doubts} onConfirmed={reloadExperiments} />}
      {link && isInspected && row.cut !== null && (
        <InspectionCard run={link.run} cut={link.span ?? row.cut} onSaved={reloadExperiments} />
      )}
      {row.earlier.map(({ entry, cut, value, fault, simulated, reason: why, replacedAt }) => (
        <div key={replacedAt} class="row">
          <span>{msg`Until ${localTime(replacedAt)}:`}</span>
          {fault ?? (
            <a href={entry.kind === "run" ? cutAddress(entry.run, cut ?? 0) : undefined}>{significant(value)}</a>
          )}
          {simulated && <SimulatedBadge />}
          <span class="soft">{why}</span>
          <Button kind="quiet" disabled={fault !== null} onClick={() => change({ entry })}>{msg`Use again`}</Button>
        </div>
      ))}
    </div>
  );
}
