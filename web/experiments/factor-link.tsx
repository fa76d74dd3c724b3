import type { VNode } from "preact";
import { conditionIdsFor } from "../../analysis/cut/operations/operations.ts";
import { type ConditionId, type Conditions, quantity } from "../../analysis/quantities/quantity.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { Banner } from "../components/banner.tsx";
import { type Bound, Editable, SelectField } from "../components/fields.tsx";
import { editExperiment } from "./edit-experiment.ts";

/** The link is null if the factor is meant to set none, and undefined while that is undecided. */
interface LinkFieldProps extends Bound<ConditionId | null | undefined> {
  /** The factor's. */
  name: string;
  conditions: Conditions;
}

/** Which of the cut's conditions a factor sets. */
export function LinkField({ name, conditions, value: link, onChange }: LinkFieldProps): VNode {
  const ids = conditionIdsFor(conditions).filter((id) => id !== "notes" && id !== "operation");
  return (
    <SelectField
      wide
      label={msg`What “${name}” sets on the bench`}
      value={link}
      options={[
        { value: null, label: msg`Nothing: I set it myself for each cut` },
        ...[...new Set([...ids, ...(link ? [link] : [])])].map((id) => ({ value: id, label: quantity(id).label })),
      ]}
      unlisted={msg`Not linked`}
      onChange={onChange}
    />
  );
}

export function StoredLink({ sheet, factor }: { sheet: Sheet; factor: Sheet["factors"][number] }): VNode {
  return (
    <LinkField
      name={factor.name}
      value={factor.condition ?? (factor.byHand ? null : undefined)}
      conditions={sheet.conditions}
      onChange={(condition) => editExperiment(sheet, "PATCH", "/factors", { factor: factor.name, condition })}
    />
  );
}

export function UnlinkedFactors({ sheet }: { sheet: Sheet }): VNode {
  const warnings = sheet.warnings.filter(({ code }) => code === "factor-unlinked");
  const factors = sheet.factors.filter(({ condition, byHand }) => !condition && !byHand);
  return (
    <Editable>
      {warnings.map(({ text }, index) => (
        <Banner key={factors[index].name}>
          <div class="stack">
            <span>{text}</span>
            <StoredLink sheet={sheet} factor={factors[index]} />
          </div>
        </Banner>
      ))}
    </Editable>
  );
}
