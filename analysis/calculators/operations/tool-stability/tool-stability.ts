import * as z from "zod";
import { refuseAt } from "../../../quantities/input-error.ts";
import { numberInput } from "../../../quantities/inputs.ts";
import { significant } from "../../../quantities/wording.ts";
import { lowered, msg } from "../../../wording/message.ts";
import { amount, defineCalculator, powerLaw, type Working, worked } from "../../working/working.ts";
import { type Beam, loaded, REGION_NAMES, regionCharts, regionsAt, type UnstableBand } from "./regions.ts";

/** A real tool's frequency is seldom known closer than this. */
const MARGIN = 0.02;

const byFeed = { group: msg`Thrust from the feed` };
const shank = { group: msg`Shank @@ of a reamer` };
const section = { otherwise: msg`solid round`, min: 0.001, max: 1e9, ...shank };

const stabilityInputs = z.strictObject({
  diameter: amount(msg`Diameter d`, [0.5, 300], "mm"),
  length: amount(msg`Length l`, [5, 10_000], "mm"),
  teeth: amount(msg`Teeth z`, [1, 50], "", { whole: true }),
  speed: amount(msg`Cutting speed V`, [0.01, 5000], "m/min"),
  thrust: amount(msg`Thrust P_0`, [0.1, 1e6], "N", { otherwise: msg`by feed` }).optional(),
  pulsation: amount(msg`Pulsation α`, [0, 1], "", { hint: msg`Share of the thrust` }).default(0.2),
  feed: amount(msg`Feed S`, [0.001, 100], "mm/rev").optional(),
  depth: amount(msg`Depth of cut t`, [0.001, 50], "mm", byFeed).optional(),
  thrustCoefficient: amount(msg`Coefficient C_Px`, [1, 100_000], "N/mm²", byFeed).optional(),
  modulus: amount(msg`Modulus E`, [1, 1000], "GPa", shank).default(210),
  density: amount(msg`Density ρ`, [500, 25_000], msg`kg/m³`, shank).default(7850),
  inertiaY: numberInput({ label: msg`Second moment J_y`, unit: msg`mm⁴`, ...section }).optional(),
  inertiaZ: numberInput({ label: msg`Second moment J_z`, unit: msg`mm⁴`, ...section }).optional(),
  area: numberInput({ label: msg`Section's area A`, unit: "mm²", ...section }).optional(),
});

type StabilityInputs = z.output<typeof stabilityInputs>;

export const toolStability = defineCalculator({
  name: "tool-stability",
  title: msg`Tool stability`,
  summary: msg`The speeds at which a pulsating thrust sets a long reamer vibrating sideways.`,
  source: msg`A. G. Tatyanchenko, Z. S. Sergeechev, On dynamic stability of the round-shank tool`,
  inputs: stabilityInputs,
  example: { diameter: 8, length: 300, teeth: 8, speed: 64.2, thrust: 500, pulsation: 0.2 },
  calculate,
});

function calculate(inputs: StabilityInputs, work: Working): void {
  const { speed: V, teeth: z, diameter: d, pulsation: α } = inputs;
  const P_0 = thrustOf(work, inputs);
  const beam = beamOf(work, inputs);
  const P_cr = beam.bucklingLoadN;
  if (P_0 >= P_cr) {
    const text = msg`A thrust of ${significant(P_0)} N buckles this tool, which bears ${significant(P_cr)} N at rest. Lower the thrust, or take a stiffer tool.`;
    refuseAt(inputs.thrust === undefined ? "feed" : "thrust", text);
  }
  work.expectWithin(msg`The pulsation`, α, [0, 0.5], "", msg`uneven grinding`);
  if (inputs.length < 10 * d)
    work.warn("not-slender", msg`The tool is under ten diameters long, so a slender beam is a rough model of it.`);

  const underLoad = loaded(beam, P_0);
  const radS = work.result("loadedFrequencyRadS", msg`Frequency under load Ω`, msg`rad/s`, underLoad.frequency);
  const mu = work.result("mu", msg`Excitation's strength μ`, "", underLoad.mu);
  const excitation = worked(
    msg`θ = 2·V·z / d, with V in mm/s`,
    { V: (1000 * V) / 60, z, d },
    V * beam.excitationRadSPerMMin,
  );
  const θ = work.result("excitationRadS", msg`Excitation's frequency θ`, msg`rad/s`, excitation);
  work.result("frequencyRatio", msg`Ratio θ/Ω`, "", worked("θ / Ω", { θ, Ω: radS }, θ / radS));

  const regions = regionsAt(beam, P_0);
  const nearest = judge(work, V, regions);
  if (mu >= 0.5)
    work.warn("buckling", msg`At its peaks the thrust passes the buckling load. Lower it, whatever the speed.`);
  if (mu > 0.3 && V < regions[2].exact[0]) {
    work.warn(
      "regions-uncharted",
      msg`A pulsation this strong also opens regions below the third, which are not charted or judged.`,
    );
  }
  work.charts.push(...regionCharts(beam, { speedMMin: V, thrustN: P_0, feedMmRev: inputs.feed, nearest }));
  work.table("regions", msg`Unstable speeds at this thrust`, regions, {
    region: [msg`Region @@ of instability`, (_, index) => index + 1],
    fromMMin: [msg`From, m/min`, ({ exact }) => exact[0]],
    toMMin: [msg`To, m/min`, ({ exact }) => exact[1]],
    widthMMin: [msg`Width, m/min`, ({ exact }) => Number((exact[1] - exact[0]).toFixed(9))],
    paperFromMMin: [msg`The paper's: from, m/min`, ({ paper }) => paper[0]],
    paperToMMin: [msg`The paper's: to, m/min`, ({ paper }) => paper[1]],
  });
}

function thrustOf(work: Working, { thrust, thrustCoefficient: C_Px, feed: S, depth: t }: StabilityInputs): number {
  if (thrust !== undefined && C_Px === undefined && t === undefined) return thrust;
  if (thrust !== undefined || C_Px === undefined || S === undefined || t === undefined)
    refuseAt("thrust", msg`Give either the thrust, or all of the feed, the depth of cut and the coefficient C_Px.`);
  return work.result("thrustN", msg`Thrust P_0`, "N", powerLaw("P_0", 1, { C_Px, S, t }));
}

function beamOf(work: Working, inputs: StabilityInputs): Beam {
  const { diameter: d, length: l, density: ρ, inertiaY, inertiaZ, area } = inputs;
  const given = Object.entries({ inertiaY, inertiaZ, area });
  const lacking = given.filter(([, value]) => value === undefined);
  if (lacking.length > 0 && lacking.length < given.length) {
    const text = msg`A section of your own needs both second moments and its area. Give all three, or none.`;
    refuseAt(lacking[0][0], text);
  }
  const solidMm4 = (Math.PI * d ** 4) / 64;
  const [J_y, J_z, A] = [inertiaY ?? solidMm4, inertiaZ ?? solidMm4, area ?? (Math.PI * d ** 2) / 4];
  const E = inputs.modulus;
  const stiffness = worked(
    msg`C = 2·E·J_y·J_z / (J_y + J_z), in GPa and mm⁴`,
    { E, J_y, J_z },
    (2 * E * J_y * J_z) / (J_y + J_z) / 1000,
  );
  const C = work.step(msg`Bending stiffness C`, msg`N·m²`, stiffness);
  const m = work.step(msg`Mass a metre m`, msg`kg/m`, worked(msg`m = ρ·A, with A in mm²`, { ρ, A }, (ρ * A) / 1e6));
  const waveNumber = (1000 * Math.PI) / l;
  const buckling = worked(msg`P_cr = π²·C / l², with l in m`, { C, l: l / 1000 }, waveNumber ** 2 * C);
  const frequency = worked("ω = (π / l)²·√(C / m)", { l: l / 1000, C, m }, waveNumber ** 2 * Math.sqrt(C / m));
  return {
    bucklingLoadN: work.result("bucklingLoadN", msg`Buckling load P_cr`, "N", buckling),
    frequencyRadS: work.result("naturalFrequencyRadS", msg`Natural frequency ω`, msg`rad/s`, frequency),
    pulsation: inputs.pulsation,
    excitationRadSPerMMin: (2000 * inputs.teeth) / (60 * d),
  };
}

/** Records the verdict, and gives the index of the nearest region. */
function judge(work: Working, speedMMin: number, regions: { exact: UnstableBand }[]): number {
  const bands = regions.map(({ exact }) => exact);
  const gaps = bands.map(([low, high]) => Math.max(low - speedMMin, speedMMin - high) / speedMMin);
  const gap = Math.min(...gaps);
  const nearest = gaps.indexOf(gap);
  const stable = gap >= 0;
  const [low, high] = bands[nearest];
  // Rounded away from the region, so that the speed as it is shown is itself safe.
  const scale = 10 ** Math.max(0, 3 - Math.floor(Math.log10(high)));
  const [below, above] = [Math.floor(low * scale) / scale, Math.ceil(high * scale) / scale].map((edge) =>
    // Near buckling the regions all but touch, and the next figure may already be in the next one.
    stable || bands.some(([from, to]) => edge > from && edge < to) ? null : edge,
  );
  const [whenStable, whenNot] = stable ? (["main", "result"] as const) : (["result", "main"] as const);
  work.main("stable", msg`Stable @@ free of vibration`, "", stable);
  work.result("region", msg`In unstable region`, "", stable ? null : nearest + 1);
  work[whenNot]("safeSpeedBelowMMin", msg`Safe speed below`, "m/min", below);
  work[whenNot]("safeSpeedAboveMMin", msg`Safe speed above`, "m/min", above);
  work[whenStable]("marginPercent", msg`Nearest region is off by`, "%", stable ? 100 * gap : null);
  const name = lowered(REGION_NAMES[nearest]);
  const region = msg`the ${name} unstable region, ${significant(low)}–${significant(high)} m/min`;
  if (!stable) work.warn("unstable", msg`${speedMMin} m/min is in ${region}. Keep a few per cent clear of it.`);
  else if (gap < MARGIN && high - low > 1e-9 * high)
    work.warn("near-unstable", msg`${speedMMin} m/min is within ${100 * MARGIN}% of ${region}.`);
  return nearest;
}
