import { numberInput } from "../../quantities/inputs.ts";
import { powerLaw } from "../working/power-law.ts";
import type { Working } from "../working/working.ts";

const LOSS_FACTOR = 1.2;

/** The inputs of the handbook's time norms (2.10, 3.8, 4.7), with one kind of machine's defaults. */
export function shiftInputs(handling: number, toolChangeMin: number) {
  const group = "Time norms";
  return {
    handling: numberInput({ label: "Handling share ε", min: 0, max: 100, group }).default(handling),
    toolChange: numberInput({ label: "Tool change", unit: "min", min: 0, max: 600, group }).default(toolChangeMin),
    rest: numberInput({
      label: "Rest share K_rest",
      hint: "0.04 if loaded by machine, 0.07–0.08 over 50 kg",
      min: 0,
      max: 1,
      group,
    }).default(0.06),
    shift: numberInput({ label: "Shift", unit: "min", min: 1, max: 1440, group }).default(480),
  };
}

interface Piece {
  strokeMm: number;
  feedRateMmMin: number;
  lifeMin: number;
  serviceShare: number;
  /** What is used up, and how many tool lives one of them gives. */
  tool: { label: string; lives: number };
}

export function recordShift(
  work: Working,
  { handling, toolChange, rest, shift: T_shift }: Record<keyof ReturnType<typeof shiftInputs>, number>,
  { strokeMm, feedRateMmMin, lifeMin: T, serviceShare, tool }: Piece,
): void {
  const cutting = powerLaw("t_o", 1, { L: strokeMm }, { v_s: feedRateMmMin });
  const t_o = work.step({ key: "timeMin", label: "Cutting time t_o", unit: "min", ...cutting });
  const K = work.step({ key: "piecesPerLife", label: "Pieces a tool life K", ...powerLaw("K", 1, { T }, { t_o }) });
  if (K < 1)
    work.warn("wears-within-a-piece", "The tool wears out before one piece is done. Plan for a longer tool life.");
  const t_p = work.step({
    key: "pieceTimeMin",
    label: "Time a piece t_p",
    formula: "t_p = t_o·(1 + ε + t_change / T)·(1 + K_service + K_rest)",
    values: { t_o, ε: handling, t_change: toolChange, T, K_service: serviceShare, K_rest: rest },
    result: t_o * (1 + handling + toolChange / T) * (1 + serviceShare + rest),
    unit: "min",
  });
  const pieces = powerLaw("H", 1, { T_shift }, { t_p });
  const H = work.step({ key: "piecesPerShift", label: "Pieces a shift H", ...pieces });
  const tools = powerLaw("tools", 1, { H, τ: LOSS_FACTOR }, { K, lives: tool.lives });
  work.step({ key: "toolsPerShift", label: tool.label, ...tools });
}
