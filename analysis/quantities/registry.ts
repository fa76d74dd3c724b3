// What every unit and quantity means. Lines, files, tables, conditions, forms and flags all take it from here.

import { msg, type Words } from "../wording/message.ts";

export const STANDARD_GRAVITY_M_S2 = 9.80665;
const KGF = STANDARD_GRAVITY_M_S2;
const LBF = 0.45359237 * KGF;

/** `size` is in the dimension's first unit. Spellings are parted by spaces; their case and punctuation do not count. */
type UnitRow = [symbol: string, size: number, spellings?: string];

// biome-ignore format: a table
export const UNITS = {
  torque: [
    ["N·m", 1, "Н·м newton·metre newton·metres newton·meter newton·meters нютон·метър нютон·метри ньютон·метр"],
    ["N·cm", 0.01, "Н·см"], ["N·mm", 0.001, "Н·мм"],
    ["kN·m", 1000, "кН·м"], ["daN·m", 10, "даН·м"], ["dN·m", 0.1], ["cN·m", 0.01, "сН·м"], ["mN·m", 0.001, "мН·м"],
    ["µN·m", 1e-6, "uN·m мкН·м"], ["kN·cm", 10, "кН·см"], ["kN·mm", 1, "кН·мм"], ["daN·cm", 0.1, "даН·см"],
    ["kgf·m", KGF, "kg·m kp·m кгс·м кг·м кгф·м"], ["kgf·cm", KGF / 100, "kg·cm kp·cm кгс·см кг·см"],
    ["kgf·mm", KGF / 1000, "kg·mm кгс·мм кг·мм"], ["gf·cm", KGF / 1e5, "g·cm гс·см"],
    ["lbf·in", LBF * 0.0254, "lb·in lbs·in in·lbf in·lb in·lbs in/lb in/lbs lb/in inch·pound inch·pounds inch·lb inch·lbs pound·inch pound·inches"],
    ["lbf·ft", LBF * 0.3048, "lb·ft lbs·ft ft·lbf ft·lb ft·lbs ft/lb ft/lbs lb/ft foot·pound foot·pounds pound·foot pound·feet"],
    ["ozf·in", (LBF / 16) * 0.0254, "oz·in in·ozf in·oz inch·ounces ounce·inches"],
  ],
  force: [
    ["N", 1, "Н newton newtons"], ["kN", 1000, "кН"], ["daN", 10, "даН"], ["mN", 0.001],
    ["kgf", KGF, "kp кгс"], ["gf", KGF / 1000, "гс"], ["lbf", LBF],
  ],
  mass: [["kg", 1, "kgs kilograms кг"], ["g", 0.001, "gr gram grams г гр"], ["lb", 0.45359237, "lbs pounds"], ["oz", 0.45359237 / 16]],
  time: [
    ["s", 1, "sec secs second seconds с сек"], ["ms", 1e-3, "msec millis millisecond milliseconds мс"],
    ["µs", 1e-6, "us usec micros microsecond microseconds мкс"], ["ns", 1e-9, "нс"],
    ["min", 60, "mins minute minutes мин"], ["h", 3600, "hour hours ч"],
  ],
  length: [["mm", 1, "мм"], ["cm", 10, "см"], ["m", 1000, "м"], ["µm", 0.001, "um мкм"], ["in", 25.4, "inch inches"]],
  area: [["mm²", 1, "мм²"], ["cm²", 100, "см²"], ["in²", 645.16]],
  angle: [["°", 1, "deg degree degrees град"], ["rad", 180 / Math.PI, "рад"]],
  rotation: [["rpm", 1, "1/min rev/min r/min min⁻¹ об/мин мин⁻¹"], ["rev/s", 60, "rps об/с"]],
  feed: [["mm/rev", 1, "mm/r мм/об"], ["in/rev", 25.4, "ipr"]],
  speed: [["m/min", 1, "м/мин"], ["m/s", 60, "м/с"], ["mm/min", 0.001, "мм/мин"], ["mm/s", 0.06, "мм/с"], ["ft/min", 0.3048, "sfm"]],
  stress: [
    ["N/mm²", 1, "Н/мм²"], ["MPa", 1, "МПа"], ["GPa", 1000, "ГПа"], ["kPa", 1e-3, "кПа"], ["Pa", 1e-6, "Па"], ["bar", 0.1],
    ["kN/mm²", 1000], ["daN/mm²", 10], ["kgf/mm²", KGF, "kg/mm² кгс/мм² кг/мм²"], ["psi", LBF / 645.16], ["ksi", LBF / 0.64516],
  ],
  voltage: [["V", 1, "volt volts В"], ["mV", 0.001, "мВ"], ["µV", 1e-6, "uV мкВ"], ["kV", 1000]],
  count: [["counts", 1, "count adc lsb div pcs бр шт дел"]],
  frequency: [["Hz", 1, "Гц"], ["kHz", 1000, "кГц"]],
  power: [["W", 1, "Вт"], ["kW", 1000, "кВт"]],
  current: [["A", 1], ["mA", 0.001]],
  bridgeOutput: [["mV/V", 1, "мВ/В"]],
  share: [["%", 1]],
  // No factor leads from one scale of temperature or of hardness to another.
  celsius: [["°C", 1, "C degC °С"]],
  fahrenheit: [["°F", 1, "F degF"]],
  brinell: [["HB", 1, "НВ"]],
  rockwell: [["HRC", 1]],
} satisfies Record<string, UnitRow[]>;

export type Dimension = keyof typeof UNITS;

/** Each has its entry in cut/operations/operations.ts. */
export const OPERATION_IDS = ["threading", "tapping", "drilling", "reaming", "turning", "milling", "steady"] as const;

/** How each of the conditions' `choices` is shown. */
// biome-ignore format: a list
export const CHOICE_NAMES: Record<string, Words> = {
  threading: msg`threading`, tapping: msg`tapping`, drilling: msg`drilling`, reaming: msg`reaming`, turning: msg`turning`,
  milling: msg`milling`, steady: msg`steady @@ an operation`, cutting: msg`cutting @@ a tap`, forming: msg`forming @@ a tap`,
};

export interface Quantity {
  label: Words;
  /** What stands for it in an equation. `symbolText` shows it. */
  symbol?: string;
  /** Its values are kept in this dimension's first unit. */
  dimension?: Dimension;
  /** Its units are of this dimension, but it keeps the one that it comes in: µm must stay µm. */
  statedAs?: Dimension;
  /** The headings that name it, parted by commas. Case, spaces and punctuation do not count, and * is any letters. */
  names: string;
  /** Headings too vague to name it, unless a unit of its dimension follows. */
  hints?: string;
  /** Its possible values: numbers in a range, or a text of so many letters. */
  range?: { min?: number; above?: number; max?: number; below?: number; whole?: boolean };
  letters?: number;
  /** The only texts that it can be. */
  choices?: readonly string[];
  /** It is one of a run's conditions, with this flag. `main` ones are on the form at first sight. */
  condition?: { flag: string; main?: boolean; otherwise?: Words };
  /** Which way it is better, as an experiment's response. */
  better?: "lowest" | "highest";
  /** It is this figure of a cut, and heads a column so. */
  measure?: { key: string; heading: string };
}

/** A heading that several could claim goes to the first. */
// biome-ignore format: a table
export const QUANTITIES = {
  // A cut's conditions. Their ids are the keys under which they are stored.
  operation: { label: msg`Operation`, letters: 20, choices: OPERATION_IDS, condition: { flag: "operation", otherwise: CHOICE_NAMES.threading },
    names: "operation, операция" },
  thread: { label: msg`Thread`, letters: 200, condition: { flag: "thread", main: true, otherwise: msg`such as M20x1.5` },
    names: "thread, thread size, thread designation, резба, размер на резбата, резьба, размер резьбы" },
  tap: { label: msg`Tap`, letters: 20, choices: ["cutting", "forming"], condition: { flag: "tap", main: true, otherwise: CHOICE_NAMES.cutting },
    names: "tap, kind of tap, tap type" },
  material: { label: msg`Material`, letters: 200, condition: { flag: "material", main: true },
    names: "material, work* material, материал, blank material, обработван материал, материал на заготовката, обрабатываемый материал, материал заготовки, марка материала" },
  lands: { label: msg`Lands`, symbol: "z", range: { min: 2, max: 24, whole: true }, condition: { flag: "lands", main: true },
    names: "lands, z, number of lands, no of lands, n lands, брой гребени, брой на гребените, гребени, брой пера, число перьев, число гребенок, перья" },
  chamferDeg: { label: msg`Chamfer`, symbol: "κ_r", dimension: "angle", range: { above: 0, below: 90 }, condition: { flag: "chamfer", main: true },
    names: "chamfer, chamfer angle, κ, κr, kappa, kappa r, kr, χr, установъчен ъгъл, главен установъчен ъгъл, угол заборного конуса, угол в плане, ъгъл на режещата част", hints: "φ" },
  rakeDeg: { label: msg`Rake`, symbol: "γ_p", dimension: "angle", range: { min: -30, max: 60 }, condition: { flag: "rake", main: true },
    names: "rake, rake angle, γ, γp, gamma, gamma p, преден ъгъл, передний угол" },
  rpm: { label: msg`Spindle speed`, dimension: "rotation", range: { above: 0, max: 100_000 }, condition: { flag: "rpm", main: true },
    names: "rpm, spindle, spindle speed, обороти, обороты, честота на въртене, частота вращения", hints: "n, speed, скорост*" },
  blankMm: { label: msg`Blank diameter`, dimension: "length", range: { above: 0, max: 1000 }, condition: { flag: "blank", main: true, otherwise: msg`nominal` },
    names: "blank, blank dia*, blank d, d blank, blank ø, ø blank, bar dia*, rod dia*, заготовка, диаметр стержня, диаметър на заготовката, диаметр заготовки, d заг", hints: "db" },
  blankLengthMm: { label: msg`Blank length`, dimension: "length", range: { above: 0, max: 10_000 }, condition: { flag: "length", main: true },
    names: "blank length, дължина на заготовката, длина заготовки" },
  diameterMm: { label: msg`Diameter`, dimension: "length", range: { above: 0, max: 10_000 }, condition: { flag: "diameter", main: true },
    names: "diameter, dia, tool dia*, drill dia*, reamer dia*, cutter dia*, диаметър, диаметр" },
  boreMm: { label: msg`Bore before`, dimension: "length", range: { min: 0, max: 10_000 }, condition: { flag: "bore", main: true },
    names: "bore, bore dia*, bore before, pilot hole" },
  feedMmRev: { label: msg`Feed`, dimension: "feed", range: { above: 0, max: 50 }, condition: { flag: "feed", main: true },
    names: "feed, подаване, подача", hints: "f, s" },
  depthMm: { label: msg`Depth of cut`, dimension: "length", range: { above: 0, max: 1000 }, condition: { flag: "depth", main: true },
    names: "depth, depth of cut, cutting depth, doc, ap, дълбочина, дълбочина на рязане, глубина, глубина резания" },
  widthMm: { label: msg`Width of cut`, dimension: "length", range: { above: 0, max: 2000 }, condition: { flag: "width", main: true },
    names: "width, width of cut, ae, ширина, ширина фрезерования" },
  teeth: { label: msg`Teeth`, range: { min: 1, max: 500, whole: true }, condition: { flag: "teeth", main: true },
    names: "teeth, number of teeth, flutes, брой зъби, число зубьев" },
  windowMm: { label: msg`Depth window, mm`, letters: 40, condition: { flag: "window", main: true, otherwise: msg`such as 4:10` },
    names: "depth window" },
  
  fluid: { label: msg`Fluid`, letters: 200, condition: { flag: "fluid" },
    names: "fluid, cutting fluid, coolant, lubricant, сож, сотс, мот, течност, охлаждаща течност, жидкость, смазка" },
  tool: { label: msg`Tool`, letters: 200, condition: { flag: "tool" }, names: "tool, tool name, tool id, инструмент" },
  operator: { label: msg`Operator`, letters: 200, condition: { flag: "operator" }, names: "operator, оператор" },
  hardnessHB: { label: msg`Hardness`, dimension: "brinell", range: { above: 0, max: 1000 }, condition: { flag: "hardness" },
    names: "hardness, hb, твърдост, твердость" },
  fluidFactor: { label: msg`Fluid factor`, range: { min: 0.1, max: 2 }, condition: { flag: "fluid-factor", otherwise: msg`1 dry` },
    names: "fluid factor" },
  blankChamferDeg: { label: msg`Blank chamfer`, dimension: "angle", range: { min: 1, max: 90 }, condition: { flag: "blank-chamfer", otherwise: msg`square @@ of an end` },
    names: "blank chamfer, фаска" },
  areaMm2: { label: msg`Groove area`, symbol: "f", dimension: "area", range: { above: 0, max: 1000 }, condition: { flag: "area", otherwise: msg`computed` },
    names: "groove area, area, площ, площ на сечението, площадь, площадь среза, площадь сечения, сечение", hints: "f, a" },
  dieAngleDeg: { label: msg`Thread angle`, symbol: "α", dimension: "angle", range: { min: 10, max: 120 }, condition: { flag: "die-angle", otherwise: msg`standard` },
    names: "thread angle" },
  diePitchDiameterMm: { label: msg`Die's pitch diameter`, dimension: "length", range: { above: 0, max: 1000 }, condition: { flag: "die-pitch-diameter", otherwise: msg`standard` },
    names: "die pitch diameter" },
  dieMinorDiameterMm: { label: msg`Die's minor diameter`, dimension: "length", range: { above: 0, max: 1000 }, condition: { flag: "die-minor-diameter", otherwise: msg`standard` },
    names: "die minor diameter" },
  notes: { label: msg`Notes`, letters: 10_000, condition: { flag: "notes" },
    names: "note, notes, comment, comments, remark, remarks, бележк*, забележк*, примечани*" },

  // A cut's results.
  kc: { label: msg`Specific cutting force`, better: "lowest", symbol: "k_c", dimension: "stress", range: { min: 1, max: 100_000 }, measure: { key: "kc", heading: "kc" },
    names: "k c, к с, specific cutting force, специфична сила, специфична сила на рязане, удельная сила резания" },
  cuttingTorque: { label: msg`Cutting torque`, better: "lowest", symbol: "M_cut", dimension: "torque", measure: { key: "cuttingTorqueNm", heading: "cutting_torque_Nm" },
    names: "cutting torque, m cut, m c, м реж, m реж, м рез, m рез, момент на рязане, момент резания" },
  sizingTorque: { label: msg`Sizing torque`, better: "lowest", symbol: "M_sizing", dimension: "torque", measure: { key: "sizingTorqueNm", heading: "M_sizing, N·m" },
    names: "sizing torque, m sizing, м кал, m кал" },
  totalTorque: { label: msg`Total torque`, better: "lowest", symbol: "M_total", dimension: "torque", measure: { key: "totalTorqueNm", heading: "M_total, N·m" },
    names: "total torque, m total, м сум, м общ, сумарен момент, суммарный момент" },
  peakTorque: { label: msg`Peak torque`, better: "lowest", symbol: "M_peak", dimension: "torque", measure: { key: "peakTorqueNm", heading: "M_peak, N·m" },
    names: "peak torque, m peak" },
  torqueRatio: { label: msg`Torque ratio`, better: "lowest", symbol: "K_M", range: { min: 1, max: 10 }, measure: { key: "torqueRatio", heading: "K_M" },
    names: "k m, к м, torque ratio" },
  steadyForce: { label: msg`Steady force`, better: "lowest", symbol: "F", dimension: "force", measure: { key: "steadyForceN", heading: "steady_force_N" },
    names: "steady force" },
  steadyLevel: { label: msg`Steady level`, better: "lowest", measure: { key: "steadyLevel", heading: "steady_level" }, names: "steady level" },

  // What instruments and experiments measure or set.
  turnsOut: { label: msg`Sizing torque with turns out`, dimension: "torque", names: "* turn out, * turns out" },
  torque: { label: msg`Torque`, better: "lowest", dimension: "torque", hints: "t",
    names: "*torque*, *moment*, *момент*, въртящ момент, крутящий момент, torsion, drehmoment, moment obrotowy, moment skręcający, tz, trq, tq, m, mz, md, mt, м, мкр, мв" },
  force: { label: msg`Force`, better: "lowest", dimension: "force", names: "*force*, thrust, fx, fy, fz, fc, schnittkraft, сила, осева сила, осевая сила, усилие, obciążenie, kraft, standardkraft, siła", hints: "f, p, px, py, pz, load" },
  time: { label: msg`Time`, dimension: "time",
    names: "t, time, time stamp, elapsed, x value, millis, micros, second, seconds, sec, secs, s, ms, zeit, czas, čas, temps, tiempo, tempo, време, время, времени" },
  cuttingSpeed: { label: msg`Cutting speed`, dimension: "speed", names: "cutting speed, скорост на рязане, скорость резания", hints: "v, vc, speed, скорост*" },
  pitch: { label: msg`Pitch`, dimension: "length", range: { min: 0.05, max: 1000 }, names: "pitch, thread pitch, стъпка, стъпка на резбата, шаг, шаг резьбы" },
  life: { label: msg`Tool life`, better: "highest", dimension: "time", names: "life, tool life, standzeit, трайност, стойкость" },
  roughness: { label: msg`Roughness`, better: "lowest", statedAs: "length", names: "*rauheit*, *rautiefe, ra, rz, rq, rt, rmax, *roughness*, surface finish, грапавост*, шероховатост*" },
  wear: { label: msg`Wear`, better: "lowest", statedAs: "length", names: "*verschleiß*, vb, vb max, *wear*, износване, износ" },
  removalRate: { label: msg`Removal rate`, better: "highest", names: "mrr, *removal rate, productivity, производительность" },
  mass: { label: msg`Mass`, dimension: "mass", names: "mass*, weight*, load*, маса, масса, тегло, тежест*, товар, *груз*, вес" },
  arm: { label: msg`Arm @@ of a lever`, dimension: "length", names: "arm, lever*, рамо*, лост*, плеч*, рычаг*", hints: "l, r, length" },
  voltage: { label: msg`Voltage`, dimension: "voltage", names: "*volt*, u, potential, напрежение, напряжение" },
  current: { label: msg`Current @@ electric`, dimension: "current", names: "current, ток" },
  temperature: { label: msg`Temperature`, better: "lowest", names: "temp, temperature, температура" },
  counts: { label: msg`Converter's counts`, dimension: "count", names: "raw, count, counts, adc, divis*, делени*, ацп" },
  reading: { label: msg`Reading`, names: "read*, signal, output, indicat*, measured, показ*, отчет*, отсчет*, сигнал" },

  // A table's bookkeeping.
  block: { label: msg`Block`, names: "block, blocks, блок" },
  runNumber: { label: msg`Run @@ of a plan`,
    names: "run, run no, run nr, run number, run id, trial, trial no, trial nr, trial number, trial id, test, test no, test nr, test number, test id, row, row no, row number, experiment, experiment no, experiment nr, experiment number, experiment id, exp, exp no, expt, expt no, serial no, sl no, s no, order, run order, run ord, std, std order, standard order, no, nr, id, №, #, номер, опит, опыт, № опит*, № опыт*, № на опит*, номер опыт*, номер на опит*" },
  wholePlot: { label: msg`Whole plot`, names: "wp, whole plot, whole plots" },
  label: { label: msg`Label`,
    names: "machine, lathe, batch, lot, specimen, sample id, part, workpiece no, day, date, shift, станок, машина, партия, образец, дата, coating*, grade, insert, insert type, tool type, type, supplier, brand, variant, покритие, покрытие, марка, тип, вид" },
  sampleNumber: { label: msg`Sample`, names: "n, i, index, idx, sample, samples, scan, reading no, point, step, counter, tick, ticks" },
  remark: { label: msg`Remark`, names: "rep, repeat, replicate, replication, p type, pt type, point type, center pt, space type, pattern, build type, design id, wp type" },

  // Words that qualify another quantity's name.
  unit: { label: msg`Unit`, names: "unit, units, einheit, единиц*, ед изм, размерност*" },
  derived: { label: msg`Derived`, names: "filter*, smooth*, mean, avg, peak*, max*, min, target, limit*, филт*, фильтр*, пик*, макс*" },
  added: { label: msg`Added`, names: "add*, increment*, δ*, добав*" },
  bending: { label: msg`Bending`, names: "bend*, biege*, tilt*, изгиб*, огъва*" },
  loading: { label: msg`Loading @@ with weights`,
    names: "loading, up, upscale, inc, increas*, asc, ascending, rising, forward, belastung, натоварване, нагружени*, нагрузка, нагрузке, прав, прямой, възходящ*" },
  unloading: { label: msg`Unloading`,
    names: "unloading, unload, down, downscale, dec, decreas*, desc, descending, falling, return, reverse, backward, entlastung, разтоварване, разгруж*, разгрузк*, обратен, обратный, низходящ*" },
} as const satisfies Record<string, Quantity>;

export type QuantityId = keyof typeof QUANTITIES;
