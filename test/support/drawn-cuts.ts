import { dice } from "./varied-cuts.ts";

/** A die's five stages drawn with a ruler, then sampled, or traced with an unsteady hand. */
export function drawnCut(seed) {
  const { between, oneOf, normal } = dice(seed);
  const [rpm, cuttingNm, ratio] = [oneOf([22.5, 45, 60]), between(5, 30), between(1.1, 1.7)];
  const [teeth, pause, sizing, level] = [
    between(1.3, 2.4),
    oneOf([0, 0, between(0.3, 1)]),
    between(2, 4),
    between(2, 8),
  ];
  const [totalNm, slower] = [ratio * cuttingNm, between(1, 1.15)];
  const sides = [
    [3, 0],
    [teeth, cuttingNm],
    [pause, cuttingNm],
    [sizing, totalNm],
    [level, totalNm],
  ];
  sides.push([slower * teeth, totalNm - cuttingNm], [pause, totalNm - cuttingNm], [slower * sizing, 0], [4, 0]);
  const [perRev, jitterNm] = [oneOf([8, 20, 100]), between(0, 0.006) * totalNm];
  const values = sides.flatMap(([revs, toNm], side) => {
    const [count, fromNm] = [Math.round(revs * perRev), sides[side - 1]?.[1] ?? 0];
    return Array.from({ length: count }, (_, at) => fromNm + ((toNm - fromNm) * at) / count + jitterNm * normal());
  });
  const timeS = Float64Array.from(values, (_, at) => (60 * at) / perRev / rpm);
  return {
    trace: { timeS, torqueNm: Float64Array.from(values), gaps: [] },
    conditions: seed % 2 ? { thread: "M20x1.5", rpm } : {},
    truth: { cuttingNm, totalNm },
  };
}
