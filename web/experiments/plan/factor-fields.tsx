import type { VNode } from "preact";
import { centreOf, levelsOf } from "../../../analysis/experiment/plan/plan-factor.ts";
import { MOST_FACTORS } from "../../../analysis/experiment/plan/plan-options.ts";
import type { Conditions } from "../../../analysis/quantities/quantity.ts";
import { quantityWords } from "../../../analysis/quantities/quantity.ts";
import { Button } from "../../components/button.tsx";
import { Checkbox, TextField } from "../../components/fields.tsx";
import { LinkField } from "../factor-link.tsx";
import { conditionNamed, EMPTY_FACTOR, type FactorDraft, readable } from "./plan-draft.ts";

export const BENCH_NAMES = [
  "lands",
  "chamfer_deg",
  "rake_deg",
  "rpm",
  "fluid",
  "material",
  "thread",
  "hardness_HB",
  "blank_mm",
  "feed, mm/rev",
  "depth, mm",
];

interface FactorFieldsProps {
  factors: FactorDraft[];
  conditions: Conditions;
  /** False if the rows are only typed, so that no factor need set a condition. */
  takesCuts: boolean;
  onChange: (factors: FactorDraft[]) => void;
  errorAt: (field: string) => string | undefined;
}

export function FactorFields({ factors, conditions, takesCuts, onChange, errorAt }: FactorFieldsProps): VNode {
  const isListed = factors.every(({ levels }) => levels !== undefined);
  return (
    <>
      {factors.map((draft, index) => {
        const change = (part: Partial<FactorDraft>): void => onChange(factors.with(index, { ...draft, ...part }));
        // A centre that was chosen for other levels, or a link for another name, must not stay.
        const stale = { name: { link: undefined }, low: { centre: "" }, high: { centre: "" }, centre: {}, levels: {} };
        const field = (key: keyof typeof stale) => ({
          live: true,
          value: draft[key] ?? "",
          error: errorAt(`factors.${index}.${key}`),
          onChange: (text: string) => change({ ...stale[key], [key]: text }),
        });
        const factor = readable({ ...draft, centre: "" });
        const named = conditionNamed(draft, conditions);
        const hasList = draft.levels !== undefined;
        return (
          <fieldset key={`${factors.length} ${index}`} class="factor-fields" aria-label={`Factor ${index + 1}`}>
            <TextField
              label={`Factor ${index + 1}`}
              placeholder="name, unit"
              suggestions={BENCH_NAMES}
              hint={named ? `Sets the bench's “${quantityWords(named).label}”` : undefined}
              {...field("name")}
            />
            {hasList ? (
              <div class="levels">
                <TextField label="Levels" placeholder="10, 20, 30 or dry, oil, emulsion" {...field("levels")} />
                {!named && factor?.levels?.every((level) => typeof level === "number") && (
                  <Checkbox
                    label={CATEGORY}
                    value={draft.category ?? false}
                    onChange={(category) => change({ category })}
                  />
                )}
              </div>
            ) : (
              <>
                <TextField label="Low" {...field("low")} />
                <TextField label="High" {...field("high")} />
                <TextField
                  label="Centre"
                  placeholder={factor ? String(centreOf(factor) ?? "none") : ""}
                  {...field("centre")}
                />
              </>
            )}
            <Button kind="quiet" onClick={() => change(hasList ? withoutList(draft) : withList(draft))}>
              {hasList ? "Low, high" : "More levels"}
            </Button>
            <Button
              kind="quiet"
              label={`Remove factor ${index + 1}`}
              disabled={factors.length <= 1}
              onClick={() => onChange(factors.toSpliced(index, 1))}
            >
              ✕
            </Button>
            {takesCuts && factor && !named && (
              <div class="factor-link">
                <LinkField
                  name={factor.name}
                  link={draft.link}
                  conditions={conditions}
                  onChange={(link) => change({ link })}
                />
              </div>
            )}
          </fieldset>
        );
      })}
      <div class="row">
        <Button
          disabled={factors.length >= MOST_FACTORS}
          onClick={() => onChange([...factors, { ...EMPTY_FACTOR, levels: isListed ? "" : undefined }])}
        >
          Add a factor
        </Button>
        <span class="soft">Levels may be words, such as dry and oil.</span>
      </div>
    </>
  );
}

export const CATEGORY = "A category: its numbers are only labels";

function withList(draft: FactorDraft): Partial<FactorDraft> {
  const factor = readable(draft);
  const levels = factor ? [factor.low, centreOf(factor), factor.high] : [];
  return { levels: levels.filter((level) => level !== undefined).join(", ") };
}

function withoutList(draft: FactorDraft): Partial<FactorDraft> {
  const factor = readable(draft);
  const levels = factor ? levelsOf(factor) : [];
  return {
    levels: undefined,
    category: undefined,
    low: `${levels.at(0) ?? ""}`,
    high: `${levels.at(-1) ?? ""}`,
    centre: "",
  };
}
