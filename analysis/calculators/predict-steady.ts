import { boundariesOf, type Cut } from "../cut/model/cut.ts";
import type { PredictedCut } from "../cut/operations/operation.ts";
import { findMaterial, type Material } from "../die/materials.ts";
import { attempt, messageOf } from "../quantities/input-error.ts";
import { type Refusal, refusal } from "../quantities/notice.ts";
import { type Conditions, type OperationId, operationIn } from "../quantities/quantity.ts";
import { LOAD_UNITS, loadIn } from "../quantities/units.ts";
import { unitText } from "../quantities/wording.ts";
import { joined, lowered, msg, type Words } from "../wording/message.ts";
import { english } from "../wording/word.ts";
import { handbookMaterials } from "./handbook-materials.ts";
import { drilling } from "./operations/drilling/drilling.ts";
import { milling } from "./operations/milling/milling.ts";
import { turning } from "./operations/turning/turning.ts";
import { type Calculator, runCalculator } from "./working/working.ts";

/** The handbook's hardness factors are 1 here. */
const PLAIN_HB = 200;

/** Each calculator's inputs from a run's conditions. Lengths and tool life bear on no load, so any will do. */
const CALCULATOR_OF: Partial<
  Record<OperationId, { calculator: Calculator; inputs: (conditions: Conditions) => object; caveat?: Words }>
> = {
  drilling: {
    calculator: drilling,
    inputs: ({ diameterMm, feedMmRev }) => ({ diameter: diameterMm, depth: diameterMm, feed: feedMmRev }),
  },
  turning: {
    calculator: turning,
    inputs: ({ diameterMm = 50, feedMmRev, depthMm }) => ({
      diameter: diameterMm,
      length: diameterMm,
      depth: depthMm,
      feed: feedMmRev,
    }),
  },
  milling: {
    calculator: milling,
    caveat: msg`The handbook's torque does not allow for the teeth or the length of edge in cut, so it is only a rough guide.`,
    // The handbook's depth is across the cutter's axis, and its feed a tooth's.
    inputs: ({ diameterMm, teeth, feedMmRev, depthMm, widthMm }) => ({
      diameter: diameterMm,
      teeth,
      depth: widthMm,
      width: depthMm,
      feed: feedMmRev && teeth && feedMmRev / teeth,
    }),
  },
};

/** What the library's metals are in the handbook: the first of these that its table has. */
const IN_HANDBOOK: Record<string, string[]> = {
  "40Kh": ["low-alloy-steel", "alloy-steel"],
  U10: ["carbon-steel"],
  "12Kh18N9T": ["stainless-steel"],
};

/** The calculator's load for a steady cut, in the readings' unit. Null where no material or no calculator asks for one. */
export function predictSteady(
  { unit, stages, fromS, ending }: Pick<Cut, "unit" | "stages" | "fromS" | "ending">,
  conditions: Conditions,
  library?: Material[],
): PredictedCut | Refusal | null {
  const operation = operationIn(conditions);
  const [entry, known] = [CALCULATOR_OF[operation], loadIn(unit)];
  if (!entry || !known || conditions.material === undefined) return null;
  const refused = (why: Words): Refusal => refusal("no-prediction", msg`There is no prediction. ${why}`);

  const own = findMaterial(conditions.material, library);
  const names = [conditions.material.trim().toLowerCase(), ...(IN_HANDBOOK[own?.id ?? ""] ?? [])];
  const choices = handbookMaterials(operation);
  const material = choices.find(({ id, name }) => names.includes(id) || names.includes(english(name).toLowerCase()));
  if (!material)
    return refused(msg`The handbook has a load only for these materials: ${choices.map(({ id }) => id).join(", ")}.`);
  const inputs = entry.inputs(conditions);
  if (Object.values(inputs).includes(undefined) || (known.load === "torque" && conditions.diameterMm === undefined))
    return refused(msg`It needs each of the operation's sizes in the conditions.`);

  const hardness = conditions.hardnessHB ?? own?.hardnessHB ?? PLAIN_HB;
  const given = { ...inputs, material: material.id, hardness, rpm: conditions.rpm };
  const { value: outcome, refusal: fault } = attempt(() => runCalculator(entry.calculator, given));
  if (!outcome) return refused(messageOf(fault));
  const { predictions, results } = outcome;
  if (Number(results.passes?.value) > 1) return refused(msg`The handbook would not take so large a cut in one pass.`);
  const load = predictions.find((each) => each.unit === LOAD_UNITS[known.load]);
  if (!load) return refused(msg`The handbook gives no load in ${unitText(LOAD_UNITS[known.load])} for this cut.`);
  const basis = msg`${load.name} by the ${entry.calculator.title} calculator, for ${lowered(material.name)} of ${hardness} HB.`;
  const steadyLevel = Math.max(...load.values) / known.size;
  // The handbook predicts no times.
  const timeS = boundariesOf({ stages }).map((atS) => atS - fromS);
  const curve = { timeS, values: [0, steadyLevel, steadyLevel, ending === "exit" ? 0 : steadyLevel] };
  return {
    kind: "prediction",
    steadyLevel,
    curve,
    stageEndsS: [],
    basis: joined([basis, entry.caveat, msg`It is drawn over the measured cut's own times.`]),
    warnings: [],
  };
}
