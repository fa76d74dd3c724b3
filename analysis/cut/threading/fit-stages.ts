import { sum } from "simple-statistics";
import { fitNonlinear, type NonlinearProblem, varianceOf } from "../../statistics/nonlinear-fit.ts";
import type { Ending } from "./cut.ts";
import { type Expectations, unusualness } from "./expectations.ts";
import { firstGuesses } from "./first-guesses.ts";
import {
  CUTTING_PARAMETER,
  flattened,
  modelOf,
  modelTorques,
  type Passage,
  passageEnd,
  type StageModel,
} from "./stage-model.ts";
import { averageOver, firstWeights, pulsePeriodBins, softened, weightsAfter } from "./weights.ts";
import type { CutWindow } from "./window.ts";

export interface StageFit {
  model: StageModel;
  ending: Ending;
  /** The model's revolutions count from `originS`, and each lasts `revolutionS`. */
  originS: number;
  revolutionS: number;
  /** For each bin of the window, above the zero line. */
  measured: number[];
  fitted: number[];
  /** The standard uncertainty of the model's `cutting`, from the scatter alone. */
  cuttingUncertainty: number;
}

interface Candidate {
  model: StageModel;
  ending: Ending;
  cost: number;
}

const ROUGHLY = { steps: 8, tolerance: 0.5 };
const CLOSELY = { steps: 30, tolerance: 0.02 };
const FEWEST_TURNS = 2;
const MOST_TURNS = 12;
/** What a sizing turn must take off the cost to count. */
const COST_OF_A_TURN = 3;

export function fitStages(window: CutWindow, expected: Expectations): StageFit {
  const { revolutionS } = window;
  const originS = window.excursion.fromS;
  const revs = window.timeS.map((atS) => (atS - originS) / revolutionS);
  let weights = firstWeights(window, revs);
  let pulseBins = 1;
  let isWeighted = false;

  const problemOf = ({ model, ending }: Omit<Candidate, "cost">): NonlinearProblem => ({
    limits: limitsOf(model, ending, revs),
    residuals: (parameters) => {
      const trial = modelOf(parameters);
      const torques = modelTorques(trial, ending, expected.shape, revs);
      const unusual = unusualness(trial, ending, expected);
      const residuals = new Float64Array(revs.length + unusual.length);
      for (let bin = 0; bin < revs.length; bin++) {
        const excess = window.values[bin] - trial.zero - trial.drift * revs[bin] - torques[bin];
        residuals[bin] = weights[bin] * (isWeighted ? excess : softened(excess, window.smooth[bin]));
      }
      averageOver(residuals.subarray(0, revs.length), pulseBins);
      residuals.set(unusual, revs.length);
      return residuals;
    },
  });
  const improved = (start: Omit<Candidate, "cost">, effort = CLOSELY): Candidate => {
    const { parameters, cost } = fitNonlinear(problemOf(start), flattened(start.model), effort);
    return { model: modelOf(parameters), ending: start.ending, cost };
  };
  const curvesOf = ({ model, ending }: Candidate): Pick<StageFit, "measured" | "fitted"> => ({
    measured: window.values.map((value, bin) => value - model.zero - model.drift * revs[bin]),
    fitted: Array.from(modelTorques(model, ending, expected.shape, revs)),
  });
  const byCost = (candidates: Candidate[]): Candidate[] => candidates.sort((a, b) => a.cost - b.cost);

  const guesses = firstGuesses({ timeS: revs, values: window.smooth }, window.falls, expected);
  const rough = byCost(guesses.map((guess) => improved(guess, ROUGHLY)));
  let [best] = byCost(rough.slice(0, 3).map((candidate) => improved(candidate)));
  while (best.model.turns.length < MOST_TURNS) {
    const longer = improved({ ...best, model: withMoreTurns(best.model, expected) });
    if (!(longer.cost < best.cost - 2 * COST_OF_A_TURN)) break;
    best = longer;
  }
  weights = weightsAfter(curvesOf(best), revs, best.model.entry.turn);
  isWeighted = true;
  pulseBins = pulsePeriodBins(curvesOf(best));
  // A sizing turn too early or too late is a local optimum, which shows only under the right weights.
  const others = [0, -0.7, 0.7].map((turns) => withSizingLater(best.model, turns));
  if (best.model.entry.pause < best.model.entry.turn / 4) others.push(withLongerCutting(best.model));
  if (expected.revolutionS === null) others.push(...[3, 4].map((count) => withEqualTurns(best.model, count)));
  [best] = byCost(others.map((model) => improved({ ...best, model })));
  weights = weightsAfter(curvesOf(best), revs, best.model.entry.turn);
  best = improved(best);
  // A turn that the die does not have would pass for a faint one, and eat into the level stage.
  while (best.model.turns.length > FEWEST_TURNS) {
    const shorter = improved({ ...best, model: { ...best.model, turns: best.model.turns.slice(0, -1) } });
    if (!(shorter.cost < best.cost + COST_OF_A_TURN)) break;
    best = shorter;
  }

  const cuttingUncertainty = Math.sqrt(varianceOf(problemOf(best), flattened(best.model), CUTTING_PARAMETER));
  return { model: best.model, ending: best.ending, originS, revolutionS, ...curvesOf(best), cuttingUncertainty };
}

function limitsOf(model: StageModel, ending: Ending, revs: number[]): NonlinearProblem["limits"] {
  const [first, last] = [revs[0], revs[revs.length - 1]];
  const shortest = (last - first) / revs.length / 2;
  const free = (isFree: boolean, low: number, high: number, held: number): [number, number] =>
    isFree ? [low, high] : [held, held];
  const { exit } = model;
  return flattened<[number, number]>({
    cutting: [0.05, 2],
    zero: [-0.5, 0.5],
    drift: [-1, 1],
    entry: { start: [first - 1, last], length: [shortest, 100], bend: [-0.9, 0.9], pause: [0, 10], turn: [0.05, 20] },
    exit: {
      start: free(ending !== "cut-off", 0, last, exit.start),
      length: free(ending !== "cut-off", shortest, 100, exit.length),
      bend: free(ending !== "cut-off", -0.9, 0.9, exit.bend),
      pause: free(ending === "exit", -0.5, 10, exit.pause),
      turn: free(ending === "exit", 0.05, 20, exit.turn),
    },
    turns: model.turns.map(() => [0, 1]),
  });
}

function withMoreTurns(model: StageModel, { revolutionS }: Expectations): StageModel {
  const turns = [...model.turns, 0, 0];
  const turn = revolutionS === null ? model.entry.turn : 1;
  return { ...model, turns, entry: { ...model.entry, turn }, exit: { ...model.exit, turn } };
}

function withSizingLater(model: StageModel, turns: number): StageModel {
  const { entry, exit } = model;
  return {
    ...model,
    entry: { ...entry, pause: entry.pause + turns * entry.turn },
    exit: { ...exit, pause: exit.pause + turns * exit.turn },
  };
}

/** Gives the cutting teeth a part of the first turn, which may have taken over the end of their curve. */
function withLongerCutting(model: StageModel): StageModel {
  const [first, ...later] = model.turns;
  const longer = (passage: Passage): Passage => ({
    ...passage,
    length: 1.25 * passage.length,
    bend: 0,
    pause: 0.2 * passage.turn,
  });
  const turns = [0.6 * first, ...later];
  return {
    ...model,
    cutting: model.cutting + 0.4 * first,
    turns,
    entry: longer(model.entry),
    exit: longer(model.exit),
  };
}

/** The same rise in another number of turns, which is open where the speed is unknown. */
function withEqualTurns(model: StageModel, count: number): StageModel {
  const respaced = (passage: Passage): Passage => {
    const start = passage.start + passage.length + passage.pause;
    const turn = (passageEnd(model, passage) - start) / (count + 0.3);
    return { ...passage, pause: passage.pause + 0.3 * turn, turn };
  };
  const turns = Array.from({ length: count }, () => sum(model.turns) / count);
  return { ...model, turns, entry: respaced(model.entry), exit: respaced(model.exit) };
}
