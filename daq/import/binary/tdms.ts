import { readHeading } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { unitsPerSecond } from "../../../analysis/quantities/units.ts";
import type { FileTable } from "../table/file-table.ts";
import type { Book, Sheet } from "../table/sheets.ts";
import { type ArrayColumn, tableOfArrays } from "./array-table.ts";
import { Cursor, checkValueCount, type Damage, damageError } from "./bytes.ts";
import { readSegments, type TdmsObject, TIMESTAMP } from "./tdms-segments.ts";

type Properties = TdmsObject["properties"];

const lengthOf = ({ pieces }: TdmsObject): number => pieces.reduce((sum, { count, chunks }) => sum + count * chunks, 0);

/** `/'Group'/'Channel'`, where a quote in a name is doubled. */
const namesIn = ({ path }: TdmsObject): string[] =>
  Array.from(path.matchAll(/\/'((?:[^']|'')*)'/g), ([, name]) => name.replaceAll("''", "'"));

/** LabVIEW's TDMS: a sheet for each group of channels. */
export function readTdms(bytes: Buffer): Book {
  const { objects, damage } = readSegments(bytes);
  const groups = new Map<string, { channels: TdmsObject[]; owner?: TdmsObject }>();
  for (const object of objects) {
    const [name, channel] = namesIn(object);
    if (name === undefined) continue;
    const group = groups.get(name) ?? { channels: [] };
    groups.set(name, group);
    if (channel === undefined) group.owner = object;
    else if (object.pieces.length > 0) group.channels.push(object);
  }
  const root = objects.find(({ path }) => path === "/");
  const sheets = [...groups].flatMap(([name, { channels, owner }]): Sheet[] => {
    const rows = channels.reduce((most, channel) => Math.max(most, lengthOf(channel)), 0);
    const properties = [...(owner?.properties ?? []), ...(root?.properties ?? [])];
    const table = (): FileTable => {
      checkValueCount(rows * channels.length);
      const warnings = damage ? [damageNotice(damage)] : [];
      const columns = channels.map((channel) => columnOf(channel, new Cursor(bytes).view, warnings));
      const settings = properties.map(([key, value]) => ({
        key,
        values: [typeof value === "number" ? value.toExponential() : value],
      }));
      return tableOfArrays(columns, settings, warnings);
    };
    return rows > 0
      ? [{ name, numberRows: rows, tableRows: rows, read: () => ({ kind: "table", table: table() }) }]
      : [];
  });
  if (sheets.length > 0) return { noun: "group", sheets };
  throw damage
    ? damageError("TDMS", damage)
    : new InputError("This TDMS file has no channel of numbers. Check that the logging was started.");
}

function damageNotice({ message }: Damage): Notice {
  return notice(
    "file-cut-off",
    `This TDMS file is not whole: ${message}. The samples before that were read, and any later ones are lost.`,
  );
}

function columnOf(channel: TdmsObject, view: DataView, warnings: Notice[]): ArrayColumn {
  const { properties, pieces } = channel;
  const name = namesIn(channel)[1];
  const values = new Float64Array(lengthOf(channel));
  let filled = 0;
  for (const { type, littleEndian, at, count, stride, chunks, chunkBytes } of pieces) {
    for (let chunk = 0; chunk < chunks; chunk++) {
      const start = at + chunk * chunkBytes;
      for (let index = 0; index < count; index++)
        values[filled++] = type.at(view, start + index * stride, littleEndian);
    }
  }
  const stated = String(properties.get("unit_string") ?? properties.get("NI_UnitDescription") ?? "").trim();
  const column = {
    name,
    unit: stated || readHeading(name).unit,
    values,
    stepS: stepOf(properties),
    isClock: pieces[0].type === TIMESTAMP,
  };
  const scaling = scalesOf(properties);
  if (scaling.kind === "unknown") {
    const text = `"${name}" is stored raw, with a scale of the kind "${scaling.name}", which is not applied. It was kept as counts: export it from LabVIEW with its scale.`;
    warnings.push(notice("scale-unknown", text));
    return { ...column, unit: "counts" };
  }
  for (const coefficients of scaling.polynomials) {
    for (let row = 0; row < values.length; row++) {
      let sum = 0;
      for (let power = coefficients.length - 1; power >= 0; power--) sum = sum * values[row] + coefficients[power];
      values[row] = sum;
    }
  }
  const isUnscaled = scaling.polynomials.length === 0 && pieces[0].type.isWhole;
  // The unit of a converter's raw data is the one that it would have after its scale.
  const lacksScale =
    isUnscaled && (channel.index?.daqmx !== undefined || properties.get("NI_Scaling_Status") === "unscaled");
  return lacksScale ? { ...column, unit: "counts" } : { ...column, isRaw: isUnscaled };
}

/** LabVIEW writes an increment of 1 for data that has no timing, so that one is not believed. */
function stepOf(properties: Properties): number | undefined {
  const increment = Number(properties.get("wf_increment"));
  const unit = String(properties.get("wf_xunit_string") ?? "");
  const stepS = increment / (unitsPerSecond(unit || "s") ?? Number.NaN);
  return stepS > 1e-15 && stepS < 1e9 && (increment !== 1 || unit) ? stepS : undefined;
}

/** The chain of scales from the stored numbers to the channel's unit, each as a polynomial's coefficients from the constant up. */
function scalesOf(
  properties: Properties,
): { kind: "known"; polynomials: number[][] } | { kind: "unknown"; name: string } {
  const polynomials: number[][] = [];
  const numbers = [...properties.keys()]
    .flatMap((key) => /^NI_Scale\[(\d+)\]_Scale_Type$/.exec(key)?.[1] ?? [])
    .map(Number);
  const count = Number(properties.get("NI_Number_Of_Scales") ?? Math.max(-1, ...numbers.slice(0, 100)) + 1);
  let scale = properties.get("NI_Scaling_Status") === "scaled" ? -1 : count - 1;
  while (numbers.includes(scale)) {
    const name = String(properties.get(`NI_Scale[${scale}]_Scale_Type`));
    const setting = (key: string): number => Number(properties.get(`NI_Scale[${scale}]_${name}_${key}`));
    const size = name === "Polynomial" ? Math.min(setting("Coefficients_Size") || 4, 32) : 0;
    const coefficients =
      name === "Linear"
        ? [setting("Y_Intercept"), setting("Slope")]
        : Array.from({ length: size }, (_, power) => setting(`Coefficients[${power}]`));
    if (coefficients.length === 0 || !coefficients.every(Number.isFinite) || polynomials.length > 16)
      return { kind: "unknown", name };
    polynomials.unshift(coefficients);
    scale = setting("Input_Source");
  }
  return { kind: "known", polynomials };
}
