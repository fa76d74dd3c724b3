import type { VNode } from "preact";
import { variableOf } from "../../analysis/experiment/model/variables.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { NumberField, SelectField } from "../components/fields.tsx";
import { useChoices } from "./use-choices.ts";

/** Nothing, where no factor is a category. */
export function ReferenceChoice({ sheet }: { sheet: Sheet }): VNode | null {
  const [{ reference, runIn, categories }, change] = useChoices(sheet, "model");
  const levels = sheet.factors.flatMap((factor) => {
    const own = [...new Set(sheet.rows.map((row) => row.levels[factor.name]))];
    const isCategory = categories.includes(factor.name) || own.some((level) => typeof level === "string");
    return isCategory ? own.map((level) => ({ factor, level: String(level) })) : [];
  });
  const options = levels.map(({ factor, level }) =>
    levels.some((other) => other.level === level && other.factor !== factor)
      ? { value: `${factor.name}=${level}`, label: `${variableOf(factor).label}: ${level}` }
      : { value: level, label: level },
  );
  if (reference !== null && !options.some(({ value }) => value === reference))
    options.push({ value: reference, label: reference });
  if (options.length === 0 && runIn === 0) return null;
  return (
    <div class="row bottom">
      <SelectField<string | null>
        label="Compare against"
        value={reference}
        options={[{ value: null, label: "No reference" }, ...options]}
        onChange={(chosen) => change({ reference: chosen })}
      />
      {(reference !== null || runIn > 0) && (
        <NumberField label="Run-in cuts a block" value={runIn} onChange={(typed = 0) => change({ runIn: typed })} />
      )}
    </div>
  );
}
