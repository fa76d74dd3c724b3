import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { planName } from "../../../analysis/display/experiment/plan-sections.ts";
import { possiblePlans, suggestedPlan } from "../../../analysis/experiment/plan/advice.ts";
import { measureOfResponse } from "../../../analysis/experiment/plan/at-the-bench.ts";
import type { Plan } from "../../../analysis/experiment/plan/plan.ts";
import { centreOf } from "../../../analysis/experiment/plan/plan-factor.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { quantityWords } from "../../../analysis/quantities/quantity.ts";
import { counted, msg, numeral, type Words } from "../../../analysis/wording/message.ts";
import { say } from "../../client/language.ts";
import { Button } from "../../components/button.tsx";
import { boundTo, Checkbox, NumberField, SelectField, TextField } from "../../components/fields.tsx";
import { LinkField } from "../factor-link.tsx";
import { changePlan, conditionNamed, type FactorDraft, type PlanDraft, readable } from "./plan-draft.ts";
import { responseOptions } from "./responses-card.tsx";

/** Headings that the bench recognises, so they are the same in every language. */
export const BENCH_NAMES = [
  "tool",
  "fluid",
  "material",
  "lands",
  "chamfer_deg",
  "rake_deg",
  "rpm",
  "thread",
  "hardness_HB",
  "blank_mm",
  "feed, mm/rev",
  "depth, mm",
];

interface FieldsProps {
  draft: PlanDraft;
  errorAt: (field: string) => Words | undefined;
}

export function FactorFields({ draft: { factors, conditions, response }, errorAt }: FieldsProps): VNode[] {
  // Where the rows are only typed, no factor need set a condition.
  const takesCuts =
    responseOptions(conditions).some(({ value }) => value && value === response) ||
    measureOfResponse(readHeading(response));
  return factors.map((draft, index) => {
    const change = (part: Partial<FactorDraft>): void =>
      changePlan({ factors: factors.with(index, { ...draft, ...part }) });
    const bound = boundTo({ category: false, ...draft }, change);
    const factor = readable({ ...draft, centre: undefined });
    const levels = factor?.levels ?? [];
    const isNumeric = factor !== null && levels.every((level) => typeof level === "number");
    const named = conditionNamed(draft, conditions);
    const remove = (): void => changePlan({ factors: factors.toSpliced(index, 1), fraction: 0 });
    return (
      <fieldset key={`${factors.length} ${index}`} class="factor-fields" aria-label={say(msg`Factor ${index + 1}`)}>
        <TextField
          label={msg`Factor ${index + 1}`}
          placeholder={msg`name, unit`}
          suggestions={BENCH_NAMES}
          hint={named ? msg`Sets the bench's “${quantityWords(named).label}”` : undefined}
          live
          value={draft.name}
          error={errorAt(`factors.${index}.name`)}
          onChange={(name) => change({ name, link: undefined })}
        />
        <TextField
          label={msg`Levels`}
          placeholder={msg`10, 20, 30 or dry, oil`}
          live
          value={draft.levels}
          error={errorAt(`factors.${index}.levels`)}
          onChange={(typed) => change({ levels: typed, centre: undefined })}
        />
        {isNumeric && levels.length === 2 && !draft.category && (
          <NumberField
            label={msg`Centre`}
            placeholder={numeral(String(centreOf(factor) ?? ""))}
            live
            error={errorAt(`factors.${index}.centre`)}
            {...bound("centre")}
          />
        )}
        <Button kind="quiet" label={msg`Remove factor ${index + 1}`} disabled={factors.length <= 1} onClick={remove}>
          ✕
        </Button>
        {isNumeric && !named && (
          <Checkbox label={msg`A category: its numbers are only labels`} {...bound("category")} />
        )}
        {takesCuts && factor && !named && <LinkField name={factor.name} conditions={conditions} {...bound("link")} />}
      </fieldset>
    );
  });
}

const optionLabel = (plan: Plan): Words => msg`${planName(plan)}, ${counted(plan.runs.length, "cut")}`;

/** The designs that these factors allow, each with its number of cuts, and the one that suits them. */
export function DesignFields({ draft, errorAt }: FieldsProps): VNode {
  const [plans, suggested] = useMemo(() => {
    const factors = draft.factors.flatMap((factor) => readable(factor) ?? []);
    const possible = factors.length === draft.factors.length ? possiblePlans(factors) : [];
    return [possible, possible.length > 0 ? suggestedPlan(factors, possible) : undefined] as const;
  }, [draft.factors]);
  const { design = "full", fraction = 0 } = draft;
  const chosen = plans.find(({ options }) => options.design === design && options.fraction === fraction);
  const choose = ({ options }: Plan): void => changePlan({ design: options.design, fraction: options.fraction });
  return (
    <>
      <SelectField
        label={msg`Design`}
        options={plans.map((value) => ({ value, label: optionLabel(value) }))}
        value={chosen}
        error={errorAt("design") ?? errorAt("fraction")}
        onChange={choose}
      />
      {suggested && suggested !== chosen && (
        <div class="row">
          <span>{msg`Suggested: ${optionLabel(suggested)}.`}</span>
          <Button onClick={() => choose(suggested)}>{msg`Use it`}</Button>
        </div>
      )}
    </>
  );
}
