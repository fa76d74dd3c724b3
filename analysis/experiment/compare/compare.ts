import { mean, rootMeanSquare } from "simple-statistics";
import {
  DIE_FACTORS,
  type DieFactors,
  findMaterial,
  type Material,
  materialNamed,
  PUBLISHED_MATERIALS,
} from "../../die/materials.ts";
import { chipWarnings, predictKc } from "../../die/predict-kc.ts";
import { chipThicknessMm } from "../../die/teeth.ts";
import { parseThread } from "../../die/thread.ts";
import { InputError, refuseAt } from "../../quantities/input-error.ts";
import { type Notice, noticesOf } from "../../quantities/notice.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { QUANTITIES } from "../../quantities/registry.ts";
import { conditionsByRow } from "../../quantities/row-conditions.ts";
import { listColumns, type Table } from "../../quantities/table.ts";
import { quoted } from "../../quantities/wording.ts";
import { dot, leastSquares } from "../../statistics/least-squares.ts";
import { listed, lowered, msg } from "../../wording/message.ts";
import { fitExperiment } from "../fit/fit.ts";
import { equationFit, type Fit, finalModel, inResponseUnits, responseAt } from "../fit/fit-result.ts";
import { equationAt, termValues } from "../model/model.ts";
import { valueInRow } from "../model/regressors.ts";
import { variableWords } from "../model/variables.ts";
import type { FitOptions } from "../table/fit-options.ts";
import { type Correction, correctionFactors, PUBLISHED_EQUATIONS, PUBLISHED_MATERIAL } from "./published.ts";

/** Of model minus measured, in N/mm². `worstPercent` is the largest error as a share of its measured value. */
interface Errors {
  bias: number;
  rms: number;
  worstPercent: number;
}

interface ComparedModel extends Errors {
  name: "published-coded" | "published-natural" | "fit" | "kienzle";
  /** Its k_c, by row. */
  values: number[];
  /** It was fitted to these same rows, which flatters its errors. */
  fitted: boolean;
  /** The errors when each row is predicted from the others. Null if it was not fitted, or the rows cannot settle it. */
  leaveOneOut: Errors | null;
}

/** k_c = k_c1.1 · a^−m · e^(−c·γ). An exponent that the rows cannot estimate is null, and so is k_c1.1 with no thread or several materials. */
interface Kienzle {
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
  corrections: Correction[];
  warnings: Notice[];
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
    const { label, condition } = QUANTITIES[lacking];
    const text = msg`The models need each die's actual ${lowered(label)}, not a coded level. Give it in a column "${condition.flag}", or one value for all rows. The columns are ${listColumns(table.columns)}.`;
    refuseAt(lacking, text);
  }
  const hasThread = rows.every(({ thread }) => thread);
  const dies = rows.map(
    ({ lands = 0, chamferDeg = 0, rakeDeg = 0, thread, material: materialName = PUBLISHED_MATERIAL }) => {
      const die = { lands, chamferDeg, rakeDeg, pitchMm: thread ? parseThread(thread).pitchMm : undefined };
      const thickness = chipThicknessMm({ ...die, pitchMm: hasThread ? Number(die.pitchMm) : 1 });
      const material = findMaterial(materialName, materials) ?? materialNamed(PUBLISHED_MATERIAL);
      return { ...die, thickness, material, materialName };
    },
  );
  const unknown = rows.flatMap(({ material }) => (material && !findMaterial(material, materials) ? material : []));
  const outside = DIE_FACTORS.flatMap((role) => {
    const [least, most] = materialNamed(PUBLISHED_MATERIAL).equation?.ranges[role] ?? [-Infinity, Infinity];
    const isOutside = dies.some((die) => die[role] < least || die[role] > most);
    return isOutside ? msg`${variableWords(role).symbol} from ${least} to ${most}` : [];
  });
  const doubts = noticesOf({
    "material-unknown":
      unknown.length > 0 &&
      msg`The library has no material ${listed([...new Set(unknown)].map(quoted))}, so the published equations are those for D16T, unscaled.`,
    "die-untested":
      outside.length > 0 &&
      msg`The published equations were measured for ${listed(outside)}. Some dies lie outside that, so their values are extrapolated.`,
  });
  const chips = dies.flatMap((die) => chipWarnings(die.material, die)).slice(0, 1);
  return { dies, hasThread, warnings: [...read.warnings, ...doubts, ...chips] };
}

/** Every row against the published equations, the fit and Kienzle's law. `options.conditions` gives thread and material. */
export function compareModels(
  table: Table,
  options: FitOptions = {},
  materials: Material[] = PUBLISHED_MATERIALS,
  fit: Fit = fitExperiment(table, options),
): Comparison {
  if (fit.response.role !== "kc") {
    const text = msg`The models predict k_c, but the response is "${fit.response.name}". Name the column "kc", or give a column "cutting_torque_Nm" and the thread.`;
    refuseAt("response", text);
  }
  const measured = fit.rows.map((row) => row.measured);
  const empty = fit.rows.find((row) => row.measured <= 0);
  if (empty)
    throw new InputError(
      msg`Row ${table.rowNumbers[empty.index]}: k_c is ${empty.measured}, but must be above zero. Correct it or leave the cell empty.`,
    );
  const { dies, hasThread, warnings } = rowDies(table, fit, options.conditions ?? {}, materials);
  const reference = materialNamed(PUBLISHED_MATERIAL);
  const scales = dies.map(({ material, ...die }) =>
    material.id === reference.id ? 1 : predictKc(material, die).kc / predictKc(reference, die).kc,
  );
  const scaled = (kcOf: (die: DieFactors) => number): number[] => dies.map((die, row) => kcOf(die) * scales[row]);
  const compared = (name: ComparedModel["name"], values: number[], alone?: (number | null)[]): ComparedModel => ({
    name,
    ...errorsOf(values, measured),
    values,
    fitted: alone !== undefined,
    leaveOneOut: alone?.every((value) => value !== null) ? errorsOf(alone, measured) : null,
  });
  const kienzle = fitKienzle(dies, measured, hasThread);
  const printed = equationFit(fit);
  const own = printed.rows.map(({ coded }) => responseAt(printed, coded));
  const models = [
    ...PUBLISHED_EQUATIONS.map(({ name, kcOf }) => compared(name, scaled(kcOf))),
    compared("fit", own, leftOutValues(printed)),
    compared("kienzle", kienzle.values, kienzle.alone),
  ];
  return { fit, dies, hasThread, models, kienzle: kienzle.constants, corrections: correctionFactors(fit), warnings };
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
  return fit.rows.map((row, place) => {
    const { leverage, residual } = model.rows[place];
    if (leverage === 1) return null;
    const inFit = model.terms.map((term) => valueInRow(term, row));
    const pulls = model.unscaledCovariance.map((line) => dot(line, inFit));
    const shift = (dot(termValues(model, row.coded), pulls) * residual) / (1 - leverage);
    return inResponseUnits(fit, equationAt(model, row.coded) - shift);
  });
}

/** In logarithms: some chip must be a tenth off what the materials and the rakes alone would give it. */
const LEAST_SPREAD = 0.1;

function fitKienzle(
  dies: Comparison["dies"],
  measured: number[],
  hasThread: boolean,
): { constants: Kienzle; values: number[]; alone: (number | null)[] } {
  // Each material has a constant of its own, and all share the exponents.
  const [, ...others] = new Set(dies.map(({ materialName }) => materialName.toLowerCase()));
  const constants = others.map((name) => dies.map(({ materialName }) => Number(materialName.toLowerCase() === name)));
  const [ones, rakes] = [dies.map(() => 1), dies.map(({ rakeDeg }) => -rakeDeg)];
  const chips = dies.map(({ thickness }) => -Math.log(thickness));
  // Chips that hardly differ would have any difference of the dies laid to them, as an absurd exponent.
  const isSpread = leastSquares([ones, ...constants, rakes], chips).residuals.some(
    (log) => Math.abs(log) > LEAST_SPREAD,
  );
  const columns = [ones, ...constants, isSpread ? chips : ones, rakes];
  const { coefficients, dependent, residuals, leverages } = leastSquares(columns, measured.map(Math.log));
  const [m, c] = coefficients
    .map((value, index) => (dependent.some(({ column }) => column === index) ? null : value))
    .slice(-2);
  return {
    constants: { kc11: m === null || others.length > 0 || !hasThread ? null : Math.exp(coefficients[0]), m, c },
    values: measured.map((kc, row) => kc * Math.exp(-residuals[row])),
    alone: measured.map((kc, row) =>
      m === null || leverages[row] > 1 - 1e-9 ? null : kc * Math.exp(-residuals[row] / (1 - leverages[row])),
    ),
  };
}
