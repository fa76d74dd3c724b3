import { mean } from "simple-statistics";
import { columnQuantity } from "../../quantities/headings.ts";
import type { QuantityId } from "../../quantities/registry.ts";
import { inOwnUnit } from "../../quantities/row-conditions.ts";
import type { Table } from "../../quantities/table.ts";
import { isCategory } from "../model/factor.ts";
import { type Observations, settingsOf } from "../model/rows.ts";
import type { Level } from "../model/variables.ts";
import type { FitOptions } from "../table/fit-options.ts";

/** The means of a level's rows, as the thesis's tables 5.7 and 5.15 give them for each material. */
export interface GroupTorques {
  /** With several factors, their levels with commas between. */
  level: Level;
  kc: number;
  areaMm2: number | null;
  cuttingTorqueNm: number;
  totalTorqueNm: number;
  /** K_M. */
  torqueRatio: number;
  sizingTorqueNm: number | null;
  /** The share of M_sizing that each sizing turn carries, as they leave the blank. The last is that of all the rest. */
  turnShares: number[];
}

/** None, unless k_c is set against categories alone and the table has M_cut and M_total for each of their settings. */
export function groupTorques(
  table: Table,
  { response, factors, rows }: Observations,
  { cuts }: FitOptions,
): GroupTorques[] {
  if (response.role !== "kc" || !factors.every(isCategory)) return [];
  const settings = settingsOf(rows).sort(
    ([first], [second]) => first.coded.map((at, factor) => at - second.coded[factor]).find(Boolean) ?? 0,
  );
  const groups = settings.flatMap((own) => {
    const [{ levels }] = own;
    const meansOf = (id: QuantityId): number[] =>
      table.columns
        .filter((column) => columnQuantity(column) === id)
        .map((column) => inOwnUnit(id, column).values)
        .map((values) => own.map(({ index }) => values[index]).filter(Number.isFinite))
        .flatMap((values) => (values.length > 0 ? mean(values) : []));
    const [[cuttingTorqueNm], [totalTorqueNm], [sizingTorqueNm = null], [areaMm2 = null]] = (
      ["cuttingTorque", "totalTorque", "sizingTorque", "areaMm2"] as const
    ).map(meansOf);
    if (!(cuttingTorqueNm > 0 && totalTorqueNm > 0)) return [];
    const left = [sizingTorqueNm ?? 0, ...meansOf("turnsOut")];
    const fitted = own.map(({ index }) => cuts?.[index].sizingShares ?? []).filter(({ length }) => length > 0);
    const turns = fitted.reduce((most, { length }) => Math.max(most, length), 0);
    return {
      level: levels.length > 1 ? levels.join(", ") : levels[0],
      kc: mean(own.map(({ measured }) => measured)),
      areaMm2,
      cuttingTorqueNm,
      totalTorqueNm,
      torqueRatio: totalTorqueNm / cuttingTorqueNm,
      sizingTorqueNm,
      turnShares:
        left[0] > 0 && left.length > 1
          ? left.map((each, turn) => (each - (left[turn + 1] ?? 0)) / left[0])
          : Array.from({ length: turns }, (_, turn) => mean(fitted.map((shares) => shares[turn] ?? 0))),
    };
  });
  return groups.length === settings.length ? groups : [];
}
