/** Every list that goes by column has an entry for each column given, and it is zero for a dependent one. */
interface LeastSquares {
  coefficients: number[];
  /** The columns that earlier ones already explain, which were left out, and which ones those are. */
  dependent: { column: number; on: number[] }[];
  /** Measured minus fitted. */
  residuals: number[];
  residualSs: number;
  residualDf: number;
  /** What each column takes off the residual sum of squares, after those before it. */
  sequentialSs: number[];
  leverages: number[];
  /** (XᵀX)⁻¹. Times the residual variance, it is the covariance of the coefficients. */
  unscaledCovariance: number[][];
}

/** A column is dependent when less than this share of its length is new. */
const RANK_TOLERANCE = 1e-10;

/**
 * Fits response ≈ Σ coefficient · column by QR. Pass a column of ones for an intercept, and centre any column that
 * lies far from zero. The QR is Gram–Schmidt's, run twice, which is as accurate as Householder's and, unlike the
 * libraries' routines, can pass over a dependent column and keep the others in their order.
 */
export function leastSquares(columns: ArrayLike<number>[], response: ArrayLike<number>): LeastSquares {
  const basis: Float64Array[] = [];
  // Basis vector i is Σ recipes[i][j] · column j: the columns of R⁻¹.
  const recipes: Float64Array[] = [];
  const added: number[] = [];
  const dependent: LeastSquares["dependent"] = [];
  const lengths = columns.map((column) => Math.sqrt(dot(column, column)));

  columns.forEach((column, index) => {
    const { along, rest } = project(column, basis);
    const recipe = combine(recipes, along, columns.length);
    const length = Math.sqrt(dot(rest, rest));
    if (length > RANK_TOLERANCE * lengths[index]) {
      recipe[index] = -1;
      basis.push(rest.map((value) => value / length));
      recipes.push(recipe.map((value) => -value / length));
      added.push(index);
    } else {
      const on = added.filter((other) => Math.abs(recipe[other]) * lengths[other] > 1e-7 * lengths[index]);
      dependent.push({ column: index, on });
    }
  });

  const { along, rest } = project(response, basis);
  const sequentialSs = columns.map(() => 0);
  const leverages = new Float64Array(response.length);
  basis.forEach((vector, index) => {
    sequentialSs[added[index]] = along[index] ** 2;
    for (let row = 0; row < vector.length; row++) leverages[row] += vector[row] ** 2;
  });
  const weights = columns.map((_, column) => Float64Array.from(recipes, (recipe) => recipe[column]));
  return {
    coefficients: Array.from(combine(recipes, along, columns.length)),
    dependent,
    residuals: Array.from(rest),
    residualSs: dot(rest, rest),
    residualDf: response.length - basis.length,
    sequentialSs,
    leverages: Array.from(leverages),
    unscaledCovariance: weights.map((first) => weights.map((second) => dot(first, second))),
  };
}

export function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) sum += first[index] * second[index];
  return sum;
}

/** `dot` also takes plain arrays, and so runs several times slower. This is most of a large fit. */
export function quickDot(first: Float64Array, second: Float64Array): number {
  let even = 0;
  let odd = 0;
  for (let index = first.length & 1; index < first.length; index += 2) {
    even += first[index] * second[index];
    odd += first[index + 1] * second[index + 1];
  }
  return even + odd + (first.length & 1) * first[0] * second[0];
}

/** Splits a vector into its parts along an orthonormal basis, and the rest. The second pass removes rounding. */
function project(vector: ArrayLike<number>, basis: Float64Array[]): { along: number[]; rest: Float64Array } {
  const rest = Float64Array.from(vector);
  const along = basis.map(() => 0);
  for (let pass = 0; pass < 2; pass++) {
    for (let index = 0; index < basis.length; index++) {
      const part = quickDot(basis[index], rest);
      along[index] += part;
      addScaled(rest, basis[index], -part);
    }
  }
  return { along, rest };
}

function combine(vectors: Float64Array[], weights: number[], length: number): Float64Array {
  const sum = new Float64Array(length);
  for (const [index, vector] of vectors.entries()) addScaled(sum, vector, weights[index]);
  return sum;
}

function addScaled(target: Float64Array, vector: Float64Array, weight: number): void {
  for (let index = 0; index < target.length; index++) target[index] += weight * vector[index];
}
