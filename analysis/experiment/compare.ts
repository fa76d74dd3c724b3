import { mean, rootMeanSquare } from "simple-statistics";
import { type DieFactors, type Material, materialNamed, PUBLISHED_MATERIALS } from "../die/materials.ts";
import { predictKc } from "../die/predict-kc.ts";
import { chipThicknessMm } from "../die/teeth.ts";
import { parseThread } from "../die/thread.ts";
import { conditionsSchema } from "../quantities/conditions.ts";
import { InputError } from "../quantities/input-error.ts";
import { describeCell, listColumns, numbersOf, type Table } from "../quantities/table.ts";
import { listed } from "../quantities/wording.ts";
import { dot, leastSquares } from "../statistics/least-squares.ts";
import { threadAt, withRole } from "./choose-columns.ts";
import { type Fit, fitExperiment } from "./fit.ts";
import type { FitOptions } from "./fit-options.ts";
import { isInEquation } from "./model.ts";
import { equationAt, finalModel, inResponseUnits, termValues } from "./prediction.ts";
import { PUBLISHED_EQUATIONS, PUBLISHED_MATERIAL } from "./published.ts";
import { regressorsOf } from "./regressors.ts";
import { DIE_ROLES, DIE_WORDS, type DieRole } from "./variables.ts";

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
  /** The errors when each row is predicted from the others. Null if it was not fitted, or some row is indispensable. */
  leaveOneOut: Errors | null;
}

/** k_c = k_c1.1 · a^−m · e^(−c·γ). An exponent that the rows cannot estimate is null, and so is k_c1.1 with no thread. */
export interface Kienzle {
  kc11: number | null;
  m: number | null;
  c: number | null;
}

export interface Comparison {
  fit: Fit;
  material: Material;
  /** By row of the fit. With no thread, `thickness` is a/P in place of a in mm. */
  dies: (DieFactors & { thickness: number })[];
  hasThread: boolean;
  models: ComparedModel[];
  kienzle: Kienzle;
  warnings: string[];
}

/** Whether the fit is of k_c, and each row's die is known from the table or the conditions. */
export function canCompare(table: Table, fit: Fit, { conditions }: FitOptions = {}): boolean {
  const isKnown = (role: DieRole): boolean => {
    const column = withRole(table, role);
    return column
      ? fit.rows.every(({ index }) => isValid(role, column.values[index]))
      : conditions?.[role] !== undefined;
  };
  return fit.response.role === "kc" && DIE_ROLES.every(isKnown) && fit.rows.every(({ measured }) => measured > 0);
}

const isValid = (role: DieRole, value: number): boolean => conditionsSchema.shape[role].safeParse(value).success;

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
  const [lands, chamfers, rakes] = DIE_ROLES.map((role) => levelsOf(table, fit, role, conditions[role]));
  const threadOf = threadAt(table, options);
  const threads = fit.rows.map(({ index }) => threadOf(index));
  const hasThread = threads.every(Boolean);
  const dies = fit.rows.map((_, row) => {
    const die = { lands: lands[row], chamferDeg: chamfers[row], rakeDeg: rakes[row] };
    return {
      ...die,
      thickness: chipThicknessMm({ ...die, pitchMm: hasThread ? parseThread(threads[row] ?? "").pitchMm : 1 }),
    };
  });

  const material = materialNamed(conditions.material ?? PUBLISHED_MATERIAL, materials);
  const reference = materialNamed(PUBLISHED_MATERIAL);
  const scales = dies.map((die) =>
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
  const model = finalModel(fit);
  return {
    fit,
    material,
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
        fit.rows.map(({ coded }) => inResponseUnits(fit, equationAt(model, coded))),
        leftOutValues(fit),
      ),
      compared("kienzle", kienzle.values, kienzle.alone),
    ],
    kienzle: { ...kienzle.constants, ...(!hasThread && { kc11: null }) },
    warnings: rangeWarnings(dies, reference),
  };
}

function levelsOf(table: Table, fit: Fit, role: DieRole, fixed: number | undefined): number[] {
  const column = withRole(table, role);
  const heading = { lands: "lands", chamferDeg: "chamfer_deg", rakeDeg: "rake_deg" }[role];
  if (!column) {
    if (fixed !== undefined) return fit.rows.map(() => fixed);
    throw new InputError(
      `The models need each die's ${heading}. Add a column "${heading}", or give one value for all rows. The columns are ${listColumns(table.columns)}.`,
      { field: role },
    );
  }
  const values = numbersOf(table, column);
  const faulty = fit.rows.find(({ index }) => !isValid(role, values[index]));
  if (faulty)
    throw new InputError(
      `${describeCell(table, column, faulty.index)} is not a value that a die can have. Give the actual level, not a coded one.`,
    );
  return fit.rows.map(({ index }) => values[index]);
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
  const others = regressorsOf(fit, ["curvature"]);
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

function fitKienzle(
  dies: Comparison["dies"],
  measured: number[],
): { constants: Kienzle; values: number[]; alone: (number | null)[] } {
  const columns = [
    dies.map(() => 1),
    dies.map(({ thickness }) => -Math.log(thickness)),
    dies.map(({ rakeDeg }) => -rakeDeg),
  ];
  const { coefficients, dependent, residuals, leverages } = leastSquares(columns, measured.map(Math.log));
  const [, m, c] = coefficients.map((value, index) =>
    dependent.some(({ column }) => column === index) ? null : value,
  );
  return {
    constants: { kc11: m === null ? null : Math.exp(coefficients[0]), m, c },
    values: measured.map((kc, row) => kc * Math.exp(-residuals[row])),
    alone: measured.map((kc, row) =>
      leverages[row] > 1 - 1e-9 ? null : kc * Math.exp(-residuals[row] / (1 - leverages[row])),
    ),
  };
}

function rangeWarnings(dies: DieFactors[], { equation }: Material): string[] {
  const outside = DIE_ROLES.flatMap((role) => {
    const range = equation?.ranges[role];
    return range && dies.some((die) => die[role] < range[0] || die[role] > range[1])
      ? `${DIE_WORDS[role].symbol} from ${range.join(" to ")}`
      : [];
  });
  return outside.length > 0
    ? [
        `The published equations were measured for ${listed(outside)}. Some dies lie outside that, so their values are extrapolated.`,
      ]
    : [];
}
