import { EXAMPLE_CONDITIONS } from "../quantities/conditions.ts";
import { InputError } from "../quantities/input-error.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { significant } from "../quantities/wording.ts";
import { interpolate } from "../signal/trace.ts";
import { normalFrom, seededRandom } from "../statistics/random.ts";
import { msg } from "../wording/message.ts";
import { findMaterial, type Material, materialNamed } from "./materials.ts";
import { type Course, withMishaps } from "./mishaps.ts";
import { predictCut, type Torques, torquesOf } from "./predict.ts";
import { type Die, dieOf } from "./teeth.ts";

export interface SimulationOptions {
  seed?: number;
  rateHz?: number;
  /** Appends the die being screwed off again: a pause, then a smaller torque of the opposite sign. */
  unscrew?: boolean;
  materials?: Material[];
  /** Of `MISHAP_NAMES`. */
  mishaps?: string[];
}

type TorqueSamples = Record<"timeS" | "torqueNm", Float64Array>;

export interface SimulatedCut extends TorqueSamples {
  /** What an exact analysis would find. Its times count from the first sample. */
  truth: Torques & { kc: number; contactS: number; stageEndsS: number[] };
}

const RATE_HZ = 100;
const STEADY_RPM = 300;
/** Mishaps draw numbers of their own, so that they leave a seed's k_c as it is. */
const MISHAP_SEEDS = 1_000_000;
const LEAD_IN_S = 4;
const PAUSE_S = 1.5;
const TAIL_S = 4;
const MOST_SAMPLES = 20_000_000;

/** Standard deviations: of k_c from cut to cut, of a reading at rest, and of a reading as a share of the torque. */
const KC_SCATTER = 0.015;
const IDLE_NOISE_NM = 0.02;
const CUTTING_NOISE = 0.01;
/** Amplitudes, as shares of the torque: once a revolution, and once a land. */
const RUNOUT_PULSATION = 0.015;
const LAND_PULSATION = 0.03;
/** Only the sizing turns rub on the way back, on a thread that they have already smoothed. */
const UNSCREWING_SHARE = 0.6;
const UNSCREWING_SPEED_UP = 2;

/** One cut as the dynamometer would see it. The example's die and material stand in for what is missing or unknown. */
export function simulateCut(given: Conditions, options: SimulationOptions = {}): SimulatedCut {
  const { seed = 1, unscrew = false, materials, mishaps = [] } = options;
  const { blankLengthMm: _, ...example } = EXAMPLE_CONDITIONS;
  const conditions = { ...example, ...given };
  const { lands, rpm } = conditions;
  const die = dieOf(conditions) as Die;
  const material = findMaterial(conditions.material, materials) ?? materialNamed(example.material);
  const model = predictCut(die, material, conditions);

  const random = seededRandom(seed);
  const scatter = 1 + KC_SCATTER * normalFrom(random);
  const cutS = model.stageEndsS[4];
  const textbook = courseAlong(model.curve.timeS, model.curve.torqueNm, scatter, [0, ...model.stageEndsS]);
  const torques = torquesOf(scatter * model.cuttingTorqueNm, material.kM);
  const mishapRandom = seededRandom(seed + MISHAP_SEEDS);
  const course = withMishaps(textbook, mishaps, {
    revolutionS: 60 / rpm,
    cuttingNm: torques.cuttingTorqueNm,
    sizingNm: torques.sizingTorqueNm,
    between: (low, high) => low + (high - low) * mishapRandom(),
  });
  const whole = unscrew ? unscrewed(course, cutS / UNSCREWING_SPEED_UP, torques.sizingTorqueNm) : course;
  const truth = {
    kc: scatter * model.kc,
    ...torques,
    contactS: LEAD_IN_S + course.marksS[0],
    stageEndsS: course.marksS.slice(1).map((endS) => LEAD_IN_S + endS),
  };
  return { ...sampled(whole, { rpm, lands }, random, options), truth };
}

/** A cut of another operation, from the corners of its curve. Its truth is the level between its second and third. */
export function simulateSteadyCut(
  corners: { timeS: number[]; values: number[] },
  { rpm = STEADY_RPM, teeth = 2 }: Conditions,
  options: SimulationOptions = {},
): TorqueSamples & { truth: { steadyNm: number } } {
  if (options.mishaps?.length) throw new InputError(msg`Mishaps are simulated for threading only.`);
  const random = seededRandom(options.seed ?? 1);
  const scatter = 1 + KC_SCATTER * normalFrom(random);
  const course = courseAlong(corners.timeS, corners.values, scatter, corners.timeS);
  const truth = { steadyNm: course.loadNmAt((corners.timeS[1] + corners.timeS[2]) / 2) };
  // An amplifier smooths what is too fast for its sample rate, and does not alias it.
  const slowerRpm = Math.min(rpm, (60 * (options.rateHz ?? RATE_HZ)) / (3 * teeth));
  return { ...sampled(course, { rpm: slowerRpm, lands: teeth }, random, options), truth };
}

function courseAlong(timeS: ArrayLike<number>, torqueNm: ArrayLike<number>, scale: number, marksS: number[]): Course {
  const lengthS = marksS[marksS.length - 1];
  const loadNmAt = (atS: number): number =>
    atS <= timeS[0] || atS >= lengthS ? 0 : scale * interpolate(timeS, torqueNm, atS);
  return { lengthS, loadNmAt, turnsAt: () => true, errorNmAt: () => 0, marksS };
}

function unscrewed(course: Course, unscrewingS: number, sizingNm: number): Course {
  function loadNmAt(atS: number): number {
    const back = (atS - course.lengthS - PAUSE_S) / unscrewingS;
    if (back <= 0 || back >= 1) return course.loadNmAt(atS);
    return -UNSCREWING_SHARE * sizingNm * Math.min(1, 5 * back, 5 * (1 - back));
  }
  return { ...course, lengthS: course.lengthS + PAUSE_S + unscrewingS, loadNmAt };
}

function sampled(
  { lengthS, loadNmAt, turnsAt, errorNmAt }: Course,
  { rpm, lands }: { rpm: number; lands: number },
  random: () => number,
  { rateHz = RATE_HZ }: SimulationOptions,
): TorqueSamples {
  const durationS = LEAD_IN_S + lengthS + TAIL_S;
  if (durationS * rateHz > MOST_SAMPLES) {
    throw new InputError(
      msg`This cut would last ${significant(lengthS)} s, too long to simulate at ${rateHz} Hz. Raise the spindle's speed or shorten the blank.`,
    );
  }
  const [runoutPhase, landPhase] = [random(), random()];
  const timeS = Float64Array.from({ length: Math.ceil(durationS * rateHz) + 1 }, (_, index) => index / rateHz);
  const torqueNm = timeS.map((atS) => {
    const [turns, sinceS] = [(atS * rpm) / 60, atS - LEAD_IN_S];
    const unrest =
      RUNOUT_PULSATION * Math.sin(2 * Math.PI * (turns + runoutPhase)) +
      LAND_PULSATION * Math.sin(2 * Math.PI * (lands * turns + landPhase)) +
      CUTTING_NOISE * normalFrom(random);
    return (
      loadNmAt(sinceS) * (1 + (turnsAt(sinceS) ? unrest : 0)) + errorNmAt(sinceS) + IDLE_NOISE_NM * normalFrom(random)
    );
  });
  return { timeS, torqueNm };
}
