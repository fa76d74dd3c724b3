import { simulateSteadyCut } from "../../die/simulate-cut.ts";
import { type Conditions, quantity } from "../../quantities/quantity.ts";
import { type LoadKind, loadIn } from "../../quantities/units.ts";
import { listed, msg, type Words } from "../../wording/message.ts";
import { advancingS, noKc, type SpecificForce } from "../model/cut.ts";
import type { Pecking } from "../steady/pecks.ts";
import { peckedStages, THREE_STAGES } from "../steady/three-stages.ts";
import type { CutBasis, Operation } from "./operation.ts";

type Size = "diameterMm" | "boreMm" | "feedMmRev" | "depthMm" | "widthMm";

/** k_c of a steady cut: the work of one revolution over the volume that it removes. The feed is always a revolution's. */
interface KcFormula {
  equation: Words;
  needs: Size[];
  /** In N/mm², for 1 N·m or 1 N. Impossible sizes are an InputError. */
  kcPerLoad: (sizes: Record<Size, number>) => number;
}

type Formulas = Partial<Record<LoadKind, KcFormula>>;

/** Near a mild steel's. */
const EXAMPLE_KC = 3000;
const EXAMPLE_TORQUE_NM = 6;

/** An operation whose load holds one level, and whose k_c is in proportion to it. */
export function steadyOperation(
  entry: Pick<Operation, "label" | "conditions" | "geometry"> & { pecks?: Pecking } & Formulas,
): Operation {
  const { label, conditions, geometry, pecks, ...formulas } = entry;
  const loads = Object.keys(formulas) as LoadKind[];
  const kcPerLoad = (load: LoadKind, given: Conditions): number | undefined =>
    formulas[load]?.needs.every((id) => given[id] !== undefined)
      ? formulas[load].kcPerLoad(given as Record<Size, number>)
      : undefined;

  function specificForce(level: number, uncertainty: number, basis: CutBasis): SpecificForce {
    const known = loadIn(basis.unit);
    if (loads.length === 0) return noKc(null);
    if (!known) return noKc(msg`k_c needs a torque or a force. Give the readings' unit or a calibration.`);
    const perLoad = kcPerLoad(known.load, basis.conditions);
    if (perLoad !== undefined) {
      const combined = Math.hypot(uncertainty, basis.calibrationUncertainty ?? 0);
      return { ...noKc(null), kc: perLoad * known.size * level, kcUncertainty: perLoad * known.size * combined };
    }
    const missing = formulas[known.load]?.needs.filter((id) => basis.conditions[id] === undefined);
    if (!missing) return noKc(msg`${label} gives k_c from the torque, and these readings are a force.`);
    return noKc(msg`k_c needs more of the conditions: ${listed(missing.map((id) => quantity(id).label))}.`);
  }

  return {
    label,
    conditions,
    geometry,
    check: (given) => void kcPerLoad("torque", given),
    staging: pecks ? peckedStages(pecks) : THREE_STAGES,
    measures: [loads.length > 0 ? "kc" : "steadyLevel", "cuttingTorqueNm", "peakTorqueNm", "steadyForceN"],
    loads,
    equations: Object.values(formulas).map(({ equation }) => equation),
    symbols: msg`Here M is the mean torque in N·m, F the mean force in N, d the diameter, f the feed of one revolution, a the depth of cut and b its width, all in mm.`,
    mostKc: 20_000,
    specificForce,
    // The tool leaves the work as far behind as it entered it.
    lengthMm: (cut, { feedMmRev, rpm }) =>
      feedMmRev && rpm && cut.stages[1] ? (feedMmRev * rpm * advancingS(cut, cut.fromS, cut.stages[1].toS)) / 60 : null,
    makesThread: false,
    example: {},
    simulate(given, options) {
      const perNm = kcPerLoad("torque", given);
      const levelNm = perNm ? EXAMPLE_KC / perNm : EXAMPLE_TORQUE_NM;
      const cut = simulateSteadyCut({ timeS: [0, 2, 14, 16], values: [0, levelNm, levelNm, 0] }, given, options);
      return { ...cut, summary: `Simulated steady cut of ${cut.truth.steadyNm.toFixed(2)} N·m.` };
    },
  };
}
