import { refuseAt, unlessRefused } from "../quantities/input-error.ts";
import { type Notice, notice } from "../quantities/notice.ts";
import { significant } from "../quantities/wording.ts";
import { RIG_LIMIT_NM } from "../signal/channel.ts";
import { msg } from "../wording/message.ts";
import type { DieInputs, SearchInputs } from "./die-inputs.ts";
import { cuttingTorqueNmOf, grooveOf } from "./groove.ts";
import type { DieFactor } from "./materials.ts";
import { DIE_FACTORS, type DieFactors, type Material, materialNamed } from "./materials.ts";
import { predictKc, rangeWarnings, testedRanges } from "./predict-kc.ts";
import { chamferLengthMm, sweepPhases } from "./teeth.ts";

export interface RankedDie extends DieFactors {
  kc: number;
  totalTorqueNm: number;
  /** Over all phases. Null if a land can be left with nothing to cut. */
  worstImbalance: number | null;
  chamferLengthMm: number;
  /** No other die within the limits is as good in all three ways and better in one. */
  unbeaten: boolean;
  extrapolated: boolean;
}

export interface Search {
  searched: number;
  /** Those within the limits, best first. */
  dies: RankedDie[];
  warnings: Notice[];
}

/** The widest search, and the step between its levels. */
const GRID = { lands: [3, 12, 1], chamferDeg: [10, 40, 1], rakeDeg: [-5, 30, 5] };
/** The worst imbalance is a smooth peak, which this many phases find to 0.01%. */
const PHASE_STEPS = 48;
const MERITS = {
  torque: (die: RankedDie): number => die.totalTorqueNm,
  imbalance: (die: RankedDie): number => die.worstImbalance ?? Number.MAX_VALUE,
  length: (die: RankedDie): number => die.chamferLengthMm,
};

/** A given k_c counts as measured on the given die, and is carried from there. */
function materialOf(inputs: DieInputs, materials?: Material[]): Material {
  const { kc, kM, lands, chamferDeg, rakeDeg } = inputs;
  const named = inputs.material === undefined ? undefined : materialNamed(inputs.material, materials);
  if (kc) return { id: "", name: "", kM: kM ?? named?.kM ?? 1, measured: { kc, lands, chamferDeg, rakeDeg } };
  if (named) return { ...named, kM: kM ?? named.kM };
  refuseAt("material", msg`The search ranks dies by torque, so it needs a material or k_c.`);
}

function gridLevels(name: DieFactor, tested: number[] | undefined, inputs: SearchInputs): number[] {
  const [from, to, step] = GRID[name];
  const grid = Array.from({ length: (to - from) / step + 1 }, (_, index) => from + index * step);
  // An equation that never varied a factor cannot rank its levels.
  if (!tested) return [inputs[name]];
  const ends = name === "lands" ? [] : tested;
  const levels = grid.filter((level) => inputs.untested || (level >= tested[0] && level <= tested[1]));
  return levels.length > 0 ? [...new Set([...levels, ...ends])].sort((a, b) => a - b) : [inputs[name]];
}

/** Tries every die on a grid of lands, chamfer and rake for the inputs' thread, blank and material. */
export function searchDies(inputs: SearchInputs, materials?: Material[]): Search {
  const groove = grooveOf(inputs);
  const material = materialOf(inputs, materials);
  const corrections = inputs.kc ? {} : { hardnessHB: inputs.hardnessHB, fluidFactor: inputs.fluidFactor };
  const ranges = testedRanges(material);
  const [allLands, chamfers, rakes] = DIE_FACTORS.map((name) => gridLevels(name, ranges[name], inputs));

  const all: RankedDie[] = [];
  for (const lands of allLands) {
    for (const chamferDeg of chamfers) {
      const worstImbalance = sweepPhases({ groove, lands, chamferDeg }, PHASE_STEPS).worst.imbalance;
      const geometry = { worstImbalance, chamferLengthMm: chamferLengthMm({ groove, chamferDeg }) };
      for (const rakeDeg of rakes) {
        const die = { lands, chamferDeg, rakeDeg };
        // An equation that is carried so far that it gives no force leaves its die out.
        const kc = unlessRefused(() => predictKc(material, { ...die, ...corrections }).kc);
        if (kc === null) continue;
        const totalTorqueNm = material.kM * cuttingTorqueNmOf(kc, groove);
        const extrapolated = rangeWarnings(material, die).length > 0;
        all.push({ ...die, kc, totalTorqueNm, ...geometry, unbeaten: false, extrapolated });
      }
    }
  }

  const { maxTorqueNm, maxImbalancePercent, maxChamferLengthMm, rankBy } = inputs;
  const order = [MERITS[rankBy], ...Object.values(MERITS)];
  const within = (value: number, limit: number | undefined): boolean => limit === undefined || value <= limit;
  const dies = all
    .filter((die) => within(MERITS.torque(die), maxTorqueNm) && within(MERITS.length(die), maxChamferLengthMm))
    .filter((die) => within(100 * MERITS.imbalance(die), maxImbalancePercent))
    .sort((a, b) => order.map((measure) => measure(a) - measure(b)).find((difference) => difference !== 0) ?? 0);
  // In this order, only an earlier die can beat a later one.
  const front: RankedDie[] = [];
  for (const die of dies) {
    die.unbeaten = !front.some((other) => order.every((measure) => measure(other) <= measure(die)));
    if (die.unbeaten) front.push(die);
  }

  // Doubts about the material, its hardness and the fluid hold for every die alike.
  const warnings = (dies.length > 0 ? dies : all)
    .slice(0, 1)
    .flatMap((die) => predictKc(material, { ...die, ...corrections, pitchMm: groove.pitchMm }).warnings)
    .filter(({ code }) => code !== "die-untested");
  if (dies.length === 0 && all.length > 0) {
    const [torque, share, length] = Object.values(MERITS).map((measure) => Math.min(...all.map(measure)));
    const imbalance = share < Number.MAX_VALUE ? msg`${significant(100 * share, 3)}%` : "∞";
    const text = msg`No die meets these limits. The least that any reaches is ${significant(torque, 3)} N·m, ${imbalance} and ${significant(length, 3)} mm.`;
    warnings.push(notice("no-die-fits", text));
  }
  if (dies.length > 0 && dies.every(({ totalTorqueNm }) => totalTorqueNm > RIG_LIMIT_NM)) {
    const text = msg`Every one of these dies would overload the dynamometer, whose range is ${RIG_LIMIT_NM} N·m.`;
    warnings.push(notice("would-overload", text));
  }
  if (dies.some(({ extrapolated }) => extrapolated))
    warnings.push(notice("die-untested", msg`The torque of an untested die is extrapolated.`));
  if (inputs.kc && !inputs.kM && !inputs.material)
    warnings.push(notice("no-torque-ratio", msg`With no material or K_M, the torque is M_cut alone.`));
  return { searched: all.length, dies, warnings };
}
