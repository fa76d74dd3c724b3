import { InputError } from "../quantities/input-error.ts";
import { msg } from "../wording/message.ts";

/** A cut in time from its first contact, before pulsation and noise. */
export interface Course {
  lengthS: number;
  loadNmAt: (atS: number) => number;
  /** Only a turning spindle makes the load pulsate. */
  turnsAt: (atS: number) => boolean;
  /** What the sensor reads on top of the load. */
  errorNmAt: (atS: number) => number;
  /** When the die bites, and when each stage ends. */
  marksS: number[];
}

interface CutScale {
  revolutionS: number;
  cuttingNm: number;
  sizingNm: number;
  between: (low: number, high: number) => number;
}

type Mishap = (course: Course, scale: CutScale) => Course;

const ramp = (share: number): number => Math.min(1, Math.max(0, share));
/** How long the spindle takes to stop or start. */
const RUN_UP_S = 0.2;

const loadTimes = (course: Course, factorAt: (atS: number) => number): Course => ({
  ...course,
  loadNmAt: (atS) => course.loadNmAt(atS) * factorAt(atS),
});

const misread = (course: Course, errorNmAt: (atS: number) => number): Course => ({
  ...course,
  errorNmAt: (atS) => course.errorNmAt(atS) + errorNmAt(atS),
});

/** The cut stands still at a moment, and meanwhile the load is another. */
function interrupted(
  course: Course,
  fromS: number,
  lengthS: number,
  loadNmAt: (sinceS: number) => number,
  turns: boolean,
): Course {
  const ownS = (atS: number): number => atS - Math.min(lengthS, Math.max(0, atS - fromS));
  const isWithin = (atS: number): boolean => atS > fromS && atS < fromS + lengthS;
  const heldNm = course.loadNmAt(fromS);
  return {
    lengthS: course.lengthS + lengthS,
    loadNmAt: (atS) => {
      if (!isWithin(atS)) return course.loadNmAt(ownS(atS));
      return heldNm + (loadNmAt(atS - fromS) - heldNm) * ramp(Math.min(atS - fromS, fromS + lengthS - atS) / RUN_UP_S);
    },
    turnsAt: (atS) => (isWithin(atS) ? turns : course.turnsAt(ownS(atS))),
    errorNmAt: (atS) => course.errorNmAt(ownS(atS)),
    marksS: course.marksS.map((markS) => (markS >= fromS ? markS + lengthS : markS)),
  };
}

/** In the stretch between two marks, where the spindle turns. */
function momentIn(course: Course, [from, to]: [number, number], { between }: CutScale): number {
  let atS = course.marksS[from] + between(0.25, 0.75) * (course.marksS[to] - course.marksS[from]);
  while (!course.turnsAt(atS - 1) || !course.turnsAt(atS) || !course.turnsAt(atS + 1)) atS += 0.5;
  return atS;
}

const pausedIn =
  (marks: [number, number]): Mishap =>
  (course, scale) => {
    const atS = momentIn(course, marks, scale);
    const relaxedNm = scale.between(0.3, 0.6) * course.loadNmAt(atS);
    return interrupted(course, atS, scale.between(2, 5), () => relaxedNm, false);
  };

/** Half a turn back, and forward again through the thread that is already cut. */
function backedOff(course: Course, atS: number, { revolutionS, cuttingNm }: CutScale): Course {
  const frictionNm = 0.05 * cuttingNm + 0.6 * Math.max(0, course.loadNmAt(atS) - cuttingNm);
  const backS = revolutionS / 2 + 2 * RUN_UP_S;
  return interrupted(
    course,
    atS,
    2 * backS,
    (sinceS) => frictionNm * (2 * ramp((sinceS - backS) / RUN_UP_S) - 1),
    true,
  );
}

/** What a lathe, its operator and the rig do to a cut. They are applied in this order. */
const MISHAPS = {
  sag: (course, { between }) => {
    const [share, [, , fromS, toS]] = [between(0.04, 0.1), course.marksS];
    return loadTimes(course, (atS) => 1 - share * ramp((atS - fromS) / Math.max(1, toS - fromS)));
  },
  clog: (course, scale) => {
    const [clearsS, share] = [momentIn(course, [2, 3], scale), scale.between(0.15, 0.3)];
    return loadTimes(course, (atS) => 1 + (atS < clearsS ? share * ramp(1 + (atS - clearsS) / scale.revolutionS) : 0));
  },
  hysteresis: (course, { between, cuttingNm, sizingNm }) => {
    const [leftNm, exitS] = [between(0.02, 0.04) * (cuttingNm + sizingNm), course.marksS[3]];
    return misread(course, (atS) =>
      atS > exitS ? leftNm * ramp(1 - course.loadNmAt(atS) / course.loadNmAt(exitS)) : 0,
    );
  },
  "speed-change": (course, scale) => {
    const changeS = momentIn(course, [2, 3], scale);
    const ownS = (atS: number): number => atS + Math.max(0, atS - changeS);
    const fasterS = (atS: number): number => Math.min(atS, (atS + changeS) / 2);
    const faster = {
      lengthS: fasterS(course.lengthS),
      loadNmAt: (atS: number) => course.loadNmAt(ownS(atS)),
      turnsAt: course.turnsAt,
      errorNmAt: (atS: number) => course.errorNmAt(ownS(atS)),
      marksS: course.marksS.map(fasterS),
    };
    return interrupted(faster, changeS, 4, () => course.loadNmAt(changeS) / 2, false);
  },
  "back-off": (course, scale) => backedOff(course, momentIn(course, [1, 3], scale), scale),
  "back-offs": (course, scale) => {
    const everyS = 2.5 * scale.revolutionS;
    const moments = Array.from(
      { length: Math.floor(course.marksS[3] / everyS - 0.3) },
      (_, index) => (index + 1) * everyS,
    );
    return moments.reduceRight((done, atS) => backedOff(done, atS, scale), course);
  },
  pause: pausedIn([1, 3]),
  "entry-pause": pausedIn([0, 1]),
  "exit-pause": pausedIn([3, 4]),
  rubbing: (course, { between, cuttingNm, revolutionS }) => {
    const [rubNm, lengthS] = [between(0.05, 0.12) * cuttingNm, between(2, 4)];
    const later = interrupted(course, 0, lengthS, () => 0, true);
    const rubs = (atS: number): boolean => atS > 0 && atS < later.marksS[0] + revolutionS / 4;
    const rubbedNmAt = (atS: number): number => Math.max(later.loadNmAt(atS), rubNm * ramp(atS / RUN_UP_S));
    return { ...later, loadNmAt: (atS) => (rubs(atS) ? rubbedNmAt(atS) : later.loadNmAt(atS)) };
  },
  "false-start": (course, { between, cuttingNm, revolutionS }) => {
    const [reachedNm, biteS] = [between(0.15, 0.3) * cuttingNm, revolutionS / 3];
    return interrupted(course, 0, biteS + 3, (sinceS) => (sinceS < biteS ? (reachedNm * sinceS) / biteS : 0), true);
  },
  knocks: (course, { between, cuttingNm }) => {
    const knocks = [0, 1, 2].map(() => ({ atS: between(0, course.lengthS), nm: between(0.3, 0.8) * cuttingNm }));
    const ringingNm = (atS: number, knock: (typeof knocks)[number]): number =>
      atS < knock.atS ? 0 : knock.nm * Math.exp((knock.atS - atS) / 0.06) * Math.cos(50 * (atS - knock.atS));
    return misread(course, (atS) => knocks.reduce((sum, knock) => sum + ringingNm(atS, knock), 0));
  },
  spikes: (course, { between, cuttingNm }) => misread(course, () => (between(0, 1) < 0.003 ? 2 * cuttingNm : 0)),
  drift: (course, { between, cuttingNm }) => {
    const nmPerS = (between(0.02, 0.05) * cuttingNm) / course.lengthS;
    return misread(course, (atS) => nmPerS * atS);
  },
} satisfies Record<string, Mishap>;

export const MISHAP_NAMES = Object.keys(MISHAPS);

/** A name that is given twice happens twice. */
export function withMishaps(course: Course, names: string[], scale: CutScale): Course {
  const unknown = names.find((name) => !MISHAP_NAMES.includes(name));
  if (unknown !== undefined)
    throw new InputError(msg`There is no mishap "${unknown}". Choose from ${MISHAP_NAMES.join(", ")}.`);
  return Object.entries<Mishap>(MISHAPS)
    .flatMap(([name, change]) => names.filter((wanted) => wanted === name).map(() => change))
    .reduce((changed, change) => change(changed, scale), course);
}
