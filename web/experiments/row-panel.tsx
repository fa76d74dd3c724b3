import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Cut } from "../../analysis/cut/model/cut.ts";
import { bounded, leadingFigure } from "../../analysis/cut/model/figures.ts";
import { axisLabel } from "../../analysis/display/experiment/sections/cells.ts";
import { demandsOf, factorVariables } from "../../analysis/experiment/plan/at-the-bench.ts";
import { type ConditionId, type Conditions, operationIn, quantity } from "../../analysis/quantities/quantity.ts";
import { significant, withUnit } from "../../analysis/quantities/wording.ts";
import { conditionKey, contradictions } from "../../analysis/tool/geometry.ts";
import { capitalised, joined, listed, localTime, msg, type Words } from "../../analysis/wording/message.ts";
import type { RowChangeRequest } from "../../server/experiments/change-rows.ts";
import type { Entry } from "../../server/experiments/experiment-schema.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { SheetRow } from "../../server/experiments/sheet-rows.ts";
import type { ListedRun } from "../../server/search/run-list.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { useApi } from "../client/api.ts";
import { say } from "../client/language.ts";
import { SimulatedBadge } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { SelectField, TextField, useTyped } from "../components/fields.tsx";
import { ConfirmCut, InspectionCard } from "../runs/inspection-card.tsx";
import { cutAddress } from "../runs/list/listed-cuts.ts";
import { searched } from "../runs/list/search.ts";
import { changeRows, editExperiment, levelShown, levelTyped, redoRow } from "./edit-experiment.ts";
import { activate } from "./use-run-sheet.ts";

/** All that can be done to one row. Nothing here loses a value: what is replaced becomes an earlier attempt. */
export function RowPanel({ sheet, row, onDone }: { sheet: Sheet; row: SheetRow; onDone: () => void }): VNode {
  const typed = useTyped();
  const [lacksReason, setLacksReason] = useState(false);
  const reason = typed.value.trim() || undefined;
  const change = (part: Omit<RowChangeRequest, "row">): Promise<void> =>
    changeRows(sheet, [{ row: row.id, reason, ...part }]).then(onDone);
  const edit = (method: "POST" | "DELETE", body: object): Promise<void> =>
    editExperiment(sheet, method, "/rows", body).then(onDone);
  const exclude = (): unknown => (reason ? change({ exclusion: reason }) : setLacksReason(true));
  const link = row.entry?.kind === "run" ? row.entry : null;
  const isInspected = [sheet.response, ...sheet.otherResponses].some(({ inspection }) => inspection);

  return (
    <div class="stack well row-panel">
      <div class="row bottom">
        <TextField
          label={msg`Reason, for the report`}
          placeholder={msg`A chipped tooth, say`}
          {...typed}
          error={lacksReason && !reason ? msg`An exclusion needs its reason.` : undefined}
        />
        {row.exclusion ? (
          <Button onClick={() => change({ exclusion: null })}>{msg`Include again`}</Button>
        ) : (
          <Button onClick={exclude}>{msg`Exclude`}</Button>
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
      {link && <ConfirmCut link={link} doubts={row.doubts} />}
      {link && isInspected && row.cut !== null && <InspectionCard run={link.run} cut={link.span ?? row.cut} />}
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

/** A cut that differs in one of these is of another experiment altogether. */
const WEIGHTY: ConditionId[] = ["operation", "thread", "material"];

function cutLabel({ startedAt, name, conditions, brief, flags }: ListedRun, result: Cut, cut: number): Words {
  const { thread, material, tool, lands, chamferDeg, rakeDeg } = conditions;
  const { value, unit } = leadingFigure(result);
  const parts = [
    joined([localTime(startedAt), name]),
    brief && brief.results.length > 1 && msg`cut ${cut + 1}`,
    ...[thread, material, tool].filter((text) => text && !name.includes(text)),
    lands !== undefined && `z ${lands}`,
    chamferDeg !== undefined && msg`κ ${chamferDeg}°`,
    rakeDeg !== undefined && msg`γ ${rakeDeg}°`,
    withUnit(bounded(significant(value), result.isClipped), unit),
    result.byHand && msg`read by hand`,
    ...flags.map(({ label }) => label),
  ];
  return joined(parts, ", ");
}

/** Every stored cut that no row holds: first those made as this row demands, last those that contradict it. */
function freeCuts(runs: ListedRun[], sheet: Sheet, row: SheetRow) {
  const wanted: Conditions = { operation: operationIn(sheet.conditions), ...demandsOf(sheet, row) };
  const ids = Object.keys(wanted) as ConditionId[];
  const used = new Set(sheet.rows.map(({ entry, cut }) => entry?.kind === "run" && `${entry.run} ${cut}`));
  return runs
    .flatMap((run) => {
      const stated = ids.filter((id) => conditionKey(id, run.conditions[id]) !== undefined);
      const others = contradictions(run.conditions, wanted);
      const cost = others.reduce((sum, id) => sum + (WEIGHTY.includes(id) ? 1000 : 100), 0) - stated.length;
      const unlike = listed(others.map((id) => quantity(id).label));
      return (run.brief?.results ?? []).map((result, cut) => {
        const name = cutLabel(run, result, cut);
        const label = say(unlike ? msg`(Differs: ${unlike}) ${name}` : name);
        const entry = { kind: "run", run: run.id, span: result.span } as const;
        return { run, entry, cost, value: `${run.id} ${cut}`, label };
      });
    })
    .filter(({ value }) => !used.has(value))
    .sort((first, second) => first.cost - second.cost);
}

function AttachRun(props: { sheet: Sheet; row: SheetRow; onAttach: (entry: Entry) => unknown }): VNode {
  const { sheet, row, onAttach } = props;
  const { value: list, error } = useApi<Listing<ListedRun>>("/runs");
  const [picked, setPicked] = useState<string>();
  const search = useTyped();
  // Wording thousands of cuts at each keystroke would make the search slow.
  const free = useMemo(() => freeCuts(list?.items ?? [], sheet, row), [list, sheet, row]);
  if (free.length === 0)
    return (
      <p class="soft">{error ?? (list ? msg`No stored cut is free to attach.` : msg`Looking for stored cuts…`)}</p>
    );
  const found = searched(search.value, free);
  const chosen = found.find(({ value }) => value === picked) ?? found.at(0);
  return (
    <div class="row bottom">
      <TextField label={msg`Find a stored cut`} placeholder={msg`Tool, material, date`} {...search} />
      <SelectField
        label={msg`Stored cuts: ${found.length}`}
        options={found}
        value={chosen?.value}
        onChange={setPicked}
      />
      <Button disabled={!chosen} onClick={() => chosen && onAttach(chosen.entry)}>{msg`Attach`}</Button>
    </div>
  );
}
