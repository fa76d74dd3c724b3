import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Cut } from "../../analysis/cut/model/cut.ts";
import { bounded, leadingFigure } from "../../analysis/cut/model/figures.ts";
import { localTime } from "../../analysis/display/local-time.ts";
import { demandsOf } from "../../analysis/experiment/plan/at-the-bench.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { type ConditionId, type Conditions, operationIn, quantity } from "../../analysis/quantities/quantity.ts";
import { listed, withUnit } from "../../analysis/quantities/wording.ts";
import { conditionKey, contradictions } from "../../analysis/tool/geometry.ts";
import type { Entry } from "../../server/experiments/experiment-schema.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { SheetRow } from "../../server/experiments/sheet-rows.ts";
import type { ListedRun } from "../../server/search/run-list.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { useApi } from "../client/api.ts";
import { Button } from "../components/button.tsx";
import { SelectField, TextField } from "../components/fields.tsx";
import { searched } from "../runs/list/search.ts";

interface AttachRunProps {
  sheet: Sheet;
  row: SheetRow;
  onAttach: (entry: Entry) => unknown;
}

function labelOf({ startedAt, name, conditions, brief, flags }: ListedRun, result: Cut, cut: number): string {
  const { thread, material, tool, lands, chamferDeg, rakeDeg } = conditions;
  const { value, unit } = leadingFigure(result);
  const parts = [
    `${localTime(startedAt)} ${name}`,
    brief && brief.results.length > 1 && `cut ${cut + 1}`,
    ...[thread, material, tool].filter((text) => text && !name.includes(text)),
    lands !== undefined && `z ${lands}`,
    chamferDeg !== undefined && `κ ${chamferDeg}°`,
    rakeDeg !== undefined && `γ ${rakeDeg}°`,
    withUnit(bounded(significant(value), result.isClipped), unit),
    result.byHand && "read by hand",
    ...flags.map(({ label }) => label.toLowerCase()),
  ];
  return parts.filter(Boolean).join(", ");
}

/** Offers every stored cut that no row holds: first those made as this row demands, last those that contradict it. */
export function AttachRun({ sheet, row, onAttach }: AttachRunProps): VNode {
  const { value: list, error } = useApi<Listing<ListedRun>>("/runs");
  const [picked, setPicked] = useState<string>();
  const [search, setSearch] = useState("");
  const wanted: Conditions = { operation: operationIn(sheet.conditions), ...demandsOf(sheet, row) };
  const ids = Object.keys(wanted) as ConditionId[];
  const used = new Set(sheet.rows.map(({ entry, cut }) => entry?.kind === "run" && `${entry.run} ${cut}`));
  const free = (list?.items ?? [])
    .flatMap((run) => {
      const stated = ids.filter((id) => conditionKey(id, run.conditions[id]) !== undefined);
      const others = contradictions(run.conditions, wanted);
      const cost = others.reduce((sum, id) => sum + (WEIGHTY.includes(id) ? 1000 : 100), 0) - stated.length;
      return (run.brief?.results ?? []).map((result, cut) => ({
        run,
        span: result.span,
        value: `${run.id} ${cut}`,
        label: labelOf(run, result, cut),
        others,
        cost,
      }));
    })
    .filter(({ value }) => !used.has(value))
    .sort((first, second) => first.cost - second.cost);
  if (free.length === 0) {
    return <p class="soft">{error ?? (list ? "No stored cut is free to attach." : "Looking for stored cuts…")}</p>;
  }
  const found = searched(search, free);
  const chosen = found.find(({ value }) => value === picked) ?? found.at(0);
  const unlike = (others: ConditionId[]): string => listed(others.map((id) => quantity(id).label.toLowerCase()));
  return (
    <>
      <div class="row bottom">
        <TextField
          label="Find a stored cut"
          placeholder="Tool, material, date, note"
          live
          value={search}
          onChange={setSearch}
        />
        <SelectField
          label={`Stored cuts: ${found.length}`}
          options={found.map(({ value, label, others }) => ({
            value,
            label: others.length > 0 ? `(other ${unlike(others)}) ${label}` : label,
          }))}
          value={chosen?.value}
          onChange={setPicked}
        />
        <Button
          disabled={!chosen}
          onClick={() => chosen && onAttach({ kind: "run", run: chosen.run.id, span: chosen.span })}
        >
          Attach
        </Button>
      </div>
      {chosen && chosen.others.length > 0 && (
        <p class="soft">This cut differs from the row in {unlike(chosen.others)}.</p>
      )}
    </>
  );
}

/** A cut that differs in one of these is of another experiment altogether. */
const WEIGHTY: ConditionId[] = ["operation", "thread", "material"];
