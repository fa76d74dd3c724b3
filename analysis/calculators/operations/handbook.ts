import { refuseAt } from "../../quantities/input-error.ts";
import { numberInput } from "../../quantities/inputs.ts";
import { joined, lowered, msg, type Words } from "../../wording/message.ts";
import { notation } from "../working/notation.ts";
import { amount, type Formula, type PredictedLoad, powerLaw, type Working, worked } from "../working/working.ts";

/** Turning, drilling and milling follow this book. Their tables and sections carry its numbers. */
export const HANDBOOK = msg`B. D. Danilenko, N. N. Zubkov, Choosing cutting conditions, Bauman MSTU, 2005`;

/** C and n of a factor C / xⁿ or C·xⁿ. */
export type FactorLaw = readonly [constant: number, exponent: number];

export const hardnessInput = amount(msg`Hardness`, [10, 700], "HB");

export const OWN = { otherwise: msg`computed`, group: msg`Your own conditions` };
export const ADVISED = { otherwise: msg`as advised` };
export const TOOL_LIFE = { label: msg`Tool life T`, unit: "min", min: 1, max: 1000 };
export const SPINDLE_STEPS = { label: msg`Spindle steps`, unit: "rpm", min: 1, max: 100_000 };
export const FEED = { unit: "mm/rev", min: 0.005, max: 10, fractional: true };
export const ownInputs = {
  feed: numberInput({ label: msg`Feed S`, ...FEED, ...OWN }).optional(),
  rpm: numberInput({ ...SPINDLE_STEPS, label: msg`Spindle speed n`, ...OWN }).optional(),
};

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
  refuseAt("grade", joined([fault, chooseOneOf(row)]));
}

const LOSS_FACTOR = 1.2;

/** The inputs of the handbook's time norms (2.10, 3.8, 4.7), with one kind of machine's defaults. */
export function shiftInputs(handling: number, toolChangeMin: number) {
  const group = msg`Time norms`;
  const hint = msg`0.04 if loaded by machine, 0.07–0.08 over 50 kg`;
  return {
    handling: amount(msg`Handling share ε`, [0, 100], "", { group }).default(handling),
    toolChange: amount(msg`Tool change`, [0, 600], "min", { group }).default(toolChangeMin),
    rest: amount(msg`Rest share K_rest`, [0, 1], "", { hint, group }).default(0.06),
    shift: amount(msg`Shift @@ working hours`, [1, 1440], "min", { group }).default(480),
  };
}

interface Workpiece {
  stroke: Formula;
  feedRateMmMin: number;
  lifeMin: number;
  serviceShare: number;
  /** What is used up, and how many tool lives one of them gives. */
  tool: { label: Words; lives: number };
}

export function recordShift(
  work: Working,
  { handling, toolChange, rest, shift: T_shift }: Record<keyof ReturnType<typeof shiftInputs>, number>,
  { stroke, feedRateMmMin, lifeMin: T, serviceShare, tool }: Workpiece,
): void {
  const cutting = powerLaw("t_o", 1, { L: work.step(msg`Stroke L`, "mm", stroke) }, { v_s: feedRateMmMin });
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

interface Travel {
  entryMm: number;
  lengthMm: number;
  feedRateMmMin: number;
  /** The tool stops at full load, as in a blind hole. */
  blind?: boolean;
}

/** The sources give only the steady load. It is taken to rise and fall evenly while the edge enters and leaves. */
export function predictLoad(
  work: Working,
  name: Words,
  unit: PredictedLoad["unit"],
  level: number,
  travel: Travel,
): void {
  const { entryMm, lengthMm, feedRateMmMin, blind } = travel;
  const endMm = entryMm + lengthMm;
  const travelMm = [0, Math.min(entryMm, lengthMm), blind ? endMm : Math.max(entryMm, lengthMm), endMm];
  const timeS = travelMm.map((mm) => (60 * mm) / feedRateMmMin);
  work.predictions.push({ name, unit, timeS, values: [0, level, level, 0] });
}
