// Simulated tapped and pecked holes with known levels. Nothing here comes from the product, its random numbers included.

function chance(seed) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0 || 1;
  const uniform = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return ((state >>> 0) + 0.5) / 2 ** 32;
  };
  for (let warm = 0; warm < 8; warm++) uniform();
  return {
    between: (low, high) => low + (high - low) * uniform(),
    oneOf: (...choices) => choices[Math.floor(uniform() * choices.length)],
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}

const clamp = (share) => Math.min(1, Math.max(0, share));

/** A load as a rig records it: rippled by the edges and the runout, lagged, noisy, and on a zero that drifts. */
function recorded({ between, oneOf, normal }, loadAt, { lengthS, level, rateHz, rpm, edges }) {
  const [leadS, tailS] = [between(0.15, 0.6), between(0.15, 0.6)].map((share) => 0.4 + share * Math.min(lengthS, 10));
  const count = Math.round((leadS + lengthS + tailS) * rateHz);
  const [ripple, runout, noise] = [between(0.01, 0.06), between(0, 0.03), between(0.003, 0.025)];
  const [sign, offset, drift] = [oneOf(1, 1, -1), between(-0.2, 0.2), oneOf(0, 0, between(-0.03, 0.03))];
  const follows = 1 - Math.exp(-1 / rateHz / between(0.001, 0.01));
  const timeS = Float64Array.from({ length: count }, (_, at) => at / rateHz);
  let lagged = 0;
  const torqueNm = timeS.map((atS, at) => {
    const angle = (2 * Math.PI * atS * rpm) / 60;
    lagged +=
      follows * (loadAt(atS - leadS) * (1 + ripple * Math.sin(edges * angle) + runout * Math.sin(angle + 1)) - lagged);
    return sign * lagged + level * (offset + (drift * at) / count + noise * normal());
  });
  return { timeS, torqueNm, gaps: [] };
}

/** A cutting or a forming tap, in a blind or a through hole, and its way back. */
export function tappedHole(seed) {
  const random = chance(seed);
  const { between, oneOf } = random;
  const [diameter, pitch] = oneOf([3, 0.5], [4, 0.7], [6, 1], [8, 1.25], [10, 1.5], [12, 1.75], [16, 2]);
  const [tap, isThrough, rpm] = [oneOf("cutting", "forming"), oneOf(true, false), Math.round(between(60, 1000))];
  const isForming = tap === "forming";
  const start = 0.25 * diameter * pitch ** 2 * between(0.6, 1.6) * (isForming ? 2 : 1);
  // In revolutions.
  const [chamfer, deep] = [between(1.5, 4), (between(1.6, 3) * diameter) / pitch];
  const [rise, bend] = [between(0, isForming ? 0.2 : 0.08), between(1, 2)];
  const rubbing = isForming ? between(0.2, 0.5) : between(0.04, 0.25);
  const [overrun, stop, dwell] = [
    isThrough ? chamfer + between(0, 3) : 0,
    between(0.1, 0.6),
    oneOf(0, between(0.2, 6)),
  ];
  const [faster, shear] = [oneOf(1, 1, 1.5, 2), isThrough || isForming ? 0 : oneOf(0, between(0.05, 0.3))];
  const turned = deep + overrun + stop + dwell;
  const end = start * (1 + rise);

  function loadAt(atS) {
    const turns = (atS * rpm) / 60;
    if (turns > turned) {
      const back = (turns - turned) * faster;
      const friction = rubbing * clamp(back / 0.3) * clamp(1 - back / (deep + overrun));
      return -end * (friction + shear * Math.exp(-(((back - 0.5) / 0.12) ** 2)));
    }
    const cutting =
      start * (1 - (1 - clamp(turns / chamfer)) ** bend) * (1 + rise * clamp((turns - chamfer) / (deep - chamfer)));
    const through = isThrough ? 1 - (1 - rubbing) * clamp((turns - deep) / chamfer) : 1;
    return cutting * through * clamp(1 - (turns - deep - overrun) / stop);
  }
  const lengthS = (60 * (turned + (deep + overrun) / faster)) / rpm;
  const rateHz = rpm > 300 ? oneOf(500, 1000, 2000) : oneOf(100, 200, 500);
  const level = (start + end) / 2;
  return {
    trace: recorded(random, loadAt, { lengthS, level, rateHz, rpm, edges: oneOf(3, 4) }),
    conditions: { operation: "tapping", tap, ...(seed % 5 > 0 && { thread: `M${diameter}x${pitch}`, rpm }) },
    truth: { level, rubbing: rubbing * end, shear: shear * end },
  };
}

/** A drill that is lifted to break its chips, or drawn out of the hole, several times. Its point may take several pecks to enter. */
export function peckedHole(seed) {
  const random = chance(seed);
  const { between, oneOf } = random;
  const [diameterMm, rpm] = [oneOf(5, 8, 10, 12), Math.round(between(500, 2000))];
  const feedMmRev = Number((diameterMm * between(0.012, 0.025)).toFixed(3));
  const level = (between(2000, 3500) * diameterMm ** 2 * feedMmRev) / 8000;
  const [pecks, peckS] = [Math.round(between(4, 20)), oneOf(between(0.3, 0.7), between(0.7, 3))];
  const [pauseS, longer] = oneOf([between(0.1, 0.5), 0], [between(0.4, 1.5), between(0, 0.08)]);
  const pointS = Math.min(oneOf(0, 1) * ((0.3 * diameterMm * 60) / (feedMmRev * rpm)), (pecks * peckS) / 4);
  const biteS = Math.min(peckS / 6, (between(0.5, 1.5) * 60) / rpm);
  const [rubbing, last] = [oneOf(0, between(0, 0.08)), between(0.4, 1)];
  const startsS = Array.from({ length: pecks }, (_, peck) => peck * (peckS + pauseS + (longer * peck) / 2));
  const lengthS = startsS[pecks - 1] + last * peckS;

  function loadAt(atS) {
    const peck = startsS.findLastIndex((startS) => startS <= atS);
    if (peck < 0 || atS > lengthS) return 0;
    const [sinceS, ownS] = [atS - startsS[peck], peck === pecks - 1 ? last * peckS : peckS];
    const engaged = clamp(sinceS / biteS) * clamp((ownS - sinceS) / (biteS / 2));
    return level * Math.max(rubbing, engaged * (pointS ? clamp((peck * peckS + sinceS) / pointS) : 1));
  }
  return {
    trace: recorded(random, loadAt, { lengthS, level, rateHz: oneOf(100, 250, 1000), rpm, edges: 2 }),
    conditions: { operation: "drilling", diameterMm, feedMmRev, ...(seed % 3 > 0 && { rpm }) },
    truth: { level, pecks },
  };
}
