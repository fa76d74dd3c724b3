export interface NonlinearProblem {
  /** Already weighted, and always equally many. */
  residuals: (parameters: number[]) => Float64Array;
  /** A parameter whose limits are equal is held. */
  limits: [low: number, high: number][];
}

export interface NonlinearFit {
  parameters: number[];
  /** The sum of the squared residuals. */
  cost: number;
}

/** Parameters are expected to be of order one. */
const NUDGE = 1e-5;
const MOST_DAMPING = 1e4;

/** Levenberg and Marquardt's method within limits. It stops when a step takes less than `tolerance` off the cost. */
export function fitNonlinear(
  problem: NonlinearProblem,
  start: number[],
  { steps, tolerance }: { steps: number; tolerance: number },
): NonlinearFit {
  const { limits } = problem;
  const evaluate = (wanted: number[]): NonlinearFit & { residuals: Float64Array } => {
    const parameters = wanted.map((value, index) => Math.min(Math.max(value, limits[index][0]), limits[index][1]));
    const residuals = problem.residuals(parameters);
    return { parameters, residuals, cost: dot(residuals, residuals) };
  };
  let best = evaluate(start);
  let damping = 1e-2;
  for (let step = 0; step < steps && damping < MOST_DAMPING; step++) {
    const { parameters, residuals, cost } = best;
    const free = slopesOf(problem, parameters, residuals)
      .map((slope) => ({ ...slope, downhill: -dot(slope.column, residuals) }))
      .filter(({ index, downhill }) => parameters[index] !== limits[index][downhill < 0 ? 0 : 1]);
    const curvature = products(free.map(({ column }) => column));
    const downhill = free.map((slope) => slope.downhill);
    for (; damping < MOST_DAMPING; damping *= 6) {
      const moved = [...parameters];
      for (const [at, change] of solve(curvature, downhill, damping).entries()) moved[free[at].index] += change;
      const trial = evaluate(moved);
      if (trial.cost < cost) {
        best = trial;
        damping /= 5;
        break;
      }
    }
    if (cost - best.cost < tolerance) break;
  }
  return { parameters: best.parameters, cost: best.cost };
}

/** The variance of one parameter at the optimum, if each residual has a variance of one. */
export function varianceOf(problem: NonlinearProblem, parameters: number[], wanted: number): number {
  const slopes = slopesOf(problem, parameters, problem.residuals(parameters));
  const unit = slopes.map(({ index }) => Number(index === wanted));
  return solve(products(slopes.map(({ column }) => column)), unit, 1e-9)[unit.indexOf(1)] ?? 0;
}

/** How the residuals change with each parameter that is free and has an effect. */
function slopesOf(
  problem: NonlinearProblem,
  parameters: number[],
  residuals: Float64Array,
): { index: number; column: Float64Array }[] {
  return problem.limits.flatMap(([low, high], index) => {
    if (low === high) return [];
    const column = problem.residuals(parameters.with(index, parameters[index] + NUDGE));
    for (let row = 0; row < column.length; row++) column[row] = (column[row] - residuals[row]) / NUDGE;
    return dot(column, column) > 1e-12 ? [{ index, column }] : [];
  });
}

function products(columns: Float64Array[]): Float64Array[] {
  const matrix = columns.map(() => new Float64Array(columns.length));
  for (let row = 0; row < columns.length; row++) {
    for (let other = 0; other <= row; other++) {
      matrix[row][other] = matrix[other][row] = dot(columns[row], columns[other]);
    }
  }
  return matrix;
}

/** Not that of least-squares.ts, which also takes plain arrays and so runs several times slower. */
function dot(first: Float64Array, second: Float64Array): number {
  let [even, odd] = [0, 0];
  const pairs = first.length & ~1;
  for (let index = 0; index < pairs; index += 2) {
    even += first[index] * second[index];
    odd += first[index + 1] * second[index + 1];
  }
  return even + odd + (pairs < first.length ? first[pairs] * second[pairs] : 0);
}

/**
 * By Cholesky's method, with the diagonal raised by the share `damping`. That keeps the matrix positive definite, and
 * a step need not be exact, so the slower and finer least-squares routine would gain nothing.
 */
function solve(matrix: Float64Array[], right: number[], damping: number): number[] {
  const count = right.length;
  const lower = matrix.map((row) => row.slice());
  const solution = [...right];
  for (let row = 0; row < count; row++) {
    const own = lower[row];
    for (let column = 0; column <= row; column++) {
      const other = lower[column];
      let rest = own[column];
      for (let at = 0; at < column; at++) rest -= own[at] * other[at];
      own[column] = column < row ? rest / other[column] : Math.sqrt(Math.max(0, rest) + damping * own[row]);
      if (column < row) solution[row] -= own[column] * solution[column];
    }
    solution[row] /= own[row];
  }
  for (let row = count - 1; row >= 0; row--) {
    for (let later = row + 1; later < count; later++) solution[row] -= lower[later][row] * solution[later];
    solution[row] /= lower[row][row];
  }
  return solution;
}
