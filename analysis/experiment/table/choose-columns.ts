import { columnQuantity, nameWithoutUnit } from "../../quantities/headings.ts";
import { refuseAt } from "../../quantities/input-error.ts";
import { type Notice, noticesOf } from "../../quantities/notice.ts";
import { isCondition, measureKey } from "../../quantities/quantity.ts";
import { columnHolding, inOwnUnit } from "../../quantities/row-conditions.ts";
import {
  type Column,
  cellsOf,
  columnNamed,
  columnOf,
  findColumn,
  holdsNumbers,
  listColumns,
  type Table,
} from "../../quantities/table.ts";
import { unitText } from "../../quantities/wording.ts";
import { msg, type Words } from "../../wording/message.ts";
import { isNeverAFactor } from "../model/variables.ts";
import { type AskedTerm, columnsInTerms, readTerms } from "./asked-terms.ts";
import { type LikelyFactors, likelyFactors, varyingConditions, wholePlots } from "./choose-factors.ts";
import { likelyResponse, namesResult, responseColumn } from "./choose-response.ts";
import {
  countsRows,
  determine,
  hasLevels,
  holdsLabels,
  holdsStatistic,
  levelCount,
  namesThings,
  stemOf,
} from "./column-shape.ts";
import type { FitOptions } from "./fit-options.ts";
import { holdsStartTimes } from "./order.ts";
import { type Reference, referenceNamed } from "./reference.ts";

export interface ChosenColumns {
  response: Column;
  /** Whether the response was computed from the torques. */
  isDerived: boolean;
  factors: Column[];
  /** The factors whose values are names, though they may be numbers. */
  categories: Column[];
  block: Column | undefined;
  cut: Column | undefined;
  runNumber: Column | undefined;
  /** Those that may give the order of cutting, the most trusted first. */
  orders: Column[];
  reference: Reference | undefined;
  terms: AskedTerm[] | undefined;
  /** Says what was chosen and why. */
  notes: Words[];
  /** The notes on the columns that looked like factors, and are none. */
  passedOver: Words[];
  warnings: Notice[];
}

export function chooseColumns(table: Table, options: FitOptions): ChosenColumns {
  const columnsOf = (field: "factors" | "categories"): Column[] =>
    (options[field] ?? []).map((name) => columnNamed(table, name, field));
  const block = options.block ? columnNamed(table, options.block, "block") : columnHolding(table, "block");
  const cut = options.cutColumn === undefined ? undefined : findColumn(table, options.cutColumn);
  const [named, marked] = [columnsOf("factors"), columnsOf("categories")];
  const taken = [...named, ...marked, ...columnsInTerms(table, options.terms ?? [])];
  const asked = options.response || options.responses?.[0];
  const found = asked ? responseColumn(table, asked, options) : likelyResponse(table, options, [block, cut, ...taken]);
  const { column: source, used = [] } = found;
  const role = columnQuantity(source);
  const converted = role && measureKey(role) ? inOwnUnit(role, source) : source;
  // A sensor's direction must not make the larger load the lower one.
  const signs = options.bySize?.includes(source.name) ? source.values.map(Math.sign) : null;
  const isBackwards = signs?.includes(-1) && !signs.includes(1);
  const response = isBackwards ? { ...converted, values: converted.values.map(Math.abs) } : converted;
  const responses = [source, ...(options.responses ?? []).map((name) => responseColumn(table, name, options).column)];

  const candidates = table.columns
    .filter((column) => ![...responses, block, cut].includes(column) && !holdsStartTimes(column))
    .filter((column) => !isNeverAFactor(columnQuantity(column)) && columnQuantity(column) !== "areaMm2");
  // Minitab's RunOrder comes after its StdOrder, and is the order of the cuts.
  const runNumber =
    table.columns.find((column) => /^run/i.test(column.name) && columnQuantity(column) === "runNumber") ??
    columnHolding(table, "runNumber");
  const siblings = siblingsOf(response, candidates).filter((column) => !taken.includes(column));
  const free = candidates.filter((column) => !siblings.includes(column));
  const likelyAmong = (columns: Column[]): LikelyFactors =>
    named.length > 0
      ? { factors: named, explained: [], notes: [], warnings: [] }
      : likelyFactors(columns, runNumber !== undefined, options.power || namesResult(response));
  const first = likelyAmong(free);
  const terms = options.terms?.length ? readTerms(table, options.terms, first.factors) : undefined;
  const reference =
    options.reference === undefined
      ? undefined
      : referenceNamed(options.reference, [...new Set([...first.factors, ...marked])], free);
  const compared = reference ? [reference.column] : [];
  // What only follows the compared factor, as a die's lands follow the die, is a part of what is compared.
  const followers = reference ? free.filter((column) => determine(compared, column)) : [];
  const likely = reference
    ? likelyAmong(free.filter((column) => !followers.includes(column) && hasLevels(column)))
    : first;
  const needed = [...marked, ...compared, ...(terms ?? []).flat().filter((column) => column !== "curvature")];
  // A factor outside the terms still tells which rows are true repeats, but must not cost a row.
  const isWhole = (column: Column): boolean =>
    holdsLabels(column) ? cellsOf(column).every(Boolean) : !column.values.some(Number.isNaN);
  const factors =
    named.length > 0
      ? [...new Set([...named, ...needed])]
      : table.columns.filter(
          (column) => needed.includes(column) || (likely.factors.includes(column) && (!terms || isWhole(column))),
        );
  refuseClashes(table, factors, responses, block);
  const numbered = factors.filter(
    (column) => !marked.includes(column) && namesThings(column) && !holdsLabels(column) && levelCount(column) > 2,
  );

  const isMentioned = (column: Column): boolean =>
    [factors, siblings, used, likely.explained, followers].some((columns: Column[]) => columns.includes(column));
  const rivals = (found.rivals ?? []).filter((column) => !isMentioned(column));
  const unused = (named.length > 0 || terms ? [] : free).filter(
    (column) =>
      !isMentioned(column) &&
      !rivals.includes(column) &&
      ![holdsLabels, namesThings, countsRows, holdsStatistic, namesResult].some((test) => test(column)) &&
      !isCondition(columnQuantity(column)) &&
      levelCount(column) > 1,
  );
  const emptyKc = table.columns.find((column) => columnQuantity(column) === "kc" && levelCount(column) === 0);
  const family = table.columns.filter((column) => siblings.includes(column) || (column === response && stemOf(column)));
  // k_c allows for each row's blank and area, but not for the chip of another thread.
  const allowedFor = used.filter((each) => columnQuantity(each) !== "thread");
  const own = [...factors, ...responses, block, ...likely.explained, ...allowedFor];
  const doubts = noticesOf({
    "by-size": isBackwards && msg`"${response.name}" is negative in every cut, so it is fitted by its size.`,
    "kc-empty":
      emptyKc &&
      !asked &&
      role !== "kc" &&
      msg`The column "${emptyKc.name}" is empty, so "${response.name}" is fitted in its place.`,
    "replicates-unfitted":
      siblings.length > 0 &&
      !asked &&
      msg`Only "${response.name}" is fitted. If ${listColumns(family)} are replicates, give "${family.map(({ name }) => name).join(",")}" as the response.`,
    "response-unclear":
      rivals.length > 0 &&
      msg`Only "${response.name}" is fitted, though the table has other measurements: ${listColumns(rivals)}. If you meant another, or several, name them.`,
    "too-many-levels": unused.map(
      (column) =>
        msg`"${column.name}" is not used: it has ${levelCount(column)} different values, too many for a factor's levels. If it is a factor, name the factors.`,
    ),
    "condition-varies": varyingConditions(table, own, factors, reference?.column),
    "whole-plots": wholePlots(table, factors, block),
  });
  const notes = [
    (options.responses?.length ?? 0) > 1
      ? msg`The responses are ${listColumns(responses.slice(1))}.`
      : msg`The response is "${response.name}".`,
    ...(found.notes ?? []),
    converted !== source &&
      msg`"${source.name}" was converted from ${unitText(source.unit ?? "")} to ${unitText(response.unit ?? "")}.`,
    factors.length > 1 ? msg`The factors are ${listColumns(factors)}.` : msg`The factor is ${listColumns(factors)}.`,
    numbered.length > 0 &&
      msg`Going by the heading, the numbers in ${listColumns(numbered)} are names, and no amounts.`,
    block && levelCount(block) > 1 && msg`The blocks are in "${block.name}".`,
    cut && msg`A cut's value is the average of the rows that share its "${cut.name}".`,
    ...likely.notes,
    ...(options.notes ?? []),
  ];
  const starts = options.cuts?.map(({ order }) => order);
  return {
    response,
    isDerived: !table.columns.includes(source),
    factors,
    categories: [...marked, ...numbered, ...compared],
    block: block && levelCount(block) > 1 ? block : undefined,
    cut,
    runNumber,
    orders: [starts ? columnOf("start", starts) : [], table.columns.filter(holdsStartTimes), runNumber ?? []].flat(),
    reference,
    terms,
    notes: notes.flatMap((note) => note || []),
    passedOver: likely.notes,
    warnings: [...(found.warnings ?? []), ...likely.warnings, ...doubts],
  };
}

function refuseClashes(table: Table, factors: Column[], responses: Column[], block: Column | undefined): void {
  if (factors.length === 0) {
    const text = msg`No column has the few, repeated levels of a factor. Name the factors or the terms; the columns are ${listColumns(table.columns)}. If each column is one level, such as a fluid, put the levels in one column and the values in another.`;
    refuseAt("factors", text);
  }
  const twice =
    [...factors, ...responses].find((column) => column === block) ??
    factors.find((column) => responses.includes(column));
  const reserved = factors.find(({ name }) => name === "intercept" || name === "curvature");
  if (twice) {
    const text = msg`"${twice.name}" can be only one of the response, a factor and the block. Choose other columns.`;
    refuseAt(factors.includes(twice) ? "factors" : "block", text);
  }
  if (reserved) {
    const text = msg`A factor cannot be called "${reserved.name}", which is the name of a term. Rename the column.`;
    refuseAt("factors", text);
  }
}

/** The columns y1 and y2 beside a response y3 or y_mean, which are measurements too. Not where all are V1, V2, V3. */
export function siblingsOf(response: Column, columns: Column[]): Column[] {
  const stem = stemOf(response) ?? nameWithoutUnit(response).replace(/[\s_.]?(mean|avg|average|ср)\.?$/i, "");
  const siblings = columns.filter((column) => stemOf(column) === stem && holdsNumbers(column));
  return siblings.length < columns.length && siblings.length >= (stemOf(response) ? 1 : 2) ? siblings : [];
}
