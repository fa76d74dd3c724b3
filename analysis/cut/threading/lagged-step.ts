import { rootMeanSquare } from "simple-statistics";
import { fitNonlinear } from "../../statistics/nonlinear-fit.ts";
import { robustSpread } from "../curve/bins.ts";
import type { StageFit } from "./fit-stages.ts";
import type { CutWindow } from "./window.ts";

/** What the stages' dozen further parameters may gain on noise alone, in variances. */
const HANDICAP = 22;

/**
 * A weight that is hung and taken off, seen through a low-pass filter, has the five stages' outline. It gives itself
 * away by having no pulsation, and by following exponentials at least as well as it follows the stages.
 */
export function isLaggedStep({ timeS, values, noise }: CutWindow, fit: StageFit): boolean {
  const misses = fit.measured.map((value, bin) => value - fit.fitted[bin]);
  if (robustSpread(misses.filter((_, bin) => fit.fitted[bin] > 0.5)) > 1.5 * noise + 0.003) return false;

  const revs = Float64Array.from(timeS, (atS) => (atS - fit.originS) / fit.revolutionS);
  const residuals = ([zero, height, on, off, lag]: Float64Array, into: Float64Array): void => {
    const step = (since: number): number => (since > 0 ? -Math.expm1(-since / lag) : 0);
    into.set(revs.map((rev, bin) => zero + height * (step(rev - on) - step(rev - off)) - values[bin]));
  };
  const { entry, exit } = fit.model;
  const start = [0, 1, entry.start, fit.ending === "cut-off" ? 1e6 : exit.start, entry.length / 2];
  const limits = start.map((_, index): [number, number] => [index === 4 ? 1e-3 : -Infinity, Infinity]);
  const { cost } = fitNonlinear({ size: revs.length, residuals, limits }, start, { steps: 20, tolerance: 1e-8 });
  return cost < (revs.length + HANDICAP) * rootMeanSquare(misses) ** 2;
}
