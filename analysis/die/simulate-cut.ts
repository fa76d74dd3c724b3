import { EXAMPLE_CONDITIONS } from "../quantities/conditions.ts";
import { InputError } from "../quantities/input-error.ts";
import { significant } from "../quantities/numbers.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { indexAt } from "../signal/trace.ts";
import { normalFrom, seededRandom } from "../statistics/random.ts";
import { grooveOf } from "./groove.ts";
import { type Material, materialNamed } from "./materials.ts";
import { type CutPrediction, predictCut, type Torques } from "./predict.ts";

export interface SimulationOptions {
  seed?: number;
  rateHz?: number;
  /** Appends the die being screwed off again: a pause, then a smaller torque of the opposite sign. */
  unscrew?: boolean;
  materials?: Material[];
}

export interface SimulatedCut {
  timeS: Float64Array;
  torqueNm: Float64Array;
  /** What an exact analysis would find. Its times count from the first sample. */
  truth: Torques & { kc: number; contactS: number; stageEndsS: number[] };
}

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

/** One cut as the dynamometer would see it. The example's die and material stand in for what is missing. */
export function simulateCut(given: Conditions, options: SimulationOptions = {}): SimulatedCut {
  const { seed = 1, rateHz = 100, unscrew = false, materials } = options;
  const { blankLengthMm: _, ...example } = EXAMPLE_CONDITIONS;
  const conditions = { ...example, ...given };
  const { thread, blankMm, lands, chamferDeg, rpm } = conditions;
  const die = { groove: grooveOf({ thread, blankMm }), lands, chamferDeg, phaseDeg: 0 };
  const material = materialNamed(conditions.material, materials);
  const model = predictCut(die, material, conditions);

  const random = seededRandom(seed);
  const scatter = 1 + KC_SCATTER * normalFrom(random);
  const [runoutPhase, landPhase] = [random(), random()];
  const cutS = model.stageEndsS[4];
  const unscrewingS = cutS / UNSCREWING_SPEED_UP;
  const durationS = LEAD_IN_S + cutS + (unscrew ? PAUSE_S + unscrewingS : 0) + TAIL_S;
  if (durationS * rateHz > MOST_SAMPLES) {
    throw new InputError(
      `This cut would last ${significant(cutS)} s, too long to simulate at ${rateHz} Hz. Raise the spindle's speed or shorten the blank.`,
    );
  }

  function smoothNmAt(sinceContactS: number): number {
    if (sinceContactS < cutS) return interpolated(model.curve, sinceContactS);
    const back = (sinceContactS - cutS - PAUSE_S) / unscrewingS;
    if (!unscrew || back <= 0 || back >= 1) return 0;
    return -UNSCREWING_SHARE * model.sizingTorqueNm * Math.min(1, 5 * back, 5 * (1 - back));
  }
  const timeS = Float64Array.from({ length: Math.ceil(durationS * rateHz) + 1 }, (_, index) => index / rateHz);
  const torqueNm = timeS.map((atS) => {
    const turns = (atS * rpm) / 60;
    const pulsation =
      RUNOUT_PULSATION * Math.sin(2 * Math.PI * (turns + runoutPhase)) +
      LAND_PULSATION * Math.sin(2 * Math.PI * (lands * turns + landPhase));
    const unsteady = 1 + pulsation + CUTTING_NOISE * normalFrom(random);
    return scatter * smoothNmAt(atS - LEAD_IN_S) * unsteady + IDLE_NOISE_NM * normalFrom(random);
  });
  const truth = {
    kc: scatter * model.kc,
    cuttingTorqueNm: scatter * model.cuttingTorqueNm,
    sizingTorqueNm: scatter * model.sizingTorqueNm,
    totalTorqueNm: scatter * model.totalTorqueNm,
    contactS: LEAD_IN_S,
    stageEndsS: model.stageEndsS.map((endS) => LEAD_IN_S + endS),
  };
  return { timeS, torqueNm, truth };
}

function interpolated({ timeS, torqueNm }: CutPrediction["curve"], atS: number): number {
  const next = indexAt(timeS, atS);
  if (next === 0) return 0;
  const along = (atS - timeS[next - 1]) / (timeS[next] - timeS[next - 1]);
  return torqueNm[next - 1] + along * (torqueNm[next] - torqueNm[next - 1]);
}
