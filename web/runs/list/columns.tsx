import type { VNode } from "preact";
import type { Figures } from "../../../analysis/cut/model/cut.ts";
import { bounded } from "../../../analysis/cut/model/figures.ts";
import { operationFor, relevantConditions } from "../../../analysis/cut/operations/operations.ts";
import type { Conditions } from "../../../analysis/quantities/quantity.ts";
import { fixed, labelWithUnit, significant, withUnit } from "../../../analysis/quantities/wording.ts";
import { joined, localTime, msg, numeral, type Words } from "../../../analysis/wording/message.ts";
import { say } from "../../client/language.ts";
import { FlagBadges } from "../cut-figures.tsx";
import { cutAddress, type ListedCut, placesText } from "./listed-cuts.ts";

export interface ListColumn {
  /** Its name in the address. */
  key: string;
  label: Words;
  /** What it is sorted by. A column with no value in any item is not shown. */
  value: (item: ListedCut) => Words | number | null | undefined;
  /** Left out for the column that takes the rest. */
  widthPx?: number;
  numeric?: boolean;
  /** The value in words, where that is more than the value. */
  text?: (item: ListedCut) => Words;
  /** A second, smaller line. */
  note?: (item: ListedCut) => Words | null | undefined;
  cell?: (item: ListedCut) => VNode;
}

const conditionsOf = ({ run }: ListedCut): Conditions => relevantConditions(run.conditions);

const cutSuffix = ({ run: { brief }, cut }: ListedCut): Words =>
  brief && brief.results.length > 1 ? joined([",", msg`cut ${cut + 1}`]) : "";

export const cutName = (item: ListedCut): Words => joined([item.run.name || item.run.id, cutSuffix(item)], "");

/** The die of a run, which is what tells the runs of one experiment apart. */
function dieLabel({ lands, chamferDeg, rakeDeg }: Conditions): Words | undefined {
  if ((lands ?? chamferDeg ?? rakeDeg) === undefined) return undefined;
  const angles = [chamferDeg, rakeDeg].map((angle) => (angle === undefined ? "–" : msg`${significant(angle)}°`));
  return joined([String(lands ?? "–"), ...angles], ",\u00a0");
}

function figureColumn(key: string, label: Words, of: (figures: Figures) => number | null): ListColumn {
  const value = ({ result }: ListedCut): number | null | undefined => result && of(result);
  const digits = (figure?: number | null): Words =>
    figure && Math.abs(figure) < 1 ? significant(figure, 3) : fixed(figure, key === "kc" ? 0 : 2);
  function note(item: ListedCut): Words | null {
    const { byHand, automatic } = item.result ?? {};
    const before = automatic ? of(automatic) : null;
    return byHand && value(item) !== before ? msg`auto ${digits(before)}` : null;
  }
  function text(item: ListedCut): Words {
    const unit = key === "level" && value(item) != null ? item.result?.unit : null;
    return bounded(withUnit(digits(value(item)), unit), item.result?.isClipped);
  }
  return { key, label, widthPx: 82, numeric: true, value, text, note };
}

export const COLUMNS: ListColumn[] = [
  { key: "name", label: msg`Run`, value: cutName, cell: (item) => <NameCell item={item} /> },
  {
    key: "date",
    label: msg`Started`,
    widthPx: 94,
    value: ({ run }) => run.order,
    text: ({ run }) => localTime(run.startedAt),
  },
  { key: "tool", label: msg`Tool`, widthPx: 92, value: ({ run }) => run.conditions.tool },
  {
    key: "thread",
    label: msg`Cut @@ the thread or the operation`,
    widthPx: 96,
    value: (item) =>
      conditionsOf(item).thread ?? (item.run.conditions.operation && operationFor(item.run.conditions).label),
    note(item) {
      const { blankMm, diameterMm } = conditionsOf(item);
      return blankMm ? msg`blank ${blankMm}` : diameterMm ? msg`Ø ${diameterMm}` : null;
    },
  },
  {
    key: "material",
    label: msg`Material`,
    widthPx: 78,
    value: ({ run }) => run.conditions.material,
    note: ({ run }) => run.conditions.fluid,
  },
  { key: "die", label: msg`Die z, κ_r, γ_p`, widthPx: 92, value: (item) => dieLabel(conditionsOf(item)) },
  { key: "feed", label: msg`Feed, mm/rev`, widthPx: 76, numeric: true, value: (item) => conditionsOf(item).feedMmRev },
  { key: "operator", label: msg`Operator`, widthPx: 78, value: ({ run }) => run.conditions.operator },
  {
    key: "experiment",
    label: msg`Experiment`,
    widthPx: 128,
    value: ({ places }) => placesText(places) || null,
    cell: (item) => <PlaceCell item={item} />,
  },
  figureColumn("cutting", labelWithUnit(msg`M_cut`, "N·m"), (cut) => cut.cuttingTorqueNm),
  figureColumn("total", labelWithUnit(msg`M_total`, "N·m"), (cut) => cut.totalTorqueNm),
  // A die's torque is under its own heading only if it is in N·m. In any other unit it is a level.
  figureColumn("level", msg`Level @@ of a load`, (cut) =>
    (cut.cuttingTorqueNm ?? cut.totalTorqueNm) === null ? (cut.steadyLevel ?? cut.cuttingLevel) : null,
  ),
  figureColumn("kc", labelWithUnit("k_c", "N/mm²"), ({ kc }) => kc),
];

export function textIn({ value, text }: ListColumn, item: ListedCut): string {
  const shown = text?.(item) ?? value(item) ?? "–";
  return say(typeof shown === "number" ? numeral(String(shown)) : shown);
}

function NameCell({ item }: { item: ListedCut }): VNode {
  const { run, cut, marks } = item;
  const remark = run.error ?? run.conditions.notes;
  return (
    <>
      <div class="run-name" title={say(cutName(item))}>
        <a href={cutAddress(run.id, cut)}>
          <span class="clipped">{run.name || run.id}</span>
          {cutSuffix(item)}
        </a>
      </div>
      <div class="marks">
        {/* What does not fit is cut off, and that must not be the word that the run is simulated. */}
        <FlagBadges flags={marks.toSorted((a, b) => Number(b.code === "simulated") - Number(a.code === "simulated"))} />
        {remark && <small title={say(remark)}>{remark}</small>}
      </div>
    </>
  );
}

function PlaceCell({ item: { places } }: { item: ListedCut }): VNode {
  const place = places.find(({ state }) => state === "fills") ?? places.at(0);
  if (!place) return <>–</>;
  return (
    <>
      <div title={say(placesText(places, "\n"))}>
        <a href={`/experiments/${place.experiment}`}>{place.name}</a>
      </div>
      <small>{places.length > 1 ? msg`row ${place.row}, and ${places.length - 1} more` : msg`row ${place.row}`}</small>
    </>
  );
}
