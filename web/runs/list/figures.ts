import type { Figures } from "../../../analysis/cut/model/cut.ts";
import { fixed, significant } from "../../../analysis/quantities/numbers.ts";
import { withUnit } from "../../../analysis/quantities/wording.ts";

/** A figure of a cut, as the list and the overlay show it. */
export interface ListedFigure {
  /** Its name in the address. */
  key: string;
  label: string;
  decimals: number;
  of: (figures: Figures) => number | null;
}

/** A torque is under its own heading only if it is in N·m. In any other unit it is a level. */
// biome-ignore format: a table
export const FIGURES: ListedFigure[] = [
  { key: "cutting", label: "M_cut, N·m", decimals: 2, of: (cut) => cut.cuttingTorqueNm },
  { key: "total", label: "M_total, N·m", decimals: 2, of: (cut) => cut.totalTorqueNm },
  { key: "level", label: "Level", decimals: 2, of: (cut) => ((cut.cuttingTorqueNm ?? cut.totalTorqueNm) === null ? (cut.steadyLevel ?? cut.cuttingLevel) : null) },
  { key: "kc", label: "k_c, N/mm²", decimals: 0, of: ({ kc }) => kc },
];

export function figureText(
  { key, decimals }: ListedFigure,
  value: number | null | undefined,
  unit?: string | null,
): string {
  const text = value && Math.abs(value) < 1 ? significant(value, 3) : fixed(value, decimals);
  return key === "level" && value != null ? withUnit(text, unit) : text;
}
