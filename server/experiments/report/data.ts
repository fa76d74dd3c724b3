import { operationFor } from "../../../analysis/cut/operations/operations.ts";
import { cutSectionOf } from "../../../analysis/die/groove.ts";
import { parseThread } from "../../../analysis/die/thread.ts";
import {
  asBlocks,
  type Block,
  type Cell,
  type Fact,
  figure,
  type ItemColumn,
  itemTable,
  type Section,
  sectionOf,
  tableBlocks,
} from "../../../analysis/display/blocks.ts";
import { conditionFacts } from "../../../analysis/display/condition-facts.ts";
import { planSections } from "../../../analysis/display/experiment/plan-sections.ts";
import { axisLabel, dataCell, levelColumn } from "../../../analysis/display/experiment/sections/cells.ts";
import type { Fit } from "../../../analysis/experiment/fit/fit-result.ts";
import { variableOf } from "../../../analysis/experiment/model/variables.ts";
import { factorVariables } from "../../../analysis/experiment/plan/at-the-bench.ts";
import { makePlan } from "../../../analysis/experiment/plan/plan.ts";
import { POINT_NAMES } from "../../../analysis/experiment/plan/plan-options.ts";
import { SECTION_CONDITIONS } from "../../../analysis/experiment/table/choose-response.ts";
import {
  CONDITION_IDS,
  type ConditionId,
  type Conditions,
  choiceName,
  quantity,
  quantityWords,
} from "../../../analysis/quantities/quantity.ts";
import { columnHolding } from "../../../analysis/quantities/row-conditions.ts";
import { type Table, textAt } from "../../../analysis/quantities/table.ts";
import { labelWithUnit } from "../../../analysis/quantities/wording.ts";
import { capitalised, counted, joined, listed, msg, numeral, type Words } from "../../../analysis/wording/message.ts";
import { english } from "../../../analysis/wording/word.ts";
import { valuesByRow } from "../actual-conditions.ts";
import type { Sheet } from "../read-sheet.ts";
import { isKept, type SheetRow } from "../sheet-rows.ts";

/** A table of more columns does not fit across A4. */
const MOST_COLUMNS = 10;

/** The blank and the groove are stated even where they follow from the thread, since k_c rests on them. */
function sizesOf(conditions: Conditions): Conditions {
  const sizes = operationFor(conditions).sizes?.(conditions);
  return sizes?.areaMm2 ? { ...sizes, areaMm2: Number(sizes.areaMm2.toPrecision(5)) } : {};
}

const sizesVary = ({ varying, factors }: Sheet): boolean =>
  SECTION_CONDITIONS.some((id) => varying.includes(id) || factors.some(({ condition }) => condition === id));

/** What the rows were really cut under, which need not be what was planned. */
export function conditionsSection(sheet: Sheet): Section {
  const { common, varying, conditions, factors, rows } = sheet;
  const kept = rows.some(isKept) ? rows.filter(isKept) : rows;
  const sizes = sizesVary(sheet) || !sheet.takesCuts ? {} : sizesOf(common);
  const hasRuns = sheet.takesCuts && rows.some(({ entry }) => entry?.kind === "run");
  const unlinked = factors.filter(({ condition }) => hasRuns && !condition);
  const differing = varying
    .filter((id) => !(id in common))
    .map((id) => [quantityWords(id).label, valuesByRow(id, kept)]);
  const remarks = joined([
    sizes.blankMm !== undefined &&
      (common.blankMm ?? common.areaMm2) === undefined &&
      msg`No blank's diameter was given, so the nominal one is taken.`,
    unlinked.length > 0 &&
      msg`The runs do not record ${listed(unlinked.map(({ name }) => `"${name}"`))}: its levels are the plan's.`,
  ]);
  return sectionOf(
    msg`Conditions`,
    conditionFacts({ ...sizes, ...common }),
    tableBlocks(msg`What was not the same in all rows`, [msg`Condition`, msg`Values`], differing),
    remarks,
    conditions.notes,
  );
}

type DataColumn = ItemColumn<SheetRow>;

export function sheetRowsSection(sheet: Sheet): Section {
  const { plan, rows, factors, response, otherResponses } = sheet;
  const isKc = response.measure === "kc";
  const filled = (...columns: DataColumn[]): DataColumn[] =>
    columns.filter(([, cell]) => rows.some((row, place) => cell(row, place) !== ""));
  const valueCell = (value: number | null | undefined, isTyped: boolean): Cell =>
    value == null ? "" : isTyped ? dataCell(value) : figure(value, value >= 1000 ? 0 : undefined);
  const number: DataColumn = [msg`Row`, ({ row }) => figure(row, 0)];
  const settings = filled(
    number,
    [msg`Block`, ({ block }) => dataCell(block ?? "")],
    [msg`Point`, ({ kind }) => (kind && rows.some((row) => row.kind !== kind) ? POINT_NAMES[kind] : "")],
    ...factorVariables(factors, rows).map(levelColumn),
  );
  const conditions = filled(...sheet.varying.map(varyingColumn));
  const uncertainty = ({ kcUncertainty, value }: SheetRow): Cell =>
    isKc && kcUncertainty !== null && value !== null ? figure(kcUncertainty, 0) : "";
  const automatic = ({ byHand }: SheetRow): Cell => (byHand ? valueCell(byHand.automatic, false) || msg`none` : "");
  const value = ({ value, entry }: SheetRow): Cell => valueCell(value, entry?.kind === "typed" && entry.value !== null);
  const results: DataColumn[] = [
    ...filled([msg`M_cut, N·m`, ({ cuttingTorqueNm }) => (isKc && cuttingTorqueNm ? figure(cuttingTorqueNm, 2) : "")]),
    [axisLabel(variableOf(response)), value],
    ...filled([msg`Standard uncertainty`, uncertainty], [msg`Automatic @@ value`, automatic]),
  ];
  const statuses = new Set(rows.map((row) => english(valueStatus(sheet, row))));
  const status: DataColumn[] = statuses.size > 1 ? [[msg`Value`, (row) => capitalised(valueStatus(sheet, row))]] : [];
  const others = otherResponses.map(
    (other): DataColumn => [
      axisLabel(variableOf(other)),
      (row) => valueCell(row.otherValues[other.name], row.values?.[other.name] !== undefined),
    ],
  );
  const { length } = rows;
  const caption = plan ? msg`The ${counted(length, "row")}, in the planned order` : msg`The ${counted(length, "row")}`;
  const whole = [...settings, ...conditions, ...results, ...others, ...status];
  const apart = (title: Words, columns: DataColumn[]): Block[] =>
    columns.length > 0 ? itemTable(title, rows, [number, ...columns]) : [];
  const tables =
    whole.length <= MOST_COLUMNS
      ? itemTable(caption, rows, whole)
      : [
          ...itemTable(caption, rows, [...settings, ...results, ...status]),
          ...apart(msg`Each row's own conditions`, conditions),
          ...apart(msg`Further responses`, others),
        ];
  const hasUncertainty = isKc && rows.some(({ kcUncertainty }) => kcUncertainty !== null);
  const shared = msg`The uncertainty includes errors that all rows share, such as a wrong scale. Those move every value alike, and are not in the fit's tests and intervals, which rest on the scatter between cuts.`;
  return sectionOf(msg`Data`, tables, hasUncertainty && shared);
}

export function planSection({ plan, rows }: Sheet): Section {
  const planned = plan && makePlan(plan);
  if (!planned) return sectionOf(msg`Plan`);
  const [summary] = planSections(planned);
  const added = rows.length - planned.runs.length;
  const later = msg`That is the plan as it was first made. Added later: ${counted(added, "row")}.`;
  return { ...summary, blocks: asBlocks(summary.blocks, added > 0 && later) };
}

function varyingColumn(id: ConditionId): DataColumn {
  const { label, unit } = quantityWords(id);
  const cell = ({ entry, fault, actual }: SheetRow): Cell => {
    const value = actual[id];
    if (value !== undefined) return typeof value === "number" ? dataCell(value) : choiceName(id, value);
    return id === "blankMm" && entry && !fault && actual.areaMm2 === undefined ? msg`nominal @@ diameter` : "";
  };
  return [labelWithUnit(id === "blankMm" ? msg`Blank` : label, unit), cell];
}

function valueStatus({ published }: Sheet, { entry, exclusion, fault, simulated, doubts, byHand }: SheetRow): Words {
  if (exclusion) return msg`excluded @@ a value`;
  if (!entry || fault) return fault ? msg`unreadable @@ a value` : msg`open @@ a value`;
  const got = entry.kind === "run" ? msg`measured @@ a value` : msg`typed @@ a value`;
  const source = simulated ? msg`simulated @@ a value` : published ? msg`published @@ a value` : got;
  return joined([source, byHand && msg`read by hand`, doubts.length > 0 && msg`doubtful @@ a value`], ", ");
}

/** Of a file. What the rows themselves state comes before what was given for all. */
export function tableConditionsSection(table: Table, given: Conditions, { rows, factors }: Fit): Section {
  const own = new Map(CONDITION_IDS.map((id) => [id, columnHolding(table, id)]));
  const thread = given.thread && parseThread(given.thread).name;
  const sizes = SECTION_CONDITIONS.some((id) => own.get(id)) ? null : cutSectionOf(given);
  const shared: Conditions = { ...given, thread, ...sizes };
  const facts = CONDITION_IDS.flatMap((id): Fact[] => {
    const column = own.get(id);
    if (!column) return conditionFacts({ [id]: shared[id] });
    if (id === "notes" || factors.some(({ name }) => name === column.name)) return [];
    const texts = [...new Set(rows.map(({ index }) => textAt(column, index)).filter(Boolean))];
    const cells = texts.map((text) => (quantity(id).letters ? text : numeral(text)));
    const { label, unit } = quantityWords(id);
    return [{ label, cell: listed(cells, 8), unit: column.unit ?? unit }];
  });
  return sectionOf(msg`Conditions`, facts);
}
