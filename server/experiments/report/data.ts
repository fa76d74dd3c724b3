import { operationFor } from "../../../analysis/cut/operations/operations.ts";
import {
  type Block,
  type Cell,
  type Fact,
  figure,
  type Section,
  tableBlocks,
} from "../../../analysis/display/blocks.ts";
import { conditionFacts } from "../../../analysis/display/condition-facts.ts";
import { planSections } from "../../../analysis/display/experiment/plan-sections.ts";
import { axisLabel, dataCell } from "../../../analysis/display/experiment/sections/cells.ts";
import { factorVariables } from "../../../analysis/experiment/at-the-bench.ts";
import { makePlan } from "../../../analysis/experiment/plan.ts";
import { variableOf } from "../../../analysis/experiment/variables.ts";
import { counted } from "../../../analysis/quantities/numbers.ts";
import { type ConditionId, type Conditions, quantityWords } from "../../../analysis/quantities/quantity.ts";
import { capitalised, labelWithUnit, listed } from "../../../analysis/quantities/wording.ts";
import { valuesByRow } from "../actual-conditions.ts";
import type { Sheet } from "../read-sheet.ts";
import { isKept, type SheetRow } from "../sheet-rows.ts";

const SIZES: ConditionId[] = ["thread", "blankMm", "areaMm2"];
/** A table of more columns does not fit across A4. */
const MOST_COLUMNS = 10;

/** The blank and the groove are stated even where they follow from the thread, since k_c rests on them. */
function sizesOf(conditions: Conditions): Conditions {
  const sizes = operationFor(conditions).sizes?.(conditions);
  return sizes?.areaMm2 ? { ...sizes, areaMm2: Number(sizes.areaMm2.toPrecision(5)) } : {};
}

const sizesVary = ({ varying, factors }: Sheet): boolean =>
  SIZES.some((id) => varying.includes(id) || factors.some(({ condition }) => condition === id));

/** What the rows were really cut under, which need not be what was planned. */
export function conditionsSection(sheet: Sheet): Section {
  const { common, varying, conditions, factors, rows } = sheet;
  const kept = rows.some(isKept) ? rows.filter(isKept) : rows;
  const sizes = sizesVary(sheet) || !sheet.takesCuts ? {} : sizesOf(common);
  const facts: Fact[] = conditionFacts({ ...sizes, ...common });
  const unlinked =
    sheet.takesCuts && rows.some(({ entry }) => entry?.kind === "run")
      ? factors.filter(({ condition }) => !condition)
      : [];
  const differing = varying
    .filter((id) => !(id in common))
    .map((id) => [quantityWords(id).label, valuesByRow(id, kept)]);
  const texts = [
    sizes.blankMm !== undefined &&
      (common.blankMm ?? common.areaMm2) === undefined &&
      "No blank's diameter was given, so the nominal one is taken.",
    unlinked.length > 0 &&
      `The runs do not record ${listed(unlinked.map(({ name }) => `"${name}"`))}: its levels are the plan's.`,
  ];
  const paragraphs = [texts.filter(Boolean).join(" "), conditions.notes].flatMap((text): Block[] =>
    text ? [{ kind: "paragraph", text }] : [],
  );
  return {
    heading: "Conditions",
    blocks: [
      ...(facts.length > 0 ? [{ kind: "facts", facts } as const] : []),
      ...tableBlocks("What was not the same in all rows", ["Condition", "Values"], differing),
      ...paragraphs,
    ],
  };
}

type DataColumn = [heading: string, cell: (row: SheetRow) => Cell];

export function dataSection(sheet: Sheet): Section {
  const { plan, rows, factors, response, otherResponses } = sheet;
  const isKc = response.measure === "kc";
  const filled = (columns: DataColumn[]): DataColumn[] =>
    columns.filter(([, cell]) => rows.some((row) => cell(row) !== ""));
  const valueCell = (value: number | null | undefined, isTyped: boolean): Cell =>
    value == null ? "" : isTyped ? dataCell(value) : figure(value, value >= 1000 ? 0 : undefined);
  const number: DataColumn = ["Row", ({ row }) => figure(row, 0)];
  const settings = filled([
    number,
    ["Block", ({ block }) => dataCell(block ?? "")],
    ["Point", ({ kind }) => (rows.some((row) => row.kind !== kind) ? (kind ?? "") : "")],
    ...factorVariables(factors, rows).map(
      (factor): DataColumn => [axisLabel(factor), ({ levels }) => dataCell(levels[factor.name])],
    ),
  ]);
  const conditions = filled(conditionColumns(sheet));
  const results: DataColumn[] = [
    ...filled([["M_cut, N·m", ({ cuttingTorqueNm }) => (isKc && cuttingTorqueNm ? figure(cuttingTorqueNm, 2) : "")]]),
    [
      axisLabel(variableOf(response)),
      ({ value, entry }) => valueCell(value, entry?.kind === "typed" && entry.value !== null),
    ],
    ...filled([
      [
        "±",
        ({ kcUncertainty, value }) =>
          isKc && kcUncertainty !== null && value !== null ? figure(kcUncertainty, 0) : "",
      ],
      [
        "Automatic",
        ({ byHand }) => (byHand ? (byHand.automatic === null ? "none" : valueCell(byHand.automatic, false)) : ""),
      ],
    ]),
    ["Value", (row) => capitalised(statusOf(sheet, row))],
  ];
  const others = otherResponses.map(
    (other): DataColumn => [
      axisLabel(variableOf(other)),
      (row) => valueCell(row.otherValues[other.name], row.values?.[other.name] !== undefined),
    ],
  );
  const table = (caption: string, columns: DataColumn[]): Block => ({
    kind: "table",
    caption,
    columns: columns.map(([heading]) => heading),
    rows: rows.map((row) => columns.map(([, cell]) => cell(row))),
  });
  const caption = `The ${counted(rows.length, "row")}${plan ? ", in the planned order" : ""}`;
  const whole = [...settings, ...conditions, ...results.slice(0, -1), ...others, ...results.slice(-1)];
  const apart = (title: string, columns: DataColumn[]): Block[] =>
    columns.length > 0 ? [table(title, [number, ...columns])] : [];
  const tables =
    whole.length <= MOST_COLUMNS
      ? [table(caption, whole)]
      : [
          table(caption, [...settings, ...results]),
          ...apart("Each row's own conditions", conditions),
          ...apart("Further responses", others),
        ];
  const planned = plan && makePlan(plan);
  const added = planned && rows.length - planned.runs.length;
  const changed = `The plan above is the one first made. Added later: ${counted(added ?? 0, "row")}.`;
  return {
    heading: "Plan and data",
    blocks: [
      ...(planned ? planSections(planned)[0].blocks : []),
      ...(added ? [{ kind: "paragraph", text: changed } as const] : []),
      ...tables,
    ],
  };
}

/** Those that differ between rows, and each cut's blank in any case. */
function conditionColumns(sheet: Sheet): DataColumn[] {
  const { varying, factors, rows } = sheet;
  const hasBlanks =
    !factors.some(({ condition }) => condition === "blankMm") &&
    rows.some(({ entry, actual }) => entry?.kind === "run" && operationFor(actual).sizes && actual.thread);
  const ids = hasBlanks ? [...new Set<ConditionId>([...varying, "blankMm"])] : varying;
  return ids.map((id): DataColumn => {
    const { label, unit } = quantityWords(id);
    const unstated = (row: SheetRow): Cell =>
      id === "blankMm" && row.entry && !row.fault && row.actual.areaMm2 === undefined ? "nominal" : "";
    return [
      labelWithUnit(id === "blankMm" ? "Blank" : label, unit),
      (row) => (row.actual[id] === undefined ? unstated(row) : dataCell(row.actual[id])),
    ];
  });
}

function statusOf({ published }: Sheet, { entry, exclusion, fault, simulated, doubts, byHand }: SheetRow): string {
  if (exclusion) return "excluded";
  if (!entry || fault) return fault ? "unreadable" : "open";
  const source = simulated ? "simulated" : published ? "published" : entry.kind === "run" ? "measured" : "typed";
  return [source, byHand && "read by hand", doubts.length > 0 && "doubtful"].filter(Boolean).join(", ");
}
