import type { VNode } from "preact";
import { bounded } from "../../../analysis/cut/model/figures.ts";
import { operationFor, relevantConditions } from "../../../analysis/cut/operations/operations.ts";
import { localTime } from "../../../analysis/display/local-time.ts";
import type { Conditions } from "../../../analysis/quantities/quantity.ts";
import { DIE_HEADING, dieLabel } from "../cut-figures.tsx";
import { FlagBadges } from "../flags.tsx";
import { FIGURES, figureText, type ListedFigure } from "./figures.ts";
import { cutAddress, type Line } from "./lines.ts";

export interface Column {
  /** Its name in the address. */
  key: string;
  label: string;
  /** What it is sorted by. A column with no value in any line is not shown. */
  value: (line: Line) => string | number | null | undefined;
  /** Left out for the column that takes the rest. */
  widthPx?: number;
  numeric?: boolean;
  /** The value in words, where that is more than the value. */
  text?: (line: Line) => string;
  /** A second, smaller line. */
  note?: (line: Line) => string | null | undefined;
  cell?: (line: Line) => VNode;
}

const conditionsOf = ({ run }: Line): Conditions => relevantConditions(run.conditions);

export function cutName({ run: { id, name, brief }, cut }: Line): string {
  return `${name || id}${brief && brief.results.length > 1 ? `, cut ${cut + 1}` : ""}`;
}

function figureColumn(figure: ListedFigure): Column {
  const value = ({ result }: Line): number | null | undefined => result && figure.of(result);
  function note(line: Line): string | null {
    const { byHand, automatic } = line.result ?? {};
    const before = automatic ? figure.of(automatic) : null;
    return byHand && value(line) !== before ? `auto ${figureText(figure, before)}` : null;
  }
  const text = (line: Line): string =>
    bounded(figureText(figure, value(line), line.result?.unit), line.result?.isClipped);
  return { key: figure.key, label: figure.label, widthPx: 82, numeric: true, value, text, note };
}

export const COLUMNS: Column[] = [
  { key: "name", label: "Run", value: cutName, cell: (line) => <NameCell line={line} /> },
  {
    key: "date",
    label: "Started",
    widthPx: 94,
    value: ({ run }) => run.order,
    text: ({ run }) => localTime(run.startedAt),
  },
  { key: "tool", label: "Tool", widthPx: 92, value: ({ run }) => run.conditions.tool },
  {
    key: "thread",
    label: "Cut",
    widthPx: 84,
    value: (line) =>
      conditionsOf(line).thread ?? (line.run.conditions.operation && operationFor(line.run.conditions).label),
    note(line) {
      const { blankMm, diameterMm } = conditionsOf(line);
      return blankMm ? `blank ${blankMm}` : diameterMm ? `Ø ${diameterMm}` : null;
    },
  },
  {
    key: "material",
    label: "Material",
    widthPx: 78,
    value: ({ run }) => run.conditions.material,
    note: ({ run }) => run.conditions.fluid,
  },
  { key: "die", label: DIE_HEADING, widthPx: 92, value: (line) => dieLabel(conditionsOf(line)) },
  { key: "feed", label: "Feed, mm/rev", widthPx: 62, numeric: true, value: (line) => conditionsOf(line).feedMmRev },
  { key: "operator", label: "Operator", widthPx: 78, value: ({ run }) => run.conditions.operator },
  {
    key: "experiment",
    label: "Experiment",
    widthPx: 128,
    value: ({ places }) => places.map(({ name, row }) => `${name}, row ${row}`).join("; ") || null,
    cell: (line) => <PlaceCell line={line} />,
  },
  ...FIGURES.map(figureColumn),
];

export function textIn({ value, text }: Column, line: Line): string {
  return text?.(line) ?? String(value(line) ?? "–");
}

function NameCell({ line }: { line: Line }): VNode {
  const { run, cut, marks } = line;
  const remark = run.error ?? run.conditions.notes;
  return (
    <>
      <div class="run-name" title={cutName(line)}>
        <a href={cutAddress(run.id, cut)}>
          <span>{run.name || run.id}</span>
          {cutName(line).slice((run.name || run.id).length)}
        </a>
      </div>
      <div class="marks">
        <FlagBadges flags={marks} />
        {remark && <small title={remark}>{remark}</small>}
      </div>
    </>
  );
}

function PlaceCell({ line: { places } }: { line: Line }): VNode {
  const place = places.find(({ state }) => state === "fills") ?? places.at(0);
  if (!place) return <>–</>;
  return (
    <>
      <div title={places.map(({ name, row }) => `${name}, row ${row}`).join("\n")}>
        <a href={`/experiments/${place.experiment}`}>{place.name}</a>
      </div>
      <small>{`row ${place.row}${places.length > 1 ? `, and ${places.length - 1} more` : ""}`}</small>
    </>
  );
}
