import { radians } from "../quantities/angles.ts";
import { refuseAt } from "../quantities/input-error.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { msg } from "../wording/message.ts";
import { type Groove, grooveIn } from "./groove.ts";
import { clipped, measure, type Polygon, type SectionPoint } from "./polygon.ts";

/** A die's cutting part, with the groove that it cuts. */
export interface Die {
  groove: Groove;
  lands: number;
  chamferDeg: number;
  /** Where the first land stands on the thread's helix. */
  phaseDeg: number;
}

export interface Tooth {
  /** From 0. */
  land: number;
  /** The length of its edge on the chamfer cone. Zero for a last tooth that cuts only with its crest. */
  edgeMm: number;
  areaMm2: number;
  /** The radius of the section's centroid. */
  radiusMm: number;
  section: Polygon;
  /** The radius at which its edge's line crosses the middle of the groove. */
  lineMm: number;
}

const MOST_TEETH = 1000;
const ROUNDING = 1e-12;

/** Null if the conditions lack the thread, the lands or the chamfer. An impossible thread or blank is refused. */
export function dieOf(conditions: Conditions): Die | null {
  const { lands, chamferDeg } = conditions;
  if (lands === undefined || chamferDeg === undefined) return null;
  const groove = grooveIn(conditions);
  return groove && { groove, lands, chamferDeg, phaseDeg: 0 };
}

/** Chip thickness normal to the edge. The same for every tooth, since the lands are evenly spaced. */
export function chipThicknessMm(die: { pitchMm: number; chamferDeg: number; lands: number }): number {
  return (die.pitchMm * Math.sin(radians(die.chamferDeg))) / die.lands;
}

/** The axial length over which the chamfer cone goes from the blank's surface down to the root. */
export function chamferLengthMm({ groove, chamferDeg }: Pick<Die, "groove" | "chamferDeg">): number {
  return (groove.blankMm - groove.minorDiameterMm) / 2 / Math.tan(radians(chamferDeg));
}

/** The teeth that cut, in cutting order. Each takes the strip of the groove between its own edge and the one before. */
export function teethOf({ groove, lands, chamferDeg, phaseDeg }: Die): Tooth[] {
  const slope = Math.tan(radians(chamferDeg));
  const stepMm = (groove.pitchMm * slope) / lands;
  const firstLineMm = groove.apexRadiusMm + ((phaseDeg % 360) / 360) * groove.pitchMm * slope;
  const lineThrough = (point: SectionPoint): number => point[1] - point[0] * slope;
  const cornerSteps = groove.outline.map((corner) => Math.floor((lineThrough(corner) - firstLineMm) / stepMm));
  const [innermost, outermost] = [Math.min(...cornerSteps), Math.max(...cornerSteps)];
  if (!(outermost - innermost < MOST_TEETH)) {
    const text = msg`A chamfer of ${chamferDeg}° on ${lands} lands would spread the cut over more than ${MOST_TEETH} teeth. Give a steeper chamfer.`;
    refuseAt("chamferDeg", text);
  }

  const teeth: Tooth[] = [];
  let uncut = groove.outline;
  for (let step = outermost; step >= innermost; step--) {
    const lineMm = firstLineMm + step * stepMm;
    const section = clipped(uncut, (point) => lineThrough(point) - lineMm);
    uncut = clipped(uncut, (point) => lineMm - lineThrough(point));
    const { areaMm2, momentMm3 } = measure(section);
    if (areaMm2 <= ROUNDING * groove.areaMm2) continue;
    const ends = section.filter((point) => lineThrough(point) - lineMm < ROUNDING * groove.blankMm);
    const edgeMm = ends.length < 2 ? 0 : Math.hypot(ends[0][0] - ends[1][0], ends[0][1] - ends[1][1]);
    const land = ((step % lands) + lands) % lands;
    teeth.push({ land, edgeMm, areaMm2, radiusMm: momentMm3 / areaMm2, section, lineMm });
  }
  return teeth;
}

/** How unevenly the lands share the groove. */
export interface Balance {
  /** (largest − smallest land area) / smallest. Null if a land cuts nothing. */
  imbalance: number | null;
  /** The resultant of the lands' tangential forces, as a share of their sum. */
  sideShare: number;
}

export interface PhaseSweep {
  /** Over one land's angle, after which the loads repeat on the next land. */
  points: (Balance & { phaseDeg: number })[];
  best: Balance;
  worst: Balance;
}

export function balanceOf(teeth: Tooth[], lands: number): Balance {
  const areasMm2 = new Array<number>(lands).fill(0);
  let [wholeMm2, acrossMm2, upMm2] = [0, 0, 0];
  for (const { land, areaMm2 } of teeth) {
    areasMm2[land] += areaMm2;
    wholeMm2 += areaMm2;
    acrossMm2 += areaMm2 * Math.cos((2 * Math.PI * land) / lands);
    upMm2 += areaMm2 * Math.sin((2 * Math.PI * land) / lands);
  }
  const smallestMm2 = Math.min(...areasMm2);
  return {
    imbalance: smallestMm2 > 0 ? Math.max(...areasMm2) / smallestMm2 - 1 : null,
    sideShare: Math.hypot(acrossMm2, upMm2) / wholeMm2,
  };
}

/** The maker does not control the phase, so a die must be judged at all of them. */
export function sweepPhases(die: Omit<Die, "phaseDeg">, steps: number = 192): PhaseSweep {
  const points = Array.from({ length: steps + 1 }, (_, step) => {
    const phaseDeg = (360 / die.lands) * (step / steps);
    return { phaseDeg, ...balanceOf(teethOf({ ...die, phaseDeg }), die.lands) };
  });
  const extreme = (pick: (...values: number[]) => number): Balance => {
    const imbalance = pick(...points.map((point) => point.imbalance ?? Number.POSITIVE_INFINITY));
    return {
      imbalance: Number.isFinite(imbalance) ? imbalance : null,
      sideShare: pick(...points.map(({ sideShare }) => sideShare)),
    };
  };
  return { points, best: extreme(Math.min), worst: extreme(Math.max) };
}
