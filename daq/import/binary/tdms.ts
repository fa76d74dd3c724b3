import { groupedBy } from "../../../analysis/quantities/grouped.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { unitsPerSecond } from "../../../analysis/quantities/units.ts";
import { interpolate } from "../../../analysis/signal/trace.ts";
import { msg } from "../../../analysis/wording/message.ts";
import type { EvenStretch, FileTable, Purpose } from "../table/file-table.ts";
import type { Book, Worksheet } from "../table/sheets.ts";
import { type ArrayColumn, Cursor, checkValueCount, tableOfArrays, typedSetting } from "./bytes.ts";
import { type Properties, readSegments, SECONDS_1904_TO_1970, type TdmsObject, TIMESTAMP } from "./tdms-segments.ts";

/** `/'Group'/'Channel'`, where a quote in a name is doubled. */
const namesInPath = ({ path }: TdmsObject): string[] =>
  Array.from(path.matchAll(/\/'((?:[^']|'')*)'/g), ([, name]) => name.replaceAll("''", "'"));

/** LabVIEW's TDMS: a sheet for each group of channels. */
export function readTdms(bytes: Buffer, _: Purpose, encoding?: string): Book {
  const { objects, damage } = readSegments(bytes, encoding);
  const grouped = objects.filter((object) => namesInPath(object).length > 0);
  const root = objects.filter(({ path }) => path === "/");
  const sheets = groupedBy(grouped, (object) => namesInPath(object)[0]).flatMap((members): Worksheet[] => {
    const channels = members.filter((object) => object.length > 0 && namesInPath(object).length > 1);
    const above = [...members.filter((object) => namesInPath(object).length === 1), ...root].map(
      (each) => each.properties,
    );
    const rows = channels.reduce((most, { length }) => Math.max(most, length), 0);
    const read = (): FileTable => {
      checkValueCount(rows * channels.length);
      const outcome = msg`The samples that could still be found were read, and the others are lost.`;
      const warnings = damage ? [notice("file-cut-off", msg`${outcome} ${damage.text}`)] : [];
      const columns = channelTimes(channels).map((stretches, place) => ({
        ...channelColumn(channels[place], above, new Cursor(bytes).view, warnings),
        stretches,
      }));
      // NI's scales have been applied, and must not be taken for one that is still to be.
      const properties = above.flatMap((each) => [...each]).filter(([key]) => !/^NI_(Number_Of_)?Scal/.test(key));
      const settings = properties.map(([key, value]) => typedSetting(key, value));
      return tableOfArrays(columns, settings, warnings);
    };
    return rows > 0 ? [{ name: namesInPath(members[0])[0], numberRows: rows, tableRows: rows, read }] : [];
  });
  if (sheets.length > 0) return { noun: msg`group @@ of a TDMS file`, sheets };
  throw damage ?? new InputError(msg`This TDMS file has no channel of numbers. Check that the logging was started.`);
}

function channelValues({ pieces, length }: TdmsObject, view: DataView): Float64Array {
  const values = new Float64Array(length);
  let filled = 0;
  for (const { type, littleEndian, at, count, stride, chunks, chunkBytes } of pieces) {
    for (let chunk = 0, start = at; chunk < chunks; chunk++, start += chunkBytes)
      for (let index = 0; index < count; index++)
        values[filled++] = type.at(view, start + index * stride, littleEndian);
  }
  return values;
}

/** `above` are the properties of the channel's group and file. */
function channelColumn(channel: TdmsObject, above: Properties[], view: DataView, warnings: Notice[]): ArrayColumn {
  const { properties, pieces } = channel;
  const name = namesInPath(channel)[1];
  const values = channelValues(channel, view);
  const stated = String(properties.get("unit_string") ?? properties.get("NI_UnitDescription") ?? "").trim();
  const column = { name, unit: stated || readHeading(name).unit, values };
  if (pieces[0].type === TIMESTAMP) return { ...column, isClock: true };
  const scaling = scalingOf([properties, ...above]);
  if (scaling.kind === "unknown") {
    const text = msg`"${name}" is stored raw, with a scale of the kind "${scaling.name}", which is not applied. It was kept as counts: export it from LabVIEW with its scale.`;
    warnings.push(notice("scale-unknown", text));
    return { ...column, unit: "counts" };
  }
  for (const scale of scaling.scales) for (let row = 0; row < values.length; row++) values[row] = scale(values[row]);
  const isUnscaled = scaling.scales.length === 0 && pieces[0].type.isWhole;
  // The unit of a converter's raw data is the one that it would have after its scale.
  const lacksScale =
    isUnscaled && (channel.index?.daqmx !== undefined || properties.get("NI_Scaling_Status") === "unscaled");
  return lacksScale ? { ...column, unit: "counts" } : { ...column, isRaw: isUnscaled };
}

/** A program that stamps each write by the computer's clock is off by up to a tick of it, and that is no pause. */
const CLOCK_TICK_S = 0.02;

/** When each of a group's channels took its samples. Undefined for one that has no timing. */
function channelTimes(channels: TdmsObject[]): (EvenStretch[] | undefined)[] {
  const dates = channels.flatMap(({ timings }) => timings.flatMap(({ properties }) => dateOf(properties) ?? []));
  const originS = dates[0] ?? 0;
  return channels.map(({ timings }) => {
    const firstRateHz = timings.map(({ properties }) => rateOf(properties)).find(Boolean);
    if (!firstRateHz) return undefined;
    const stretches: EvenStretch[] = [];
    for (const { fromRow, properties } of timings) {
      const last = stretches.at(-1);
      const rateHz = rateOf(properties) ?? last?.rateHz ?? firstRateHz;
      const offsetS = Number(properties.get("wf_start_offset")) / perSecond(properties);
      const statedS = (dateOf(properties) ?? originS) - originS + (Number.isFinite(offsetS) ? offsetS : 0);
      const dueS = last ? last.startS + (fromRow - last.fromRow) / last.rateHz : -Infinity;
      // A start that lies behind us is the first one repeated, or a clock that was set back: the samples follow on.
      const isLater = statedS > dueS + Math.max(CLOCK_TICK_S, 0.5 / rateHz);
      if (isLater || rateHz !== last?.rateHz) stretches.push({ fromRow, startS: isLater ? statedS : dueS, rateHz });
    }
    return stretches;
  });
}

/** A waveform with relative time starts at LabVIEW's zero, which is no date. */
function dateOf(properties: Properties): number | undefined {
  const dateS = Number(properties.get("wf_start_time"));
  return Number.isFinite(dateS) && dateS !== -SECONDS_1904_TO_1970 ? dateS : undefined;
}

const perSecond = (properties: Properties): number =>
  unitsPerSecond(String(properties.get("wf_xunit_string") || "s")) ?? Number.NaN;

/** LabVIEW writes an increment of 1 for data that has no timing, so that one is not believed. */
function rateOf(properties: Properties): number | undefined {
  const increment = Number(properties.get("wf_increment"));
  const stepS = increment / perSecond(properties);
  return stepS > 1e-15 && stepS < 1e9 && (increment !== 1 || properties.get("wf_xunit_string")) ? 1 / stepS : undefined;
}

// NI's scales, with the properties and formulas that npTDMS documents.

type ScaleStep = (value: number) => number;
type NumberByKey = (key: string) => number;

type Scaling = { kind: "known"; scales: ScaleStep[] } | { kind: "unknown"; name: string };

const LONGEST_CHAIN = 16;
const LONGEST_POLYNOMIAL = 32;
const LONGEST_LIST = 10_000;

const listOf = (setting: NumberByKey, key: string, size: number = setting(`${key}_Size`)): number[] =>
  Array.from({ length: Math.min(size, LONGEST_LIST) }, (_, index) => setting(`${key}[${index}]`));

/** By NI's number for a bridge: of Poisson's ratio and the leads' factor, the k, a and b of strain = −k·v / (G·(a + b·v)). */
const BRIDGES: Record<number, (poisson: number, leads: number) => number[]> = {
  10183: () => [1, 1, 0],
  10184: (poisson) => [2, 1 + poisson, 0],
  10185: (poisson) => [2, 1 + poisson, 1 - poisson],
  10188: (poisson, leads) => [4 * leads, 1 + poisson, 2 * (1 - poisson)],
  10189: (_, leads) => [2 * leads, 1, 0],
  10271: (_, leads) => [4 * leads, 1, 2],
  10272: (_, leads) => [4 * leads, 1, 2],
};

/** A setting that is missing is NaN, and so is then the scale's value. */
const KINDS = new Map<string, (setting: NumberByKey) => ScaleStep>([
  ["AdvancedAPI", () => (value) => value],
  ["Linear", (setting) => polynomial([setting("Y_Intercept"), setting("Slope")])],
  ["Polynomial", (setting) => polynomial(listOf(setting, "Coefficients", setting("Coefficients_Size") || 4))],
  ["Table", (setting) => table(listOf(setting, "Pre_Scaled_Values"), listOf(setting, "Scaled_Values"))],
  ["Strain", strain],
]);

function polynomial(coefficients: number[]): ScaleStep {
  if (coefficients.length > LONGEST_POLYNOMIAL) return () => Number.NaN;
  return (value) => coefficients.reduceRight((sum, coefficient) => sum * value + coefficient, 0);
}

/** Straight between its points, and level beyond its ends. */
function table(from: number[], to: number[]): ScaleStep {
  if (from[0] > from[1]) for (const list of [from, to]) list.reverse();
  const isOrdered = from.every((each, index) => index === 0 || each > from[index - 1]);
  if (!isOrdered || from.length < 2 || from.length !== to.length || to.some(Number.isNaN)) return () => Number.NaN;
  return (value) => (Number.isNaN(value) ? value : interpolate(from, to, value));
}

function strain(setting: NumberByKey): ScaleStep {
  const leads = 1 + setting("Lead_Wire_Resistance") / setting("Gage_Resistance");
  const [k, a, b] = BRIDGES[setting("Configuration")]?.(setting("Poisson_Ratio"), leads) ?? [];
  const gain = setting("Bridge_Shunt_Calibration_Gain_Adjustment") / setting("Gage_Factor");
  const [idleV, excitationV] = [setting("Initial_Bridge_Voltage"), setting("Voltage_Excitation")];
  return (volts) => {
    const v = (volts - idleV) / excitationV;
    return (-k * gain * v) / (a + b * v);
  };
}

/** The scales from a channel's stored numbers to its unit: its own, else its group's, else the file's. */
function scalingOf(owners: Properties[]): Scaling {
  const properties = owners.find((each) => scaleCount(each) > 0 && each.get("NI_Scaling_Status") !== "scaled");
  const scales: ScaleStep[] = [];
  // The last scale gives the result, and each names the one that feeds it. One with no type is the stored number.
  for (let at = properties ? scaleCount(properties) - 1 : 0; properties?.has(`NI_Scale[${at}]_Scale_Type`); ) {
    const name = String(properties.get(`NI_Scale[${at}]_Scale_Type`));
    const setting: NumberByKey = (key) => Number(properties.get(`NI_Scale[${at}]_${name}_${key}`));
    const scale = KINDS.get(name)?.(setting);
    if (!scale || !Number.isFinite(scale(0)) || scales.length > LONGEST_CHAIN) return { kind: "unknown", name };
    scales.unshift(scale);
    at = setting("Input_Source");
  }
  return { kind: "known", scales };
}

function scaleCount(properties: Properties): number {
  const numbers = [...properties.keys()].map((key) => Number(/^NI_Scale\[(\d+)\]_Scale_Type$/.exec(key)?.[1] ?? -1));
  return Number(properties.get("NI_Number_Of_Scales") ?? numbers.reduce((most, each) => Math.max(most, each + 1), 0));
}
