import { mean, quantile } from "simple-statistics";
import { type Bins, medianOf, robustSpread, runningMedian, stretchesOf, valuesBetween } from "../curve/bins.ts";
import type { StageFit } from "./fit-stages.ts";
import type { CutWindow, Skipped } from "./window.ts";

/** The curve's excess over the fit, as a share of the fitted torque. */
interface Excess extends Bins {
  isLoaded: boolean[];
  turnS: number;
  /** Long enough for the pulsation to cancel. */
  spanS: number;
}

/** As a share of the torque, and in standard deviations of what the rest of the curve does. */
const LEAST_SHARE = 0.055;
const LEAST_DEVIATIONS = 4.5;
const FEWEST_BINS = 20;
/** Chips pack slowly, and the fit has taken the start of that for the die's own torque. */
const PACKING_REVS = { beforeHump: 0.5, beforeDrop: 1.6 };
const SHOULDER = { share: 0.12, revs: 0.75 };

/** Where the torque is more than the die's own: chips pack and clear, or the die meets a shoulder. */
export function findClogs(window: CutWindow, fit: StageFit): Skipped[] {
  const { residuals, fitted, model, revolutionS } = fit;
  const turnS = model.entry.turn * revolutionS;
  // On the flanks a small error of timing is a large one of torque.
  const [teethInS, exitS] = [model.entry.start + model.entry.length, model.exit.start].map(fit.secondsAt);
  const isBetweenFlanks = (atS: number): boolean =>
    atS > teethInS + turnS / 2 && (fit.ending === "cut-off" || atS < exitS);
  const excess = {
    timeS: window.timeS,
    values: residuals.map((residual, bin) => residual / Math.max(0.5, fitted[bin])),
    isLoaded: window.timeS.map(isBetweenFlanks),
    turnS,
    spanS: Math.max(0.5 * turnS, Math.min(0.9, turnS)),
  };
  if (excess.isLoaded.filter(Boolean).length < FEWEST_BINS) return [];
  const shoulder = shoulderOf(window, fit, excess);
  if (shoulder) return [shoulder];
  const drops = suddenDrops(
    excess,
    window.skipped.some(({ kind }) => kind === "clog"),
  );
  return (drops.length > 0 ? drops : highestHump(excess)).map((clog) => ({
    ...clog,
    fromS: Math.max(clog.fromS, teethInS),
    toS: fit.ending === "cut-off" ? clog.toS : Math.min(clog.toS, exitS),
  }));
}

/** The mean of a stretch, but no more than its median allows, since a spike is no clog. */
function lastingExcess(excess: Excess, fromS: number, toS: number): number {
  const values = valuesBetween(excess, fromS, toS);
  return values.length === 0 ? 0 : Math.min(mean(values), medianOf(values) + 0.01);
}

function suddenDrops(excess: Excess, hasClogged: boolean): Skipped[] {
  const { timeS, isLoaded, turnS, spanS } = excess;
  const drops = timeS.map((atS, bin) => {
    const [before, after] = [valuesBetween(excess, atS - spanS, atS), valuesBetween(excess, atS, atS + spanS)];
    const isCovered =
      isLoaded[bin] && Math.min(before.length, after.length) > 0.7 * Math.max(before.length, after.length);
    return isCovered ? lastingExcess(excess, atS - spanS, atS) - mean(after) : 0;
  });
  const covered = drops.filter((drop) => drop !== 0);
  if (covered.length < FEWEST_BINS) return [];
  const usual = medianOf(covered);
  // Clog after clog makes drops usual, so what the pulsation alone could do is a second measure.
  const slow = runningMedian(excess.values, 3);
  const pulsation = robustSpread(excess.values.flatMap((share, bin) => (isLoaded[bin] ? share - slow[bin] : [])));
  const unusual = usual + LEAST_DEVIATIONS * (usual - quantile(covered, 0.16));
  const least = Math.max(LEAST_SHARE, Math.min(unusual, LEAST_SHARE + (hasClogged ? 0.5 : 1) * pulsation));
  return stretchesOf(drops.map((drop) => drop > least)).flatMap(([first, last]) => {
    const atS = timeS[drops.indexOf(Math.max(...drops.slice(first, last + 1)), first)];
    if (lastingExcess(excess, atS - spanS, atS) < least / 3) return [];
    return [{ kind: "clog", fromS: atS - PACKING_REVS.beforeDrop * turnS, toS: timeS[last] + turnS / 8 }];
  });
}

function highestHump(excess: Excess): Skipped[] {
  const { timeS, isLoaded, turnS, spanS } = excess;
  const lasting = timeS.map((atS) => lastingExcess(excess, atS - spanS / 2, atS + spanS / 2));
  const loaded = lasting.filter((_, bin) => isLoaded[bin]);
  const [usual, highest] = [medianOf(loaded), Math.max(...loaded)];
  const least = Math.max(LEAST_SHARE, LEAST_DEVIATIONS * (usual - quantile(loaded, 0.16)));
  if (highest - usual < least) return [];
  const top = lasting.indexOf(highest);
  return stretchesOf(lasting.map((share) => share > usual + least / 5))
    .filter(([first, last]) => first <= top && top <= last)
    .map(([first, last]) => ({
      kind: "clog",
      fromS: timeS[first] - PACKING_REVS.beforeHump * turnS,
      toS: timeS[last],
    }));
}

/** A steep rise just before the spindle is stopped, which the fit would take for a last sizing turn. */
function shoulderOf({ timeS, skipped, revolutionS }: CutWindow, fit: StageFit, excess: Excess): Skipped | null {
  if (fit.ending !== "stopped" || skipped.some(({ kind }) => kind === "shoulder")) return null;
  const turnS = Math.min(excess.turnS, 1.3 * revolutionS);
  const curve = { timeS, values: runningMedian(fit.measured, 1) };
  const stopS = timeS[curve.values.findLastIndex((level) => level > 0.8)];
  const levelAt = (revs: number): number =>
    medianOf(valuesBetween(curve, stopS - (revs + 1) * turnS, stopS - revs * turnS));
  const [earlier, later] = [levelAt(SHOULDER.revs + 1), levelAt(SHOULDER.revs)];
  const own = later + Math.max(0, later - earlier);
  const scatter = robustSpread(excess.values.filter((_, bin) => fit.fitted[bin] > 0.6));
  const top = Math.max(...valuesBetween(curve, stopS - SHOULDER.revs * turnS, stopS + turnS));
  if (!(top > own * (1 + Math.max(SHOULDER.share, 3.5 * scatter)))) return null;
  const last = curve.values.findLastIndex((level) => level > own);
  const first = curve.values.findLastIndex((level, bin) => bin < last && level < own);
  return { kind: "shoulder", fromS: timeS[first], toS: timeS[last + 1] ?? timeS[last] };
}
