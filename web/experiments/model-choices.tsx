import type { VNode } from "preact";
import type { Fit } from "../../analysis/experiment/fit/fit-result.ts";
import { isCategory } from "../../analysis/experiment/model/factor.ts";
import { variableOf } from "../../analysis/experiment/model/variables.ts";
import type { Goal } from "../../analysis/experiment/table/fit-options.ts";
import { readHeading } from "../../analysis/quantities/headings.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { FitView } from "../../server/experiments/results.ts";
import { Checkbox, NumberField, SelectField } from "../components/fields.tsx";
import type { ChangeChoices } from "./use-choices.ts";

type Model = Sheet["model"];

interface Props extends Pick<FitView, "fit" | "otherFits" | "otherResponses"> {
  sheet: Sheet;
  model: Model;
  onChange: ChangeChoices<Model>;
}

/** Numbers that are names, further responses, and which way each is better. */
export function ModelChoices({ sheet, fit, otherFits, otherResponses, model, onChange }: Props): VNode {
  const numeric = sheet.factors.filter(({ name }) =>
    sheet.rows.every(({ levels }) => typeof levels[name] === "number"),
  );
  const isNamedSo = (name: string): boolean =>
    !model.categories.includes(name) && (fit?.factors.some((each) => each.name === name && isCategory(each)) ?? false);
  return (
    <div class="stack">
      {numeric.length > 0 && (
        <fieldset class="terms">
          <legend class="soft">Categories, whose numbers are only names</legend>
          {numeric.map((factor) => (
            <Checkbox
              key={factor.name}
              label={`${variableOf(factor).label} is a category`}
              value={model.categories.includes(factor.name) || isNamedSo(factor.name)}
              disabled={isNamedSo(factor.name)}
              onChange={(wanted) => onChange({ terms: null }, { categories: { [factor.name]: wanted } })}
            />
          ))}
        </fieldset>
      )}
      {otherResponses.length > 0 && (
        <fieldset class="terms">
          <legend class="soft">Further responses, for the best compromise</legend>
          {otherResponses.map((name) => (
            <Checkbox
              key={name}
              label={`Also fit ${variableOf(readHeading(name)).label}`}
              value={model.responses.includes(name)}
              onChange={(wanted) => onChange({}, { responses: { [name]: wanted } })}
            />
          ))}
        </fieldset>
      )}
      <div class="fields">
        {(fit ? [fit, ...otherFits] : []).map((each) => (
          <GoalFields
            key={each.response.name}
            fit={each}
            goal={model.goals[each.response.name] ?? each.goal}
            onChange={(goal) => onChange({ goals: { [each.response.name]: goal } })}
          />
        ))}
      </div>
    </div>
  );
}

function GoalFields(props: { fit: Fit; goal: Goal | null; onChange: (goal: Goal) => Promise<void> }): VNode {
  const { fit, goal, onChange } = props;
  const { label, unit } = fit.response;
  const middle = fit.rows.reduce((sum, { measured }) => sum + measured, 0) / fit.rows.length;
  const target = typeof goal === "number" ? goal : Number(middle.toPrecision(3));
  return (
    <>
      <SelectField<Goal | null>
        label={`Goal of ${label}`}
        value={goal}
        options={[
          ...(goal === null ? [{ value: null, label: "Not set" }] : []),
          { value: "lowest", label: "Lowest" },
          { value: "highest", label: "Highest" },
          { value: target, label: "A target" },
        ]}
        onChange={(chosen) => chosen !== null && onChange(chosen)}
      />
      {typeof goal === "number" && (
        <NumberField
          label={`Target of ${label}`}
          unit={unit ?? undefined}
          value={goal}
          onChange={(typed) => typed !== undefined && onChange(typed)}
        />
      )}
    </>
  );
}
