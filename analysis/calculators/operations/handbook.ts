import { numberInput } from "../../quantities/inputs.ts";
import { significant } from "../../quantities/numbers.ts";
import { joined, lowered, msg, type Words } from "../../wording/message.ts";
import { notation } from "../working/notation.ts";
import { type Formula, faultIn, type PredictedLoad, powerLaw, type Working, worked } from "../working/working.ts";

/** Turning, drilling and milling follow this book. Their tables and sections carry its numbers. */
export const HANDBOOK = msg`B. D. Danilenko, N. N. Zubkov, Choosing cutting conditions, Bauman MSTU, 2005`;

/** C and n of a factor C / xⁿ or C·xⁿ. */
export type FactorLaw = readonly [constant: number, exponent: number];

export interface Pace {
  speedMMin: number;
  lifeMin: number;
}

export const hardnessInput = numberInput({ label: msg`Hardness`, unit: "HB", min: 10, max: 700 });

export const OWN = { otherwise: msg`computed`, group: msg`Your own conditions` };
export const ADVISED = { otherwise: msg`as advised` };
export const TOOL_LIFE = { label: msg`Tool life T`, unit: "min", min: 1, max: 1000 };
export const SPINDLE_STEPS = { label: msg`Spindle steps`, unit: "rpm", min: 1, max: 100_000 };
export const rpmInput = numberInput({ ...SPINDLE_STEPS, label: msg`Spindle speed n`, ...OWN }).optional();
export const FEED = { unit: "mm/rev", min: 0.005, max: 10, fractional: true };
export const feedInput = numberInput({ label: msg`Feed S`, ...FEED, ...OWN }).optional();

/** The handbook states no limits. Its hardness factors are 1 near HB 200, and are power laws that run away. */
export function expectOrdinaryHardness(work: Working, hardnessHB: number): void {
  work.expectWithin(msg`The hardness`, hardnessHB, [130, 300], "HB", msg`ordinary steels and irons`);
}

export const chooseOneOf = (row: object): Words => msg`Choose one of ${notation(Object.keys(row).join(", "))}.`;

/** A dash in a table means that the grade is not for this work. */
export function gradeFactor(
  row: Partial<Record<string, number>>,
  grade: string,
  table: number,
  material: Words,
): number {
  const factor = row[grade];
  if (factor !== undefined) return factor;
  const fault = msg`The handbook's table ${table} has no factor for ${notation(grade)} on ${lowered(material)}.`;
  throw faultIn("grade", joined([fault, chooseOneOf(row)]));
}

export function rpmFormula(v: number, d: number): Formula {
  return worked("n = 1000·v / (π·d)", { v, d }, (1000 * v) / (Math.PI * d));
}

export function speedFormula(d: number, n: number): Formula {
  return worked("v = π·d·n / 1000", { d, n }, (Math.PI * d * n) / 1000);
}

/** Records the speed that a spindle really gives, as the result `speedMMin`. */
export function actualSpeed(work: Working, d: number, n: number): number {
  work.main("rpm", msg`Spindle speed n`, "rpm", n);
  return work.main("speedMMin", msg`Cutting speed v`, "m/min", speedFormula(d, n));
}

/** Records the motor's power and the torque that go with a cutting power, and gives the torque. */
export function recordDrive(work: Working, N: number, n: number, η: number): number {
  work.result("machinePowerKw", msg`Motor power needed`, "kW", powerLaw("N_m", 1, { N }, { η }));
  return work.result(
    "torqueNm",
    msg`Torque M`,
    "N·m",
    worked("M = 9549·N / n", { N, n }, (30_000 * N) / (Math.PI * n)),
  );
}

/** The machine's spindle speed for a cutting speed: the next of its steps down, where it has steps. */
export function steppedRpm(work: Working, v: number, d: number, steps?: number[]): number {
  const n = work.step(msg`Spindle speed for it`, "rpm", rpmFormula(v, d));
  return steps
    ? work.step(msg`Machine's spindle speed`, "rpm", worked(msg`The next step down`, { n }, stepDown(steps, n)))
    : n;
}

/** The handbook's norms keep the planned life where a step down lengthens it, but not where the tool runs too fast. */
export function plannedLife(work: Working, advised: Pace, actual: Pace, isOwnSpeed: boolean): number {
  const isTooFast = actual.speedMMin > 1.001 * advised.speedMMin;
  if (isTooFast) {
    work.warn(
      "life-shortened",
      msg`${significant(actual.speedMMin)} m/min is faster than the ${significant(advised.speedMMin)} m/min advised, and shortens the tool's life to ${significant(actual.lifeMin, 3)} min.`,
    );
  }
  const { lifeMin } = isTooFast || isOwnSpeed ? actual : advised;
  return work.result("toolLifeMin", msg`Tool life planned for`, "min", lifeMin);
}

/** A value that is a step but for rounding must not go on to the next one. */
const SLACK = 1e-9;

/** The least step at or over the value, else the largest there is. */
export function stepUp(steps: readonly number[], value: number): number {
  return Math.min(...steps.filter((step) => step >= value * (1 - SLACK)), Math.max(...steps));
}

/** The largest step at or under the value, else the least there is. */
export function stepDown(steps: readonly number[], value: number): number {
  return Math.max(...steps.filter((step) => step <= value * (1 + SLACK)), Math.min(...steps));
}

const LOSS_FACTOR = 1.2;

/** The inputs of the handbook's time norms (2.10, 3.8, 4.7), with one kind of machine's defaults. */
export function shiftInputs(handling: number, toolChangeMin: number) {
  const group = msg`Time norms`;
  const hint = msg`0.04 if loaded by machine, 0.07–0.08 over 50 kg`;
  return {
    handling: numberInput({ label: msg`Handling share ε`, min: 0, max: 100, group }).default(handling),
    toolChange: numberInput({ label: msg`Tool change`, unit: "min", min: 0, max: 600, group }).default(toolChangeMin),
    rest: numberInput({ label: msg`Rest share K_rest`, hint, min: 0, max: 1, group }).default(0.06),
    shift: numberInput({ label: msg`Shift @@ working hours`, unit: "min", min: 1, max: 1440, group }).default(480),
  };
}

interface Piece {
  strokeMm: number;
  feedRateMmMin: number;
  lifeMin: number;
  serviceShare: number;
  /** What is used up, and how many tool lives one of them gives. */
  tool: { label: Words; lives: number };
}

export function recordShift(
  work: Working,
  { handling, toolChange, rest, shift: T_shift }: Record<keyof ReturnType<typeof shiftInputs>, number>,
  { strokeMm, feedRateMmMin, lifeMin: T, serviceShare, tool }: Piece,
): void {
  const cutting = powerLaw("t_o", 1, { L: strokeMm }, { v_s: feedRateMmMin });
  const t_o = work.result("timeMin", msg`Cutting time t_o`, "min", cutting);
  const K = work.result("piecesPerLife", msg`Pieces a tool life K`, "", powerLaw("K", 1, { T }, { t_o }));
  if (K < 1)
    work.warn("wears-within-a-piece", msg`The tool wears out before one piece is done. Plan for a longer tool life.`);
  const pieceTime = worked(
    "t_p = t_o·(1 + ε + t_change / T)·(1 + K_service + K_rest)",
    { t_o, ε: handling, t_change: toolChange, T, K_service: serviceShare, K_rest: rest },
    t_o * (1 + handling + toolChange / T) * (1 + serviceShare + rest),
  );
  const t_p = work.result("pieceTimeMin", msg`Time a piece t_p`, "min", pieceTime);
  const pieces = powerLaw("H", 1, { T_shift }, { t_p });
  const H = work.result("piecesPerShift", msg`Pieces a shift H`, "", pieces);
  const tools = powerLaw("tools", 1, { H, τ: LOSS_FACTOR }, { K, lives: tool.lives });
  work.result("toolsPerShift", tool.label, "", tools);
}

/** Travel over which a drill's standard 118° point enters, in diameters. */
export const DRILL_POINT_LENGTH = 0.3;

interface Pass {
  entryMm: number;
  lengthMm: number;
  feedRateMmMin: number;
  /** The tool stops at full load, as in a blind hole. */
  blind?: boolean;
}

/** The sources give only the steady load. It is taken to rise and fall evenly while the edge enters and leaves. */
export function steadyCut(name: Words, unit: PredictedLoad["unit"], level: number, pass: Pass): PredictedLoad {
  const { entryMm, lengthMm, feedRateMmMin, blind } = pass;
  const endMm = entryMm + lengthMm;
  const travelMm = [0, Math.min(entryMm, lengthMm), blind ? endMm : Math.max(entryMm, lengthMm), endMm];
  return { name, unit, timeS: travelMm.map((mm) => (60 * mm) / feedRateMmMin), values: [0, level, level, 0] };
}
