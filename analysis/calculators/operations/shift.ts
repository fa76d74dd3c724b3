import { numberInput } from "../../quantities/inputs.ts";
import type { Worksheet } from "../worksheet/worksheet.ts";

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

interface Work {
  strokeMm: number;
  feedRateMmMin: number;
  lifeMin: number;
  serviceShare: number;
  /** What is used up, and how many tool lives one of them gives. */
  tool: { label: string; lives: number };
}

export function recordShift(
  sheet: Worksheet,
  { handling, toolChange, rest, shift }: Record<keyof ReturnType<typeof shiftInputs>, number>,
  { strokeMm, feedRateMmMin, lifeMin, serviceShare, tool }: Work,
): void {
  const timeMin = sheet.step({
    key: "timeMin",
    label: "Cutting time t_o",
    formula: "t_o = L / v_s",
    values: { L: strokeMm, v_s: feedRateMmMin },
    result: strokeMm / feedRateMmMin,
    unit: "min",
  });
  const piecesPerLife = sheet.step({
    key: "piecesPerLife",
    label: "Pieces a tool life K",
    formula: "K = T / t_o",
    values: { T: lifeMin, t_o: timeMin },
    result: lifeMin / timeMin,
  });
  if (piecesPerLife < 1)
    sheet.warn("wears-within-a-piece", "The tool wears out before one piece is done. Plan for a longer tool life.");
  const pieceTimeMin = sheet.step({
    key: "pieceTimeMin",
    label: "Time a piece t_p",
    formula: "t_p = t_o·(1 + ε + t_change / T)·(1 + K_service + K_rest)",
    values: { t_o: timeMin, ε: handling, t_change: toolChange, T: lifeMin, K_service: serviceShare, K_rest: rest },
    result: timeMin * (1 + handling + toolChange / lifeMin) * (1 + serviceShare + rest),
    unit: "min",
  });
  const pieces = sheet.step({
    key: "piecesPerShift",
    label: "Pieces a shift H",
    formula: "H = T_shift / t_p",
    values: { T_shift: shift, t_p: pieceTimeMin },
    result: shift / pieceTimeMin,
  });
  sheet.step({
    key: "toolsPerShift",
    label: tool.label,
    formula: "H·τ / (K·Z), with Z lives a tool",
    values: { H: pieces, τ: LOSS_FACTOR, K: piecesPerLife, Z: tool.lives },
    result: (pieces * LOSS_FACTOR) / (piecesPerLife * tool.lives),
  });
}
