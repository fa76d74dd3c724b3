import { mean, rootMeanSquare } from "simple-statistics";
import {
  DIE_FACTORS,
  type DieFactor,
  type DieFactors,
  findMaterial,
  type Material,
  materialNamed,
  PUBLISHED_MATERIALS,
} from "../../die/materials.ts";
import { chipWarnings, predictKc } from "../../die/predict-kc.ts";
import { chipThicknessMm } from "../../die/teeth.ts";
import { parseThread } from "../../die/thread.ts";
import { InputError } from "../../quantities/input-error.ts";
import { type Notice, notice } from "../../quantities/notice.ts";
import { type Conditions, quantity } from "../../quantities/quantity.ts";
import { areCoded, asCondition, columnHolding, conditionsByRow } from "../../quantities/row-conditions.ts";
import { listColumns, type Table } from "../../quantities/table.ts";
import { listed } from "../../quantities/wording.ts";
import { dot, leastSquares } from "../../statistics/least-squares.ts";
import { fitExperiment } from "../fit/fit.ts";
import type { Fit } from "../fit/fit-result.ts";
import { equationFit, finalModel, inResponseUnits } from "../fit/prediction.ts";
import { regressorsOf } from "../model/fitting.ts";
import { equationAt, isInEquation, termValues } from "../model/model.ts";
import { variableWords } from "../model/variables.ts";
import type { FitOptions } from "../table/fit-options.ts";
import { PUBLISHED_EQUATIONS, PUBLISHED_MATERIAL } from "./published.ts";

/** Of model minus measured, in N/mm². `worstPercent` is the largest error as a share of its measured value. */
export interface Errors {
  bias: number;
  rms: number;
  worstPercent: number;
}

export interface ComparedModel extends Errors {
  name: "published-coded" | "published-natural" | "fit" | "kienzle";
  /** Its k_c, by row. */
  values: number[];
  /** It was fitted to these same rows, which flatters its errors. */
  fitted: boolean;
  /** The errors when each row is predicted from the others. Null if it was not fitted, or the rows cannot settle it. */
  leaveOneOut: Errors | null;
}

/** k_c = k_c1.1 · a^−m · e^(−c·γ). An exponent that the rows cannot estimate is null, and so is k_c1.1 with no thread or several materials. */
export interface Kienzle {
  kc11: number | null;
  m: number | null;
  c: number | null;
}

export interface Comparison {
  fit: Fit;
  /** By row of the fit. With no thread, `thickness` is a/P in place of a in mm. */
  dies: (DieFactors & { thickness: number; pitchMm?: number; material: Material; materialName: string })[];
  hasThread: boolean;
  models: ComparedModel[];
  kienzle: Kienzle;
  warnings: Notice[];
}

/** Whether the fit is of k_c, and each row's die is known from the table or the conditions. */
export function canCompare(table: Table, fit: Fit, { conditions }: FitOptions = {}): boolean {
  const isKnown = (id: DieFactor): boolean => {
    const column = columnHolding(table, id);
    return column
      ? fit.rows.every(({ index }) => asCondition(id, column, column.values[index]) !== undefined) &&
          !areCoded([...column.values])
      : conditions?.[id] !== undefined;
  };
  return fit.response.role === "kc" && DIE_FACTORS.every(isKnown) && fit.rows.every(({ measured }) => measured > 0);
}

/** Each fitted row's die, pitch and material. A material that the library lacks is taken as the published one. */
function rowDies(
  table: Table,
  fit: Fit,
  shared: Conditions,
  materials: Material[],
): Pick<Comparison, "dies" | "hasThread" | "warnings"> {
  const read = conditionsByRow(table, [...DIE_FACTORS, "thread", "material"], shared);
  const rows = fit.rows.map(({ index }) => read.rows[index]);
  const lacking = DIE_FACTORS.find((id) => rows.some((row) => row[id] === undefined));
  if (lacking) {
    const what = quantity(lacking).condition?.flag;
    throw new InputError(
      `The models need each die's actual ${what}, not a coded level. Give it in a column "${what}", or one value for all rows. The columns are ${listColumns(table.columns)}.`,
      { field: lacking },
    );
  }
  const hasThread = rows.every(({ thread }) => thread);
  const unknown = new Set(
    rows.flatMap(({ material }) => (material && !findMaterial(material, materials) ? `"${material}"` : [])),
  );
  const dies = rows.map(({ lands = 0, chamferDeg = 0, rakeDeg = 0, thread, material: name = PUBLISHED_MATERIAL }) => {
    const die = { lands, chamferDeg, rakeDeg, pitchMm: thread ? parseThread(thread).pitchMm : undefined };
    const thickness = chipThicknessMm({ ...die, pitchMm: hasThread ? Number(die.pitchMm) : 1 });
    return {
      ...die,
      thickness,
      material: findMaterial(name, materials) ?? materialNamed(PUBLISHED_MATERIAL),
      materialName: name,
    };
  });
  const text = `The library has no material ${listed([...unknown])}, so the published equations are those for D16T, unscaled.`;
  return {
    dies,
    hasThread,
    warnings: [...read.warnings, ...(unknown.size > 0 ? [notice("material-unknown", text)] : [])],
  };
}

/** Every row against the published equations, the fit and Kienzle's law. `options.conditions` gives thread and material. */
export function compareModels(
  table: Table,
  options: FitOptions = {},
  materials: Material[] = PUBLISHED_MATERIALS,
  fit: Fit = fitExperiment(table, options),
): Comparison {
  const { conditions = {} } = options;
  if (fit.response.role !== "kc") {
    throw new InputError(
      `The models predict k_c, but the response is "${fit.response.name}". Name the column "kc", or give a column "cutting_torque_Nm" and the thread.`,
      { field: "response" },
    );
  }
  const measured = fit.rows.map((row) => row.measured);
  const empty = fit.rows.find((row) => row.measured <= 0);
  if (empty)
    throw new InputError(
      `Row ${table.rowNumbers[empty.index]}: k_c is ${empty.measured}, but must be above zero. Correct it or leave the cell empty.`,
    );
  const { dies, hasThread, warnings } = rowDies(table, fit, conditions, materials);
  const reference = materialNamed(PUBLISHED_MATERIAL);
  const scales = dies.map(({ material, ...die }) =>
    material.id === reference.id ? 1 : predictKc(material, die).kc / predictKc(reference, die).kc,
  );
  const compared = (name: ComparedModel["name"], values: number[], alone?: (number | null)[]): ComparedModel => ({
    name,
    ...errorsOf(values, measured),
    values,
    fitted: alone !== undefined,
    leaveOneOut: alone?.every((value) => value !== null) ? errorsOf(alone, measured) : null,
  });
  const kienzle = fitKienzle(dies, measured);
  const printed = equationFit(fit);
  return {
    fit,
    dies,
    hasThread,
    models: [
      ...PUBLISHED_EQUATIONS.map(({ name, kcOf }) =>
        compared(
          name,
          dies.map((die, row) => kcOf(die) * scales[row]),
        ),
      ),
      compared(
        "fit",
        printed.rows.map(({ coded }) => inResponseUnits(printed, equationAt(finalModel(printed), coded))),
        leftOutValues(printed),
      ),
      compared("kienzle", kienzle.values, kienzle.alone),
    ],
    kienzle: { ...kienzle.constants, ...(!hasThread && { kc11: null }) },
    warnings: [
      ...warnings,
      ...rangeWarnings(dies, reference),
      ...dies.flatMap((die) => chipWarnings(die.material, die)).slice(0, 1),
    ],
  };
}

function errorsOf(values: number[], measured: number[]): Errors {
  const errors = values.map((value, row) => value - measured[row]);
  return {
    bias: mean(errors),
    rms: rootMeanSquare(errors),
    worstPercent: 100 * Math.max(...errors.map((error, row) => Math.abs(error) / measured[row])),
  };
}

/** The equation at each row, with the same terms fitted to the other rows. Leaving a row out is a rank-one update. */
function leftOutValues(fit: Fit): (number | null)[] {
  const model = finalModel(fit);
  const others = regressorsOf(fit, ["curvature", "drift"]);
  return fit.rows.map(({ coded }, row) => {
    const { leverage, residual } = model.rows[row];
    if (leverage === 1) return null;
    const inEquation = termValues(model, coded);
    const inFit = model.terms.map((term, index) =>
      isInEquation(term) ? inEquation[index] : (others.find((each) => each.term === term.term)?.column[row] ?? 0),
    );
    const pull = dot(
      inEquation,
      model.unscaledCovariance.map((line) => dot(line, inFit)),
    );
    return inResponseUnits(fit, equationAt(model, coded) - (pull * residual) / (1 - leverage));
  });
}

/** In logarithms: some chip must be a tenth off what the materials and the rakes alone would give it. */
const LEAST_SPREAD = 0.1;

function fitKienzle(
  dies: Comparison["dies"],
  measured: number[],
): { constants: Kienzle; values: number[]; alone: (number | null)[] } {
  // Each material has a constant of its own, and all share the exponents.
  const [, ...others] = new Set(dies.map(({ materialName }) => materialName.toLowerCase()));
  const columns = [
    dies.map(() => 1),
    ...others.map((name) => dies.map(({ materialName }) => Number(materialName.toLowerCase() === name))),
    dies.map(({ thickness }) => -Math.log(thickness)),
    dies.map(({ rakeDeg }) => -rakeDeg),
  ];
  // Chips that hardly differ would have any difference of the dies laid to them, as an absurd exponent.
  const isSpread = leastSquares(columns.toSpliced(-2, 1), columns[columns.length - 2]).residuals.some(
    (log) => Math.abs(log) > LEAST_SPREAD,
  );
  const { coefficients, dependent, residuals, leverages } = leastSquares(
    isSpread
      ? columns
      : columns.with(
          -2,
          dies.map(() => 0),
        ),
    measured.map(Math.log),
  );
  const [m, c] = coefficients
    .map((value, index) => (dependent.some(({ column }) => column === index) ? null : value))
    .slice(-2);
  return {
    constants: { kc11: m === null || others.length > 0 ? null : Math.exp(coefficients[0]), m, c },
    values: measured.map((kc, row) => kc * Math.exp(-residuals[row])),
    alone: measured.map((kc, row) =>
      m === null || leverages[row] > 1 - 1e-9 ? null : kc * Math.exp(-residuals[row] / (1 - leverages[row])),
    ),
  };
}

function rangeWarnings(dies: DieFactors[], { equation }: Material): Notice[] {
  const outside = DIE_FACTORS.flatMap((role) => {
    const range = equation?.ranges[role];
    return range && dies.some((die) => die[role] < range[0] || die[role] > range[1])
      ? `${variableWords(role).symbol} from ${range.join(" to ")}`
      : [];
  });
  return outside.length > 0
    ? [
        notice(
          "die-untested",
          `The published equations were measured for ${listed(outside)}. Some dies lie outside that, so their values are extrapolated.`,
        ),
      ]
    : [];
}
