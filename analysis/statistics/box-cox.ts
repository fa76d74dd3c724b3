import { least } from "d3-array";
import { mean } from "simple-statistics";
import { dot } from "./least-squares.ts";

export interface BoxCox {
  /** The power of the response, from −2 to 2, that the model fits best. Zero stands for the logarithm. */
  lambda: number;
  /** Whether the 95% likelihood interval of λ holds 1, and whether it holds 0. */
  plainSuits: boolean;
  logSuits: boolean;
}

/** The 95% point of χ² on one degree of freedom. */
const CHI_SQUARED = 3.841459;

/** `unscaledCovariance` is that of a fit to these columns, which spares a new QR for each power. */
export function boxCox(columns: number[][], unscaledCovariance: number[][], response: number[]): BoxCox | null {
  if (response.some((value) => value <= 0)) return null;
  const meanLog = mean(response.map(Math.log));
  const logs = response.map((value) => Math.log(value) - meanLog);
  const residualSs = (lambda: number): number => {
    const rest = logs.map((log) => (lambda === 0 ? log : Math.expm1(lambda * log) / lambda));
    const products = columns.map((column) => dot(column, rest));
    columns.forEach((column, index) => {
      const coefficient = dot(unscaledCovariance[index], products);
      for (let row = 0; row < rest.length; row++) rest[row] -= coefficient * column[row];
    });
    return dot(rest, rest);
  };
  const bestOf = (hundredths: number[]): number => least(hundredths, (at) => residualSs(at / 100)) ?? hundredths[0];
  const rough = bestOf(Array.from({ length: 21 }, (_, step) => 20 * step - 200));
  const lambda =
    bestOf(Array.from({ length: 41 }, (_, step) => rough + step - 20).filter((at) => Math.abs(at) <= 200)) / 100;
  const limit = residualSs(lambda) * Math.exp(CHI_SQUARED / response.length);
  return { lambda, plainSuits: residualSs(1) <= limit, logSuits: residualSs(0) <= limit };
}
