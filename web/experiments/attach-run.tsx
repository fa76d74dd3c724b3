import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { localTime } from "../../analysis/display/local-time.ts";
import { conditionsOfLevels } from "../../analysis/experiment/at-the-bench.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import type { Entry } from "../../server/experiments/experiment-schema.ts";
import type { Sheet, SheetRow } from "../../server/experiments/read-sheet.ts";
import type { RunRow } from "../../server/runs/list-runs.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { useApi } from "../client/api.ts";
import { Button } from "../components/button.tsx";
import { SelectField } from "../components/fields.tsx";

interface AttachRunProps {
  sheet: Sheet;
  row: SheetRow;
  onAttach: (entry: Entry) => unknown;
}

function labelOf({ startedAt, name, conditions, brief, flags }: RunRow, cut: number): string {
  const { lands, chamferDeg, rakeDeg } = conditions;
  const parts = [
    `${localTime(startedAt)} ${name}`,
    lands !== undefined && `z ${lands}`,
    chamferDeg !== undefined && `κ ${chamferDeg}°`,
    rakeDeg !== undefined && `γ ${rakeDeg}°`,
    brief && brief.cuts > 1 && `cut ${cut + 1}`,
    cut === 0 && brief?.kc && `${significant(brief.kc)} N/mm²`,
    ...flags.map(({ label }) => label.toLowerCase()),
  ];
  return parts.filter(Boolean).join(", ");
}

/** Offers every stored cut that no row holds, those made with this row's die first. */
export function AttachRun({ sheet, row, onAttach }: AttachRunProps): VNode {
  const { value: list, error } = useApi<Listing<RunRow>>("/runs");
  const [picked, setPicked] = useState<string>();
  const wanted = Object.entries(conditionsOfLevels(sheet.factors, row.levels)) as [keyof Conditions, unknown][];
  const suits = ({ conditions }: RunRow): number => Number(wanted.every(([key, value]) => conditions[key] === value));
  const used = new Set(sheet.rows.map(({ entry }) => entry?.kind === "run" && `${entry.run} ${entry.cut}`));
  const options = (list?.items ?? [])
    .filter(({ status }) => status !== "recording")
    .sort((first, second) => suits(second) - suits(first))
    .flatMap((run) =>
      Array.from({ length: run.brief?.cuts ?? 1 }, (_, cut) => ({
        value: `${run.id} ${cut}`,
        label: labelOf(run, cut),
      })),
    )
    .filter(({ value }) => !used.has(value));
  if (options.length === 0) {
    return <p class="soft">{error ?? (list ? "No stored cut is free to attach." : "Looking for stored cuts…")}</p>;
  }
  const value = picked ?? options[0].value;
  const [run, cut] = value.split(" ");
  return (
    <div class="row bottom">
      <SelectField label="A stored cut" options={options} value={value} onChange={setPicked} />
      <Button onClick={() => onAttach({ kind: "run", run, cut: Number(cut) })}>Attach</Button>
    </div>
  );
}
