import * as z from "zod";
import { choiceInput, numberInput } from "../../../quantities/inputs.ts";
import { significant } from "../../../quantities/numbers.ts";
import { msg, type Words } from "../../../wording/message.ts";
import { mmInput } from "../../working/inputs.ts";
import { notation } from "../../working/notation.ts";
import { defineCalculator, type Exhibits, type Formula, faultIn, type Working, worked } from "../../working/working.ts";
import {
  chipAt,
  closedFormRevolutions,
  engagedMm2,
  entryMm,
  type FeedLaw,
  feedOfChip,
  feedTable,
  type Phase,
  type Reamer,
  revolutions,
  seriesRevolutions,
  strokeCurves,
  torqueAt,
} from "./stroke.ts";

/** The two exponents that the paper measured. It gives no coefficient. */
const MATERIALS = {
  "steel-45": { name: msg`Steel 45`, exponent: 0.82 },
  "grey-iron": { name: msg`Grey iron SCh 18-36`, exponent: 0.68 },
};

const torque = { unit: "N·m", min: 0.01, max: 100_000 };
const trial = { group: msg`Coefficient from a cut at constant feed` };
const stroke = { group: msg`Stroke and table` };

const reamingInputs = z.strictObject({
  coefficient: numberInput({
    label: msg`Coefficient C`,
    hint: msg`Force C·a^m·b in N`,
    min: 1,
    max: 100_000,
  }).optional(),
  exponent: numberInput({ label: msg`Exponent m`, min: 0.2, max: 1, otherwise: msg`the material's` }).optional(),
  material: choiceInput({ label: msg`Material`, choices: MATERIALS, otherwise: msg`other @@ material` }).optional(),
  teeth: numberInput({ label: msg`Teeth z`, min: 1, max: 50, whole: true }),
  radius: mmInput(msg`Cone's least radius`, 0.5, 500),
  taper: numberInput({ label: msg`Cone's half-angle φ`, unit: "°", min: 0.05, max: 45 }),
  holeLength: mmInput(msg`Hole's length l_0`, 0.5, 1000),
  coneLength: mmInput(msg`Cone's length l_p`, 0.5, 1000),
  maxChip: mmInput(msg`Thickest chip a_max`, 0.001, 2),
  torque: numberInput({ label: msg`Torque to hold M`, ...torque }),
  rpm: numberInput({ label: msg`Spindle speed n`, unit: "rpm", min: 1, max: 10_000 }),
  measuredTorque: numberInput({ label: msg`Peak torque`, ...torque, ...trial }).optional(),
  measuredFeed: numberInput({ label: msg`Its feed`, unit: "mm/rev", min: 0.01, max: 100, ...trial }).optional(),
  approach: mmInput(msg`Approach @@ travel before the cut`, 0, 100, stroke).default(2),
  overrun: mmInput(msg`Overrun`, 0, 100, stroke).default(2),
  tableStep: mmInput(msg`Table's step`, 0.01, 100, stroke).default(5),
});

type Inputs = z.output<typeof reamingInputs>;

export const forceReaming = defineCalculator({
  name: "force-reaming",
  title: msg`Force reaming`,
  summary: msg`The feed along a tapered reamer's stroke that holds the torque constant, and the time that it saves.`,
  source: msg`S. I. Mitkevich, on the feed and time of a tapered tool at constant spindle torque`,
  inputs: reamingInputs,
  example: {
    coefficient: 1500,
    exponent: 0.82,
    teeth: 6,
    radius: 14,
    taper: 2,
    holeLength: 30,
    coneLength: 90,
    maxChip: 0.05,
    torque: 200,
    rpm: 63,
  },
  calculate,
});

function calculate(inputs: Inputs, work: Working): Exhibits {
  const law: FeedLaw = { ...reamerOf(work, inputs), maxChipMm: inputs.maxChip, torqueNm: inputs.torque };
  const { rpm, approach, overrun } = inputs;
  const { holeMm, coneMm } = law;
  const entry = recordFeeds(work, law);

  const steadyMm = Math.max(entry, holeMm);
  const phases: Phase[] = [
    { name: "I", fromMm: 0 - approach, toMm: entry },
    { name: "II", fromMm: entry, toMm: steadyMm },
    { name: "III", fromMm: steadyMm, toMm: coneMm },
    { name: "IV", fromMm: coneMm, toMm: coneMm + holeMm + overrun },
  ];
  recordTimes(work, law, phases, rpm);
  const whole = { law, rpm, phases: phases.filter(({ fromMm, toMm }) => toMm > fromMm) };
  return { tables: { feedTable: feedTable(whole, inputs.tableStep) }, ...strokeCurves(whole) };
}

function reamerOf(work: Working, inputs: Inputs): Reamer {
  const { teeth, radius: radiusMm, taper: taperDeg, holeLength: holeMm, coneLength: coneMm } = inputs;
  if (holeMm > coneMm) {
    throw faultIn(
      "holeLength",
      msg`The method is for a hole shorter than the cone, and ${holeMm} mm is longer than ${coneMm} mm. Take a longer cone.`,
    );
  }
  work.expectWithin(msg`The cone's half-angle in degrees`, taperDeg, [0, 3], "", msg`force reamers`);
  work.expectWithin(msg`The cone's length`, coneMm, [0, 150], "mm", msg`force reamers`);

  const material = inputs.material && MATERIALS[inputs.material];
  const exponent = inputs.exponent ?? material?.exponent;
  if (exponent === undefined) {
    throw faultIn("exponent", msg`The exponent m is missing. Give it, or choose a material.`);
  }
  if (material && exponent !== material.exponent) {
    work.warn(
      "input-unused",
      msg`Your exponent of ${exponent} is used in place of the material's ${material.exponent}.`,
    );
  }
  work.expectWithin(msg`The exponent m`, exponent, [0.68, 0.82], "", msg`the tests on iron and steel`);
  const shape = { exponent, teeth, radiusMm, taperDeg, holeMm, coneMm };
  return { ...shape, coefficient: coefficientOf(work, inputs, shape) };
}

function coefficientOf(work: Working, inputs: Inputs, shape: Omit<Reamer, "coefficient">): number {
  const { coefficient, measuredTorque: M, measuredFeed } = inputs;
  const measured = M !== undefined || measuredFeed !== undefined;
  if (coefficient !== undefined && !measured) return coefficient;
  if (coefficient !== undefined || !measured) {
    const fault = measured ? msg`The coefficient C is given twice over.` : msg`The paper gives no coefficient C.`;
    throw faultIn("coefficient", msg`${fault} Give either C, or a measured torque with its feed.`);
  }
  if (M === undefined || measuredFeed === undefined) {
    throw faultIn(
      M === undefined ? "measuredTorque" : "measuredFeed",
      msg`A measured torque and its feed go together. Give both.`,
    );
  }
  const a = measuredFeed / feedOfChip(shape, 1);
  const fromTorque = worked(
    msg`C = 1000·M / (z·a^m·l_0·R_mean), with a = feed·sin φ / z`,
    { M, z: shape.teeth, a, m: shape.exponent, l_0·R_mean: engagedMm2(shape, shape.coneMm) },
    M / torqueAt({ ...shape, coefficient: 1 }, shape.coneMm, a),
  );
  return work.result("coefficient", msg`Coefficient C`, "", fromTorque);
}

/** Gives the travel at which the feed starts to fall. */
function recordFeeds(work: Working, law: FeedLaw): number {
  const { coefficient: C, exponent: m, teeth: z, radiusMm: R, taperDeg: φ, holeMm: l_0, coneMm: l_p } = law;
  const { maxChipMm: a_max, torqueNm: M } = law;
  const entry = entryMm(law);
  const firstFeed = worked("V_max = a_max·z / sin φ", { a_max, z, φ }, feedOfChip(law, a_max));
  work.main("maxFeedMmRev", msg`First feed`, "mm/rev", firstFeed);
  const engaged = entry <= l_0 ? "S_1·(R + S_1·tan φ / 2)" : "l_0·(R + (S_1 − l_0/2)·tan φ)";
  const travel = worked(msg`S_1 from 1000·M = C·z·a_max^m·${notation(engaged)}`, { M, C, z, a_max, m, R, φ }, entry);
  work.result("entryMm", msg`Travel at the first feed`, "mm", travel);
  const thinnest = msg`a_min = (1000·M / (C·z·l_0·(R + (l_p − l_0/2)·tan φ)))^(1/m), at most a_max`;
  const chip = worked(thinnest, { M, C, z, l_0, R, l_p, φ, m }, chipAt(law, l_p));
  const a_min = work.result("minChipMm", msg`Thinnest chip`, "mm", chip);
  const lastFeed = worked("V_min = a_min·z / sin φ", { a_min, z, φ }, feedOfChip(law, a_min));
  work.main("minFeedMmRev", msg`Last feed`, "mm/rev", lastFeed);
  const peakNm = work.result("peakTorqueNm", msg`Peak torque`, "N·m", torqueAt(law, l_p, a_min));
  if (a_min === a_max) {
    work.warn(
      "torque-not-reached",
      msg`Even the thickest chip takes only ${significant(peakNm)} N·m, so the feed stays constant and saves no time.`,
    );
  } else if (entry > l_0) {
    work.warn("no-phase-two", msg`The torque is reached only once the cone fills the hole, so there is no phase II.`);
  }
  if (a_min < 0.001)
    work.warn(
      "chip-too-thin",
      msg`The chip thins to under 1 µm, where an edge rubs and does not cut. Allow more torque.`,
    );
  return entry;
}

function recordTimes(work: Working, law: FeedLaw, phases: Phase[], n: number): void {
  const timeOf = ({ fromMm, toMm }: Phase, formula: Words, turns: number): Formula =>
    worked(formula, { from: fromMm, to: toMm, n }, turns / n);
  const times = phases.map((phase, index) => {
    const time = timeOf(phase, `T_${index + 1} = ∫ dS / (V(S)·n)`, revolutions(law, phase.fromMm, phase.toMm));
    return work.result(`phase${index + 1}Min`, msg`Time of phase ${phase.name}`, "min", time);
  });
  const crossCheck = (phase: Phase, formula: Words, printed: typeof seriesRevolutions): number =>
    work.step(msg`Cross-check of phase ${phase.name}`, "min", timeOf(phase, formula, printed(law, phase.fromMm)));
  if (times[1] > 0) crossCheck(phases[1], msg`The paper's series (11)`, seriesRevolutions);
  if (times[2] > 0) crossCheck(phases[2], msg`The paper's closed form (13)`, closedFormRevolutions);
  const terms = Object.fromEntries(times.map((time, index) => [`T_${index + 1}`, time]));
  const T = work.main(
    "timeMin",
    msg`Cutting time T`,
    "min",
    worked(
      "T = T_1 + T_2 + T_3 + T_4",
      terms,
      times.reduce((sum, time) => sum + time),
    ),
  );
  const L = phases[3].toMm - phases[0].fromMm;
  const V_min = feedOfChip(law, chipAt(law, law.coneMm));
  const constantTime = worked(
    msg`T_c = L / (V_min·n), which has the same peak torque`,
    { L, V_min, n },
    L / (V_min * n),
  );
  const T_c = work.main("constantFeedTimeMin", msg`At constant feed`, "min", constantTime);
  const saving = worked("100·(1 − T / T_c)", { T, T_c }, Math.max(0, Number((100 * (1 - T / T_c)).toFixed(9))));
  work.main("timeSavedPercent", msg`Time saved`, "%", saving);
}
