import { normalFrom, seededRandom } from "../../analysis/statistics/random.ts";

/** A simulated trace through these [time, load] corners. `shape` may multiply the load, as a cutter's teeth do. */
export function traceThrough(corners, { rateHz = 100, noise = 0, seed = 1, zero = () => 0, shape = () => 1 } = {}) {
  const random = seededRandom(seed);
  const timeS = Float64Array.from({ length: Math.round(corners.at(-1)[0] * rateHz) }, (_, at) => at / rateHz);
  let next = 1;
  const torqueNm = timeS.map((atS) => {
    while (corners[next][0] <= atS) next++;
    const [[fromS, from], [toS, to]] = [corners[next - 1], corners[next]];
    const load = from + ((to - from) * (atS - fromS)) / (toS - fromS);
    return zero(atS) + load * shape(atS) + noise * normalFrom(random);
  });
  return { timeS, torqueNm, gaps: [] };
}

/** The corners of cuts at these levels, one every 20 s: 4 s idle, 2 s of entry, 10 s level and 1 s of exit. */
export function holes(...levels) {
  const corners = levels.flatMap((level, n) =>
    [
      [4, 0],
      [6, level],
      [16, level],
      [17, 0],
    ].map(([atS, load]) => [20 * n + atS, load]),
  );
  return [[0, 0], ...corners, [20 * levels.length + 1, 0]];
}

/** Half-sine pulses whose mean is 1, in cut for `duty` of the time. */
export const teeth = (perS, duty) => (atS) => {
  const phase = (atS * perS) % 1;
  return phase < duty ? (Math.PI / 2 / duty) * Math.sin((Math.PI * phase) / duty) : 0;
};
