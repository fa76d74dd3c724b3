import { readFileSync } from "node:fs";

// What devices send, and what must be made of it. One suite reads these in process, and another on a pseudo-terminal.

/** The readings that most of the files hold. */
export const V = (length, from = 0) =>
  Array.from({ length }, (_, index) => Number((3 + ((37 * (from + index)) % 101) / 20).toFixed(2)));

export const deviceFile = (name) => readFileSync(new URL(`../../fixtures/devices/${name}`, import.meta.url), "latin1");
export const linesIn = (text) => text.match(/[^\r\n]*(\r\n|\r|\n)/g) ?? [text];

/** `[atS, text]` for each line. `pauses` adds seconds before a line. */
export function paced(text, stepS, pauses = {}) {
  let atS = -stepS;
  return linesIn(text).map((line, index) => {
    atS += stepS + (pauses[index] ?? 0);
    return [atS, line];
  });
}

const each = (line, length = 40) =>
  V(length)
    .map((value, index) => `${line(value, index)}\r\n`)
    .join("");
const ramp = [
  ...Array(12).fill(0),
  ...Array.from({ length: 20 }, (_, step) => (4 * (step + 1)) / 10),
  ...Array(8).fill(8),
];
const bridge = (from, length) =>
  Array.from({ length }, (_, at) => `${10_000 * (from + at)},${500 + (at % 3)}\r\n`).join("");
const file = (name, stepS = 0.02, pauses?) => paced(deviceFile(name), stepS, pauses);
const answers = (name) => linesIn(deviceFile(name));

/**
 * `raw` is what is stored, and `torque` the same in N·m. `gapsS` are the gaps' lengths, from sample to sample, and
 * `warning` is one that must be given; no other may be but those in `also`.
 */
// biome-ignore format: a table
export const DEVICE_CASES = [
  { name: "a rate that is set too high", sends: file("rate-too-high.txt", 0.1), rate: 80, raw: V(40), warning: /80 Hz.* (9\.\d|10|11) Hz/ },
  { name: "a rate that is set too low", sends: paced(`\n${each(String, 200)}`, 0.02), rate: 10, raw: V(200), warning: /10 Hz.* (4[89]|5[012]) Hz/ },
  { name: "a device far slower than its set rate", sends: paced(`\n${each(String, 8)}`, 0.6), rate: 50, raw: V(8), gapsS: [0.6, 0.6, 0.6], warning: /50 Hz.* 1\.\d Hz/ },
  { name: "a silence at a set rate", sends: file("rate-too-high.txt", 0.1, { 21: 1.2 }), rate: 10, raw: V(40), durationS: 5.1, gapsS: [1.3] },
  { name: "rejected lines at a set rate", sends: file("rate-rejected.txt", 0.1), rate: 10, raw: [...V(15), ...V(15, 25)], rejected: 10, durationS: 3.9, gapsS: [1.1] },
  { name: "a clock in the wrong unit", sends: paced(`time_ms,raw\n${each((v, i) => `${20_000 * i},${v}`, 200)}`, 0.02), raw: V(200), warning: /clock counts (9\d\d|10\d\d) s/ },
  { name: "a clock that stands still in a silence", sends: paced(`time_ms,raw\n${each((v, i) => `${20 * i},${v}`, 300)}`, 0.02, { 130: 2 }), raw: V(300), warning: /silent for about (1\.9|2|2\.\d) s/, also: /Data stopped/ },
  { name: "stale lines, a reset, and a header", sends: file("bridge-stale-then-reset.txt", 0.005, { 4: 1.8 }), samples: 560, channel: "raw", durationS: 2.995, gapsS: [0.205] },
  { name: "stale lines of another width", sends: paced(`\n501\n502\n501\ntime_us,raw\r\n${bridge(0, 200)}`, 0.01, { 4: 1.8 }), samples: 203, channel: "raw", gapsS: [1.82], warning: /header came late/ },
  { name: "a line spliced by a loss", sends: [[0, `time_us,raw\r\n${bridge(0, 1200)}1200${bridge(1400, 1).slice(3)}${bridge(1401, 3899)}`]], samples: 5099, rejected: 1, durationS: 52.99, gapsS: [2.02] },
  { name: "an unstable Ohaus", sends: file("ohaus-unstable.txt"), rate: 50, raw: ramp, unit: "g" },
  { name: "a unit only when stable", sends: file("unit-only-when-stable.txt"), rate: 50, raw: ramp, unit: "g" },
  { name: "the same, joined while unstable", sends: paced(`\n${answers("unit-only-when-stable.txt").slice(13).join("")}`, 0.02), rate: 50, raw: ramp.slice(12), unit: "g" },
  { name: "OWON's overload", answers: answers("owon-overload.txt"), poll: "MEAS?", raw: [...V(9), ...V(9, 11)], rejected: 2, warning: /overload/, gapsS: [0.15] },
  { name: "other meters' overloads", answers: linesIn(each((v, i) => ({ 9: "+1.0E+10", 10: "-9.99990E+29" })[i] ?? v, 20)), poll: "MEAS?", raw: [...V(9), ...V(9, 11)], rejected: 2, warning: /overload/, gapsS: [0.15] },
  { name: "an overload of all nines", sends: paced(`\n${each((v, i) => `${i === 20 || i === 21 ? 9_999_999 : v} Nm`)}`, 0.05), raw: [...V(20), ...V(18, 22)], rejected: 2, warning: /overload/, gapsS: [0.15] },
  { name: "Sauter's sign", answers: answers("sauter-cr.txt"), poll: "9", raw: Array(5).fill([-11.7, 21.15, -0.5, 0.5]).flat() },
  { name: "Imada's peak hold", answers: answers("imada-peak.txt"), poll: "D", samples: 20, warning: /peak hold/ },
  { name: "unsigned counts", sends: file("ads-unsigned.txt"), rate: 50, samples: 40, warning: /655\d\d beside \d looks like −\d/ },
  { name: "counts and volts", sends: file("ads-count-and-volts.txt", 0.007), raw: V(40).map((v) => Math.round(1000 * v)), further: 0.38, also: /No column is named/ },
  { name: "volts in brackets", sends: file("ads-bracket.txt"), raw: V(40).map((v) => Math.trunc(100 * v)), further: 56.25, also: /No column is named/ },
  { name: "a Kern indicator", sends: file("kern-st-gs.txt"), raw: V(40), unit: "KG" },
  { name: "Teleplot's batches", sends: file("teleplot-batch.txt", 0.08), raw: V(20).flatMap((_, line) => V(2, 2 * line)), durationS: 1.54 },
  { name: "Teleplot's x-y plot", sends: file("teleplot-xy.txt", 0.05), raw: V(40), further: 0, durationS: 1.95 },
  { name: "a gauge that changes to mN·m", answers: answers("unit-mnm.txt"), poll: "?", torque: V(20) },
  { name: "Fluke's prompt", answers: deviceFile("fluke-prompt.txt").match(/[^>]*>\r\n/g), poll: "VAL?", raw: V(20) },
  { name: "cN·m", sends: [[0, "\n"], ...file("unit-cnm.txt")], rate: 50, torque: V(40) },
  ...Object.entries({ dNm: 0.1, gfcm: 9.80665e-5, INOZ: 0.00706155, ozFin: 0.00706155, kgFmm: 0.00980665 }).map(([unit, size]) => (
    { name: unit, sends: paced(`\n${each((v) => `${v} ${unit}`, 10)}`, 0.02), rate: 50, torque: V(10).map((v) => v * size) })),
  { name: "a unit and a header above the lines", sends: file("stream-time-blank-value.txt", 0.016), torque: V(40).map((v) => v * 1.355818), rejected: 1 },
  { name: "a unit button pressed to lbf·ft", answers: [...Array(8).fill("10.00 Nm\r\n"), ...Array(8).fill("7.376 lbFft\r\n")], poll: "?", torque: Array(16).fill(10) },
  { name: "a unit button pressed to an unknown one", answers: [...Array(8).fill("+10.00NTO\r"), ...Array(4).fill("+1.020KTO\r"), "+10.00NTO\r"], poll: "D", raw: Array(9).fill(10), rejected: 4, gapsS: [0.25], warning: /unit that cannot be converted/ },
  ...["ST,OK,+0001.234 kg", "WT,+0001.234 kg", "US,NT,+  1.234kg", "S D      1.234 g", "SI ?      1.234 kg", "N     +    1.234 g", "   1.234 g ? N", "1.234 g *", "? 1.234 kg", "Gross 1.234 kg", "1.234 lb GM", "01ST,G,--,+1.234kg", '{"torque": 1.234}', "\x02+1.234 kg\x03", "1.234 kgf cm"].map((line) => (
    { name: line, sends: paced(`\n${each(() => line, 10)}`, 0.02), rate: 50, raw: Array(10).fill(1.234) })),
  { name: "+ 123.45 G S", sends: paced(`\n${each((_, i) => `+ 123.45 G ${"SU"[i % 2]}`, 10)}`, 0.02), raw: Array(10).fill(123.45), unit: "G" },
  { name: "an empty field", sends: paced(`time_ms,temp,torque,rpm\n${each((v, i) => `${20 * i},${i % 9 ? "" : 21},${v},${i % 7 === 6 ? 90 : ""}`)}`, 0.02), raw: V(40), further: 21 },
];

/** Holds what was stored against a case. Times that come from a real clock are good to `slackS`. */
export function expectCase(expect, wanted, got, slackS) {
  const near = (values, within) => values.map((value) => expect.toSatisfy((each) => Math.abs(each - value) <= within));
  if (wanted.raw) expect(got.raw).toEqual(wanted.raw);
  if (wanted.torque) expect(got.raw.map((raw) => raw * got.scale)).toEqual(near(wanted.torque, 1e-3));
  if (wanted.samples) expect(got.raw).toHaveLength(wanted.samples);
  if (wanted.channel) expect(got.channels[0].name).toBe(wanted.channel);
  if (wanted.unit) expect(got.channels[0].unit).toBe(wanted.unit);
  if (wanted.further !== undefined) expect(got.further[0]).toBe(wanted.further);
  if (wanted.durationS) expect([got.timeS.at(-1)]).toEqual(near([wanted.durationS], slackS));
  expect(got.rejected).toBe(wanted.rejected ?? 0);
  // On a busy computer the sender itself may fall silent for a moment.
  const gapsS = got.gaps.map(({ fromS, toS }) => toS - fromS);
  if (wanted.gapsS || slackS < 0.1) expect(gapsS).toEqual(near(wanted.gapsS ?? [], slackS));
  const warnings = got.warnings.filter((text) => !wanted.also?.test(text));
  expect(warnings).toEqual(wanted.warning ? [expect.stringMatching(wanted.warning)] : []);
}

export const samplesIn = ({ raw, torque, samples }) => samples ?? (raw ?? torque).length;
