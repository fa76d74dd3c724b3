export const STANDARD_GRAVITY_M_S2 = 9.80665;

const POUND_FORCE_N = 0.45359237 * STANDARD_GRAVITY_M_S2;

/** Each unit's size in N·m, and its spellings once case and punctuation are gone. */
const TORQUE_UNITS = [
  { unit: "N·m", sizeNm: 1, spelling: /^(nm|нм|newtonmet(er|re)s?)$/ },
  { unit: "N·cm", sizeNm: 0.01, spelling: /^(ncm|нсм)$/ },
  { unit: "N·mm", sizeNm: 0.001, spelling: /^(nmm|нмм)$/ },
  { unit: "kgf·m", sizeNm: STANDARD_GRAVITY_M_S2, spelling: /^(kgf?m|кгс?м)$/ },
  { unit: "kgf·cm", sizeNm: STANDARD_GRAVITY_M_S2 / 100, spelling: /^(kgf?cm|кгсм|кгссм)$/ },
  { unit: "lbf·in", sizeNm: POUND_FORCE_N * 0.0254, spelling: /^(lb[fs]?in|inlb[fs]?)$/ },
  { unit: "lbf·ft", sizeNm: POUND_FORCE_N * 0.3048, spelling: /^(lb[fs]?ft|ftlb[fs]?)$/ },
];

export const TORQUE_UNIT_NAMES: string[] = TORQUE_UNITS.map(({ unit }) => unit);

const TIME_UNITS = [
  { perSecond: 1, spelling: /^(s|secs?|seconds?|с|сек)$/ },
  { perSecond: 1e3, spelling: /^(ms|msec|millis|milliseconds?|мс)$/ },
  { perSecond: 1e6, spelling: /^([uµμ]s|usec|micros|microseconds?|мкс)$/ },
];

/** Undefined for anything that is not a unit of torque. "kgcm" in Cyrillic with no dot could be two units, and is neither. */
export function torqueUnitNm(unit: string | null): number | undefined {
  const parted = (unit ?? "")
    .toLowerCase()
    .replace(/кг\P{L}+см/u, "kgfcm")
    .replace(/кгс\P{L}+м/u, "kgfm");
  const bare = parted.replace(/[^\p{L}\p{N}]/gu, "");
  const matches = TORQUE_UNITS.filter(({ spelling }) => spelling.test(bare));
  return matches.length === 1 ? matches[0].sizeNm : undefined;
}

/** How many of a unit of time make a second; undefined for any other unit. */
export function unitsPerSecond(unit: string | null): number | undefined {
  return TIME_UNITS.find(({ spelling }) => spelling.test((unit ?? "").toLowerCase()))?.perSecond;
}
