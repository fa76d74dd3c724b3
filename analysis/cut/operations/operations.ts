import { attempt, refuseAt } from "../../quantities/input-error.ts";
import { type Refusal, refusal } from "../../quantities/notice.ts";
import {
  CONDITION_IDS,
  type ConditionId,
  type Conditions,
  MEASURED,
  type OperationId,
  operationIn,
} from "../../quantities/quantity.ts";
import { factorBetween, LOAD_UNITS, loadIn } from "../../quantities/units.ts";
import { unitText } from "../../quantities/wording.ts";
import { msg } from "../../wording/message.ts";
import {
  type ChannelMeasure,
  type CutMeasure,
  isChannelMeasure,
  partsOfMeasure,
  shownName,
} from "../model/channel-measure.ts";
import { type Cut, noKc, type SpecificForce } from "../model/cut.ts";
import { figureOf } from "../model/figures.ts";
import type { CutBasis, Operation } from "./operation.ts";
import { steadyOperation } from "./steady.ts";
import { TAPPING } from "./tapping.ts";
import { THREADING } from "./threading.ts";

function ringMm2(diameterMm: number, boreMm: number): number {
  if (boreMm < diameterMm) return diameterMm ** 2 - boreMm ** 2;
  const text = msg`The bore before the cut, ${boreMm} mm, must be less than the diameter, ${diameterMm} mm.`;
  refuseAt("boreMm", text);
}

export const OPERATIONS: Record<OperationId, Operation> = {
  threading: THREADING,
  tapping: TAPPING,
  drilling: steadyOperation({
    label: msg`Drilling`,
    conditions: ["diameterMm", "feedMmRev"],
    geometry: ["diameterMm"],
    pecks: "likely",
    torque: {
      equation: "k_c = 8000 · M / (d² · f)",
      needs: ["diameterMm", "feedMmRev"],
      kcPerLoad: ({ diameterMm, feedMmRev }) => 8000 / (diameterMm ** 2 * feedMmRev),
    },
  }),
  reaming: steadyOperation({
    label: msg`Reaming`,
    conditions: ["diameterMm", "boreMm", "feedMmRev", "teeth"],
    geometry: ["diameterMm", "teeth"],
    pecks: "likely",
    torque: {
      equation: msg`k_c = 8000 · M / ((d² − bore²) · f)`,
      needs: ["diameterMm", "boreMm", "feedMmRev"],
      kcPerLoad: ({ diameterMm, boreMm, feedMmRev }) => 8000 / (ringMm2(diameterMm, boreMm) * feedMmRev),
    },
  }),
  turning: steadyOperation({
    label: msg`Turning`,
    conditions: ["diameterMm", "feedMmRev", "depthMm"],
    geometry: [],
    force: {
      equation: "k_c = F / (f · a)",
      needs: ["feedMmRev", "depthMm"],
      kcPerLoad: ({ feedMmRev, depthMm }) => 1 / (feedMmRev * depthMm),
    },
    torque: {
      equation: "k_c = 2000 · M / ((d − a) · f · a)",
      needs: ["diameterMm", "feedMmRev", "depthMm"],
      kcPerLoad({ diameterMm, feedMmRev, depthMm }) {
        if (2 * depthMm <= diameterMm) return 2000 / ((diameterMm - depthMm) * feedMmRev * depthMm);
        const text = msg`The depth of cut, ${depthMm} mm, is more than the radius of ${diameterMm / 2} mm.`;
        refuseAt("depthMm", text);
      },
    },
  }),
  milling: steadyOperation({
    label: msg`Milling`,
    conditions: ["diameterMm", "feedMmRev", "depthMm", "widthMm", "teeth"],
    geometry: ["diameterMm", "teeth"],
    torque: {
      equation: "k_c = 2000 · π · M / (f · a · b)",
      needs: ["feedMmRev", "depthMm", "widthMm"],
      kcPerLoad: ({ feedMmRev, depthMm, widthMm }) => (2000 * Math.PI) / (feedMmRev * depthMm * widthMm),
    },
  }),
  steady: steadyOperation({ label: msg`Steady cut`, conditions: [], geometry: [], pecks: "possible" }),
};

export const operationFor = (conditions: Conditions): Operation => OPERATIONS[operationIn(conditions)];

const OF_SOME: string[] = Object.values(OPERATIONS).flatMap(({ conditions }) => conditions);

/** The conditions that the chosen operation has, in the registry's order. */
export function conditionIdsFor(conditions: Conditions): ConditionId[] {
  return CONDITION_IDS.filter((id) => operationFor(conditions).conditions.includes(id) || !OF_SOME.includes(id));
}

/** Without what another operation has left behind, such as the thread of a run that is now a drilled hole. */
export function relevantConditions(conditions: Conditions): Conditions {
  const own: string[] = operationFor(conditions).conditions;
  return Object.fromEntries(Object.entries(conditions).filter(([id]) => own.includes(id) || !OF_SOME.includes(id)));
}

/** Whether values in this unit lack a calibration for the operation's k_c. */
export function needsCalibration(conditions: Conditions, unit: string | null): boolean {
  return operationFor(conditions).loads.length > 0 && loadIn(unit) === null;
}

/** k_c from a level, or why the conditions give none. */
export function specificForceOf(level: number, uncertainty: number, basis: CutBasis): SpecificForce {
  const { value, refusal } = attempt(() => operationFor(basis.conditions).specificForce(level, uncertainty, basis));
  return value ?? noKc(refusal?.text ?? null);
}

/** One figure of a cut in its measure's own unit, or why the cut cannot give it. */
export function measuredValue(cut: Cut, measure: CutMeasure): { kind: "value"; value: number } | Refusal {
  if (isChannelMeasure(measure)) return channelValue(cut, measure);
  const [{ label }, operation, value] = [MEASURED[measure], OPERATIONS[cut.operation], cut[measure]];
  if (value !== null) return { kind: "value", value };
  if (!operation.measures.includes(measure))
    return refusal(
      "other-operation",
      msg`The run's operation is "${operation.label}", which does not give "${label}".`,
    );
  if (!loadIn(cut.unit))
    return refusal("uncalibrated", msg`The run is uncalibrated. Give it a calibration on its page.`);
  if (measure === "kc" && cut.whyNoKc) return refusal("no-kc", cut.whyNoKc);
  return cut.stages.length === 0
    ? refusal("not-read", msg`"${label}" has not been read for this cut. Read it by hand on the run's page.`)
    : refusal("other-unit", msg`The run's readings are in ${unitText(cut.unit ?? "")}, so it gives no "${label}".`);
}

/** In the unit that the measure names. Where it names none, a load is in N·m or N. */
function channelValue(cut: Cut, measure: ChannelMeasure): ReturnType<typeof measuredValue> {
  const [{ value, unit }, { heading }] = [figureOf(cut, measure), partsOfMeasure(measure)];
  const [name, wanted] = [shownName(heading), unitText(heading.unit ?? "")];
  if (value === null) return refusal("no-channel", msg`The cut has no such figure of a channel "${name}".`);
  const load = loadIn(unit)?.load;
  const factor = factorBetween(unit, heading.unit ?? (load ? LOAD_UNITS[load] : unit));
  return Number.isNaN(factor)
    ? refusal("other-unit", msg`The run's channel "${name}" is not in ${wanted}. Calibrate it on the run's page.`)
    : { kind: "value", value: factor * value };
}
