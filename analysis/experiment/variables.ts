import { type Column, nameWithoutUnit } from "../quantities/table.ts";

/** What a column's heading says that it holds. */
const ROLES = {
  kc: /^(kc|кс|kс|specificcuttingforce)(nmm[2²]|mpa)?$/,
  cuttingTorque: /^(cuttingtorque|mcut|[mм]реж)(nm|нм)?$/,
  lands: /^(lands|z)$/,
  chamferDeg: /^(chamfer(angle)?|(κ|kappa)r?|kr)(deg)?$/,
  rakeDeg: /^(rake(angle)?|(γ|gamma)p?)(deg)?$/,
  thread: /^(thread|резба|резьба)$/,
  block: /^(blocks?|блок)$/,
  runNumber:
    /^((run|trial|test|row|experiment)(no|nr|number|id)?|(run|std|standard)?order|no|nr|id|№|#|номер|(№|номер)?(на)?оп[иы]та?)$/,
  remark: /^(rep|repeat|replicate|replication|pt?type|pointtype|centerpt|notes?|comments?|remarks?)$/,
};

export type Role = keyof typeof ROLES;

export function roleOf(column: Pick<Column, "name" | "unit">): Role | undefined {
  const plain = nameWithoutUnit(column)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}№#]/gu, "");
  return (Object.keys(ROLES) as Role[]).find((role) => ROLES[role].test(plain));
}

export const DIE_ROLES = ["lands", "chamferDeg", "rakeDeg"] as const;

export type DieRole = (typeof DIE_ROLES)[number];

export function isDieRole(role: Role | null | undefined): role is DieRole {
  return DIE_ROLES.some((dieRole) => dieRole === role);
}

/** A factor or a response, with the words that results use for it. */
export interface Variable {
  /** Its column's heading. */
  name: string;
  /** What stands for it in an equation: "z", or else its name without the unit. */
  symbol: string;
  /** What a sentence or an axis calls it: "lands z". */
  label: string;
  unit: string | null;
  role: Role | null;
}

type Words = Pick<Variable, "symbol" | "label" | "unit">;

export const DIE_WORDS: Record<DieRole, Words> = {
  lands: { symbol: "z", label: "lands z", unit: null },
  chamferDeg: { symbol: "κ_r", label: "chamfer κ_r", unit: "°" },
  rakeDeg: { symbol: "γ_p", label: "rake γ_p", unit: "°" },
};

const WORDS: Partial<Record<Role, Words>> = {
  kc: { symbol: "k_c", label: "k_c", unit: "N/mm²" },
  cuttingTorque: { symbol: "M_cut", label: "M_cut", unit: "N·m" },
  ...DIE_WORDS,
};

/** `levels` tell a die's lands or angle from another quantity of the same name, such as a height z or a coded column. */
export function variableOf(column: Pick<Column, "name" | "unit">, levels: (number | string)[] = []): Variable {
  const { name, unit } = column;
  const role = roleOf(column);
  const isCoded = levels.length > 0 && levels.every((level) => Math.abs(Number(level)) <= 1);
  const suits = (level: number | string): boolean =>
    typeof level === "number" && (role !== "lands" || (Number.isInteger(level) && level >= 2 && level <= 24));
  const known = role && WORDS[role];
  if (known && !isCoded && levels.every(suits)) {
    const isUsualUnit = !unit || /^(n\W?m|н\W?м|n\W?mm\W?[2²]|deg\w*|°)$/i.test(unit);
    return { name, role, ...known, unit: isUsualUnit ? known.unit : unit };
  }
  const bare = nameWithoutUnit(column);
  return { name, symbol: bare, label: bare, unit, role: null };
}
