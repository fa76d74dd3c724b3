import type { VNode } from "preact";
import { conditionOfFactor } from "../../analysis/experiment/at-the-bench.ts";
import { centreOf } from "../../analysis/experiment/plan.ts";
import type { PlanFactor } from "../../analysis/experiment/plan-options.ts";
import { readHeading } from "../../analysis/quantities/headings.ts";
import type { ConditionId } from "../../analysis/quantities/quantity.ts";
import { quantityWords } from "../../analysis/quantities/quantity.ts";
import { Button } from "../components/button.tsx";
import { TextField } from "../components/fields.tsx";
import { EMPTY_FACTOR, type FactorDraft, factorOf } from "./plan-draft.ts";

const BENCH_NAMES = [
  "lands",
  "chamfer_deg",
  "rake_deg",
  "rpm",
  "fluid",
  "material",
  "thread",
  "hardness_HB",
  "blank_mm",
];
const FACTOR_COUNTS = { least: 2, most: 7 };

function readable(draft: FactorDraft): PlanFactor | null {
  try {
    return factorOf(draft, 0);
  } catch {
    return null;
  }
}

export function conditionOfDraft(draft: FactorDraft): ConditionId | null {
  const factor = readable(draft);
  return factor && conditionOfFactor(readHeading(factor.name), [factor.low, factor.high]);
}

interface FactorFieldsProps {
  factors: FactorDraft[];
  onChange: (factors: FactorDraft[]) => void;
  errorAt: (field: string) => string | undefined;
}

export function FactorFields({ factors, onChange, errorAt }: FactorFieldsProps): VNode {
  return (
    <>
      {factors.map((draft, index) => {
        const field = (key: keyof FactorDraft) => ({
          live: true,
          value: draft[key],
          error: errorAt(`factors.${index}.${key}`),
          onChange: (text: string) => onChange(factors.with(index, { ...draft, [key]: text })),
        });
        const factor = readable({ ...draft, centre: "" });
        const condition = conditionOfDraft(draft);
        return (
          <fieldset key={`${factors.length} ${index}`} class="factor-fields" aria-label={`Factor ${index + 1}`}>
            <TextField
              label={`Factor ${index + 1}`}
              placeholder="name, unit"
              suggestions={BENCH_NAMES}
              hint={condition ? `Sets the bench's “${quantityWords(condition).label}”` : undefined}
              {...field("name")}
            />
            <TextField label="Low" {...field("low")} />
            <TextField label="High" {...field("high")} />
            <TextField
              label="Centre"
              placeholder={factor ? String(centreOf(factor) ?? "none") : ""}
              {...field("centre")}
            />
            <Button
              kind="quiet"
              label={`Remove factor ${index + 1}`}
              disabled={factors.length <= FACTOR_COUNTS.least}
              onClick={() => onChange(factors.toSpliced(index, 1))}
            >
              ✕
            </Button>
          </fieldset>
        );
      })}
      <div class="row">
        <Button disabled={factors.length >= FACTOR_COUNTS.most} onClick={() => onChange([...factors, EMPTY_FACTOR])}>
          Add a factor
        </Button>
        <span class="soft">Levels may be two words, such as dry and oil.</span>
      </div>
    </>
  );
}
