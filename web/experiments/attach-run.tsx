import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Cut } from "../../analysis/cut/model/cut.ts";
import { bounded, leadingFigure } from "../../analysis/cut/model/figures.ts";
import { demandsOf } from "../../analysis/experiment/plan/at-the-bench.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { type ConditionId, type Conditions, operationIn, quantity } from "../../analysis/quantities/quantity.ts";
import { withUnit } from "../../analysis/quantities/wording.ts";
import { conditionKey, contradictions } from "../../analysis/tool/geometry.ts";
import { joined, listed, localTime, msg, type Words } from "../../analysis/wording/message.ts";
import type { Entry } from "../../server/experiments/experiment-schema.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { SheetRow } from "../../server/experiments/sheet-rows.ts";
import type { ListedRun } from "../../server/search/run-list.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { useApi } from "../client/api.ts";
import { say } from "../client/language.ts";
import { Button } from "../components/button.tsx";
import { SelectField, TextField } from "../components/fields.tsx";
import { searched } from "../runs/list/search.ts";

/** A cut that differs in one of these is of another experiment altogether. */
const WEIGHTY: ConditionId[] = ["operation", "thread", "material"];

function labelOf({ startedAt, name, conditions, brief, flags }: ListedRun, result: Cut, cut: number): Words {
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
        const name = labelOf(run, result, cut);
        const label = say(unlike ? msg`(Differs: ${unlike}) ${name}` : name);
        const entry = { kind: "run", run: run.id, span: result.span } as const;
        return { run, entry, cost, value: `${run.id} ${cut}`, label };
      });
    })
    .filter(({ value }) => !used.has(value))
    .sort((first, second) => first.cost - second.cost);
}

export function AttachRun(props: { sheet: Sheet; row: SheetRow; onAttach: (entry: Entry) => unknown }): VNode {
  const { sheet, row, onAttach } = props;
  const { value: list, error } = useApi<Listing<ListedRun>>("/runs");
  const [picked, setPicked] = useState<string>();
  const [search, setSearch] = useState("");
  // Wording thousands of cuts at each keystroke would make the search slow.
  const free = useMemo(() => freeCuts(list?.items ?? [], sheet, row), [list, sheet, row]);
  if (free.length === 0)
    return (
      <p class="soft">{error ?? (list ? msg`No stored cut is free to attach.` : msg`Looking for stored cuts…`)}</p>
    );
  const found = searched(search, free);
  const chosen = found.find(({ value }) => value === picked) ?? found.at(0);
  return (
    <div class="row bottom">
      <TextField
        label={msg`Find a stored cut`}
        placeholder={msg`Tool, material, date`}
        live
        value={search}
        onChange={setSearch}
      />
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
