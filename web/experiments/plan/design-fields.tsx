import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { planName } from "../../../analysis/display/experiment/plan-sections.ts";
import { possiblePlans, suggestedPlan } from "../../../analysis/experiment/plan/advice.ts";
import type { Plan } from "../../../analysis/experiment/plan/plan.ts";
import { DESIGNS, type Design } from "../../../analysis/experiment/plan/plan-options.ts";
import { counted } from "../../../analysis/quantities/numbers.ts";
import { Button } from "../../components/button.tsx";
import { SelectField } from "../../components/fields.tsx";
import type { PlanDraft } from "./plan-draft.ts";
import { readable } from "./plan-draft.ts";

const NAMES: Partial<Record<Design, string>> = { full: "Full factorial", "box-behnken": "Box–Behnken" };

export const isTwoLevel = ({ factors }: PlanDraft): boolean => factors.every(({ levels }) => levels === undefined);

const labelOf = (plan: Plan): string => `${planName(plan)}, ${counted(plan.runs.length, "cut")}`;

interface DesignFieldsProps {
  draft: PlanDraft;
  errorAt: (field: string) => string | undefined;
  onChange: (part: Pick<PlanDraft, "design" | "fraction">) => void;
}

/** Every design, each with its number of cuts for these factors, and the one that suits them. */
export function DesignFields({ draft, errorAt, onChange }: DesignFieldsProps): VNode {
  const { possible, suggested } = useMemo(() => {
    const factors = draft.factors.flatMap((factor) => readable(factor) ?? []);
    const plans = factors.length === draft.factors.length ? possiblePlans(factors) : [];
    return { possible: plans, suggested: plans.length > 0 ? suggestedPlan(factors, plans) : undefined };
  }, [draft.factors]);
  const keyOf = ({ design, fraction }: Pick<PlanDraft, "design" | "fraction">): string => `${design} ${fraction}`;
  const choices = DESIGNS.flatMap((design) => {
    const plans = possible.filter(({ options }) => options.design === design);
    const name = NAMES[design] ?? `${design} orthogonal array`;
    const unfit = { design, fraction: 0, label: possible.length > 0 ? `${name}: not for these factors` : name };
    return plans.length > 0
      ? plans.map((plan) => ({ design, fraction: plan.options.fraction, label: labelOf(plan) }))
      : [unfit];
  });
  const choose = (key: string): void => {
    const { design, fraction } = choices.find((choice) => keyOf(choice) === key) ?? choices[0];
    onChange({ design, fraction });
  };
  const isSuggested = suggested && keyOf(suggested.options) === keyOf(draft);
  return (
    <>
      <SelectField
        label="Design"
        options={choices.map((choice) => ({ value: keyOf(choice), label: choice.label }))}
        value={keyOf(draft)}
        error={errorAt("design") ?? errorAt("fraction")}
        hint={isSuggested ? "It suits these factors. Repeats and centre runs come on top." : undefined}
        onChange={choose}
      />
      {suggested && !isSuggested && (
        <div class="row">
          <span>Suggested: {labelOf(suggested)}.</span>
          <Button onClick={() => choose(keyOf(suggested.options))}>Use it</Button>
        </div>
      )}
    </>
  );
}
