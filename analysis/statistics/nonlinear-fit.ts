import { quickDot } from "./least-squares.ts";

export interface NonlinearProblem {
  /** How many residuals there are. */
  size: number;
  /** Writes them, already weighted, into an array of zeros. A fit takes thousands, and fresh arrays would slow it. */
  residuals: (parameters: Float64Array, into: Float64Array) => void;
  /** A parameter whose limits are equal is held. */
  limits: [low: number, high: number][];
}

interface NonlinearFit {
  parameters: Float64Array;
  /** The sum of the squared residuals. */
  cost: number;
}

interface Evaluation extends NonlinearFit {
  residuals: Float64Array;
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
  const [own, spare, ...columns] = rowsOf(2 + limits.length, problem.size);
  const evaluate = (parameters: Float64Array, residuals: Float64Array): Evaluation => {
    for (let index = 0; index < parameters.length; index++)
      parameters[index] = Math.min(Math.max(parameters[index], limits[index][0]), limits[index][1]);
    problem.residuals(parameters, residuals.fill(0));
    return { parameters, residuals, cost: quickDot(residuals, residuals) };
  };
  let best = evaluate(Float64Array.from(start), own);
  let damping = 1e-2;
  const [curvature, lower] = [0, 1].map(() => new Float64Array(limits.length ** 2));
  for (let step = 0; step < steps && damping < MOST_DAMPING; step++) {
    const { parameters, residuals, cost } = best;
    const slopes = new Float64Array(limits.length);
    const free = slopesOf(problem, best, columns).filter((index) => {
      slopes[index] = -quickDot(columns[index], residuals);
      return parameters[index] !== limits[index][slopes[index] < 0 ? 0 : 1];
    });
    multiply(columns, free, curvature);
    for (; damping < MOST_DAMPING; damping *= 6) {
      const changes = Float64Array.from(free, (index) => slopes[index]);
      solve(curvature, lower, changes, damping);
      const moved = parameters.slice();
      for (let at = 0; at < free.length; at++) moved[free[at]] += changes[at];
      const trial = evaluate(moved, residuals === own ? spare : own);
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
export function varianceOf(problem: NonlinearProblem, optimum: number[], wanted: number): number {
  const [residuals, ...columns] = rowsOf(1 + optimum.length, problem.size);
  const parameters = Float64Array.from(optimum);
  problem.residuals(parameters, residuals);
  const free = slopesOf(problem, { parameters, residuals, cost: 0 }, columns);
  const [curvature, lower] = rowsOf(2, free.length ** 2);
  const unit = Float64Array.from(free, (index) => Number(index === wanted));
  multiply(columns, free, curvature);
  solve(curvature, lower, unit, 1e-9);
  return unit[free.indexOf(wanted)] ?? 0;
}

function rowsOf(count: number, size: number): Float64Array[] {
  const all = new Float64Array(count * size);
  return Array.from({ length: count }, (_, row) => all.subarray(row * size, (row + 1) * size));
}

/** Writes into each parameter's column how the residuals change with it. Gives those that are free and have an effect. */
function slopesOf(problem: NonlinearProblem, { parameters, residuals }: Evaluation, columns: Float64Array[]): number[] {
  const free: number[] = [];
  for (let index = 0; index < parameters.length; index++) {
    if (problem.limits[index][0] === problem.limits[index][1]) continue;
    const value = parameters[index];
    parameters[index] += NUDGE;
    problem.residuals(parameters, columns[index].fill(0));
    parameters[index] = value;
    if (toSlope(columns[index], residuals) > 1e-12) free.push(index);
  }
  return free;
}

/** In place. Gives the slope's sum of squares. */
function toSlope(nudged: Float64Array, residuals: Float64Array): number {
  let squares = 0;
  for (let row = 0; row < nudged.length; row++) {
    const slope = (nudged[row] - residuals[row]) * (1 / NUDGE);
    nudged[row] = slope;
    squares += slope * slope;
  }
  return squares;
}

/** The products of some columns with each other, as the lower half of a square matrix, row after row. */
function multiply(columns: Float64Array[], chosen: number[], matrix: Float64Array): void {
  for (let row = 0; row < chosen.length; row++) {
    for (let other = 0; other <= row; other++)
      matrix[row * chosen.length + other] = quickDot(columns[chosen[row]], columns[chosen[other]]);
  }
}

/**
 * By Cholesky's method, with the diagonal raised by the share `damping`. That keeps the matrix positive definite, and
 * a step need not be exact, so the slower and finer least-squares routine would gain nothing. The solution replaces
 * the right side, and `lower` is room to work in.
 */
function solve(matrix: Float64Array, lower: Float64Array, right: Float64Array, damping: number): void {
  const count = right.length;
  for (let row = 0; row < count; row++) {
    const own = row * count;
    for (let column = 0; column <= row; column++) {
      const other = column * count;
      let rest = matrix[own + column];
      for (let at = 0; at < column; at++) rest -= lower[own + at] * lower[other + at];
      lower[own + column] =
        column < row ? rest / lower[other + column] : Math.sqrt(Math.max(0, rest) + damping * matrix[own + row]);
      if (column < row) right[row] -= lower[own + column] * right[column];
    }
    right[row] /= lower[own + row];
  }
  for (let row = count - 1; row >= 0; row--) {
    for (let later = row + 1; later < count; later++) right[row] -= lower[later * count + row] * right[later];
    right[row] /= lower[row * count + row];
  }
}
