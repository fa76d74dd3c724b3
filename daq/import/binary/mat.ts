import { mayBeTorque, timeRank, torqueRank } from "../../../analysis/quantities/channels.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import type { Setting } from "../../../analysis/quantities/table.ts";
import { msg } from "../../../analysis/wording/message.ts";
import { english } from "../../../analysis/wording/word.ts";
import type { Book, Worksheet } from "../table/sheets.ts";
import { type ArrayColumn, checkValueCount, tableOfArrays, typedSetting } from "./bytes.ts";
import { type MatValue, type MatVariable, readVariables } from "./mat-values.ts";

const MAX_COLUMNS = 2 ** 14;
const MOST_SETTINGS = 2000;

type Matrix = Extract<MatValue, { kind: "numbers" }>;

/** The variables of a file or of one struct, which may lie within another. */
interface Scope {
  path: string;
  variables: MatVariable[];
  outer?: Scope;
}

/** MATLAB's MAT: each matrix is a sheet, and so are the vectors of one length that lie side by side. */
export function readMat(bytes: Buffer): Book {
  const variables = readVariables(bytes);
  const sheets = sheetsIn({ path: "", variables });
  if (sheets.length > 0) return { noun: msg`variable @@ of a MAT file`, sheets };
  const [name, unread] = variables.find(([, { kind }]) => kind === "other") ?? [""];
  const cause =
    unread?.kind === "other"
      ? msg`It has no vector or matrix of real numbers: "${name}" is ${unread.what}.`
      : msg`It has no vector or matrix of real numbers.`;
  throw new InputError(msg`${cause} In MATLAB, save the columns as plain vectors, or export them with writetable.`);
}

const longerSide = ({ rows, columns }: Matrix): number => Math.max(rows, columns);
const shorterSide = ({ rows, columns }: Matrix): number => Math.min(rows, columns);
const pathIn = ({ path }: Scope, name: string): string => (path && /^\w/.test(name) ? `${path}.${name}` : path + name);
const isTimeVariable = ([name]: MatVariable): boolean => name === "tout" || timeRank(readHeading(name), () => true) > 2;

function sheetsIn(scope: Scope): Worksheet[] {
  const vectors = new Map<number, MatVariable[]>();
  const sheets: Worksheet[] = [];
  const inner = scope.variables.flatMap(([name, value]) =>
    value.kind === "struct" ? sheetsIn({ path: pathIn(scope, name), variables: value.fields, outer: scope }) : [],
  );
  for (const [name, value] of scope.variables) {
    if (value.kind !== "numbers" || shorterSide(value) === 0 || longerSide(value) === 1) continue;
    const [length, width] = [longerSide(value), shorterSide(value)];
    if (width > 1) sheets.push(sheetOf(pathIn(scope, name), scope, length, width, () => matrixColumns(value, scope)));
    else if (!vectors.get(length)?.push([name, value])) vectors.set(length, [[name, value]]);
  }
  for (const [length, group] of vectors) {
    // A lone time belongs to the matrix or the struct beside it.
    if (group.every(isTimeVariable) && sheets.length + inner.length > 0) continue;
    const members = group.map(([name]) => pathIn(scope, name));
    const name =
      scope.path && vectors.size === 1
        ? scope.path
        : members.slice(0, 4).join(", ") + (members.length > 4 ? ", …" : "");
    const columns = (): ArrayColumn[] => scope.variables.flatMap((variable) => vectorColumn(variable, length, scope));
    sheets.push({ ...sheetOf(name, scope, length, group.length, columns), members });
  }
  return [...sheets, ...inner];
}

function sheetOf(name: string, scope: Scope, rows: number, width: number, columns: () => ArrayColumn[]): Worksheet {
  const read: Worksheet["read"] = () => {
    checkValueCount(rows * width);
    if (width > MAX_COLUMNS)
      throw new InputError(msg`"${name}" is past the limit of ${MAX_COLUMNS} columns. Save fewer.`);
    const own = columns();
    const hasTime = own.some((column) => timeRank(column, () => true) > 2);
    // A matrix called "volts" or "torque_Ncm" says so of its readings.
    const last = readHeading(name.slice(name.lastIndexOf(".") + 1));
    const unit = own[0].name ? null : (last.unit ?? (mayBeTorque(last) ? null : last.name));
    const settings = [...settingsAmong(scope), ...(unit ? [{ key: "unit", values: [unit] }] : [])];
    return tableOfArrays([...own, ...(hasTime ? [] : timeBeside(scope, rows))], settings, []);
  };
  return { name, numberRows: rows, tableRows: width > 1 ? rows : 0, read };
}

/** A vector that is named as the time, in this struct or one around it. */
function timeBeside(scope: Scope | undefined, rows: number): ArrayColumn[] {
  if (!scope) return [];
  const [time] = scope.variables.filter(isTimeVariable).flatMap((variable) => vectorColumn(variable, rows, scope));
  return time ? [time] : timeBeside(scope.outer, rows);
}

function vectorColumn([name, value]: MatVariable, length: number, scope: Scope): ArrayColumn[] {
  const ofTexts = (texts: string[]): ArrayColumn[] => [
    { name, unit: null, values: new Float64Array(length).fill(Number.NaN), texts },
  ];
  if (value.kind === "texts" && value.texts.length === length) return ofTexts(value.texts);
  // A torque that cannot be read is reported, and no other vector is taken in its place.
  if (value.kind === "other" && torqueRank(readHeading(name)) > 1) return ofTexts([english(value.what)]);
  if (value.kind !== "numbers" || shorterSide(value) !== 1 || longerSide(value) !== length) return [];
  // catman describes "Channel_1_Data" in the struct "Channel_1_Header".
  const headerName = name.replace(/data$/i, "Header");
  const header = headerName === name ? undefined : scope.variables.find(([other]) => other === headerName)?.[1];
  const stated = (key: RegExp): string | undefined =>
    header?.kind === "struct" ? textsNamed(header.fields, key, 1)?.[0] : undefined;
  const heading = readHeading(stated(/name$/i) || (name === "tout" ? "time" : name));
  return [{ ...heading, unit: stated(/^units?$/i) || heading.unit, values: value.values(), isRaw: value.isWhole }];
}

function textsNamed(variables: MatVariable[], key: RegExp, count: number): string[] | undefined {
  const lists = variables.flatMap(([name, value]) => (value.kind === "texts" && key.test(name) ? [value.texts] : []));
  return lists.find((texts) => texts.length === count);
}

/** The samples run along a matrix's longer side. Lists of texts beside it may give the names and the units. */
function matrixColumns(matrix: Matrix, { variables }: Scope): ArrayColumn[] {
  const [length, width, all] = [longerSide(matrix), shorterSide(matrix), matrix.values()];
  const names = textsNamed(variables, /name|head|label|col|chan|title/i, width);
  const units = textsNamed(variables, /unit/i, width);
  return Array.from({ length: width }, (_, place) => {
    const heading = readHeading(names?.[place] ?? "");
    const values =
      matrix.rows === length
        ? all.subarray(place * length, (place + 1) * length)
        : new Float64Array(length).map((_, row) => all[row * width + place]);
    return { ...heading, unit: units?.[place] || heading.unit, values, isRaw: matrix.isWhole };
  });
}

/** Single numbers and texts, such as `fs` and `unit`: of this struct, of those around it, and of structs that hold no samples. */
function settingsAmong(scope: Scope | undefined): Setting[] {
  if (!scope) return [];
  const holdsSamples = ([, value]: MatVariable): boolean =>
    value.kind === "struct" || (value.kind === "numbers" && longerSide(value) > 1);
  const described = scope.variables.flatMap(([name, value]) =>
    value.kind === "struct" && !value.fields.some(holdsSamples) && !/\d_header$/i.test(name) ? value.fields : [],
  );
  const own = [...scope.variables, ...described].slice(0, MOST_SETTINGS).flatMap(([key, value]): Setting[] => {
    if (value.kind === "texts" && value.texts.length === 1) return [{ key, values: value.texts }];
    const isSingle = value.kind === "numbers" && value.rows * value.columns === 1;
    return isSingle ? [typedSetting(key, value.values()[0])] : [];
  });
  return [...own, ...settingsAmong(scope.outer)];
}
