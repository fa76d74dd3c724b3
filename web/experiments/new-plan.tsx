import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { cutSectionOf } from "../../analysis/die/groove.ts";
import type { Material } from "../../analysis/die/materials.ts";
import { type Section, warningBlocks } from "../../analysis/display/blocks.ts";
import { planSections } from "../../analysis/display/experiment/plan-sections.ts";
import { conditionsOfLevels, measureOfResponse } from "../../analysis/experiment/at-the-bench.ts";
import { makePlan, planTable } from "../../analysis/experiment/plan.ts";
import { variableOf } from "../../analysis/experiment/variables.ts";
import { changedConditions } from "../../analysis/quantities/conditions.ts";
import { readHeading } from "../../analysis/quantities/headings.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { MEASURED, MEASURES } from "../../analysis/quantities/quantity.ts";
import { superscript } from "../../analysis/quantities/wording.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { api } from "../client/api.ts";
import { viewOnly } from "../client/live.ts";
import { navigate } from "../client/router.ts";
import { useMaterials } from "../client/use-materials.ts";
import { Banner } from "../components/banner.tsx";
import { Sections } from "../components/blocks.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { ConditionsForm } from "../components/conditions-form.tsx";
import { NumberField, SelectField, TextField } from "../components/fields.tsx";
import { conditionOfDraft, FactorFields } from "./factor-fields.tsx";
import { overloadWarning } from "./overload.ts";
import { dieDraft, type PlanDraft, requestOf } from "./plan-draft.ts";

const RESPONSES = [
  ...MEASURES.map((measure) => ({ value: MEASURED[measure].heading, label: MEASURED[measure].label })),
  { value: "", label: "Something else, typed" },
];

function previewOf(draft: PlanDraft, materials?: Material[]): Section[] | InputError {
  try {
    const plan = makePlan(requestOf(draft).plan);
    planTable(plan, draft.response);
    const [summary, runs] = planSections(plan, draft.scatter && Math.abs(draft.scatter));
    const factors = draft.factors.map((factor) => ({
      ...readHeading(factor.name.trim()),
      condition: conditionOfDraft(factor),
    }));
    const cuts = plan.runs.map(({ levels }) => ({ ...draft.conditions, ...conditionsOfLevels(factors, levels) }));
    const overload = overloadWarning(cuts, materials);
    return [{ ...summary, blocks: [...summary.blocks, ...warningBlocks(overload ? [overload] : [])] }, runs];
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** A fraction keeps at least one corner for the mean and one for each factor. */
function fractionsOf(factors: number): { value: number; label: string }[] {
  return Array.from({ length: factors - Math.ceil(Math.log2(factors + 1)) + 1 }, (_, value) => ({
    value,
    label: `${value === 0 ? "Full" : `1/${2 ** value}`}, 2${superscript(factors)}${value === 0 ? "" : `⁻${superscript(value)}`}`,
  }));
}

export function NewPlan(): VNode {
  const [draft, setDraft] = useState(dieDraft);
  const [ownResponse, setOwnResponse] = useState(false);
  const change = (part: Partial<PlanDraft>): void => setDraft((before) => ({ ...before, ...part }));
  const materials = useMaterials().value?.items;
  const preview = useMemo(() => previewOf(draft, materials), [draft, materials]);
  const refusal = preview instanceof InputError ? preview : null;
  const errorAt = (field: string): string | undefined =>
    refusal?.details.field === field ? refusal.message.replace(`${field}: `, "") : undefined;
  const number = (key: "replicates" | "centreRuns" | "blocks" | "seed" | "scatter") => ({
    live: true,
    value: draft[key],
    error: errorAt(key),
    onChange: (value: number | undefined) => change({ [key]: value }),
  });
  const response = { name: draft.response, unit: null };

  async function create(): Promise<void> {
    const { id } = await api<Sheet>("POST", "/experiments", requestOf(draft));
    navigate(`/experiments/${id}`);
  }

  return (
    <>
      <div class="page-head">
        <h1>New plan</h1>
        <Button kind="primary" disabled={refusal !== null || viewOnly.value} onClick={create}>
          Create the experiment
        </Button>
      </div>
      <div class="columns">
        <div class="stack">
          <Card title="Response and factors">
            <div class="fields halves">
              <TextField
                label="Name"
                live
                value={draft.name}
                error={errorAt("name")}
                onChange={(name) => change({ name })}
              />
              <SelectField
                label="Response"
                options={RESPONSES}
                value={ownResponse ? "" : draft.response}
                onChange={(name) => {
                  setOwnResponse(name === "");
                  change({ response: name });
                }}
              />
              {ownResponse && (
                <TextField
                  label="What is measured"
                  placeholder="Ra, µm"
                  live
                  wide
                  value={draft.response}
                  error={errorAt("response")}
                  hint={
                    measureOfResponse(response)
                      ? undefined
                      : "A cut does not give this, so you will type or paste each value."
                  }
                  onChange={(name) => change({ response: name })}
                />
              )}
            </div>
            <FactorFields
              factors={draft.factors}
              errorAt={errorAt}
              onChange={(factors) =>
                change({ factors, fraction: Math.min(draft.fraction, fractionsOf(factors.length).length - 1) })
              }
            />
          </Card>
          <Card title="Runs and order">
            <div class="fields">
              <SelectField
                label="Corners"
                options={fractionsOf(draft.factors.length)}
                value={draft.fraction}
                error={errorAt("fraction")}
                onChange={(fraction) => change({ fraction })}
              />
              <NumberField label="Replicates" placeholder="1" hint="Runs at each corner" {...number("replicates")} />
              <NumberField label="Centre runs" placeholder="0" hint="They test curvature" {...number("centreRuns")} />
              <NumberField label="Blocks" placeholder="1" hint="Days or batches" {...number("blocks")} />
              <NumberField label="Seed" placeholder="1" hint="Of the random order" {...number("seed")} />
              <NumberField
                label="Expected scatter"
                unit={variableOf(response).unit ?? undefined}
                hint="Standard deviation"
                {...number("scatter")}
              />
            </div>
          </Card>
          <Card title="Conditions of every run">
            <ConditionsForm
              conditions={draft.conditions}
              varied={draft.factors.map(conditionOfDraft)}
              onChange={(part) => {
                const conditions = changedConditions(draft.conditions, part);
                cutSectionOf(conditions);
                change({ conditions });
              }}
            />
          </Card>
        </div>
        <div class="stack">
          {preview instanceof InputError ? (
            <Card title="Plan">
              <Banner>{`The plan appears here once the marked field is right. ${errorAt(preview.details.field ?? "") ?? preview.message}`}</Banner>
            </Card>
          ) : (
            <Sections sections={preview} />
          )}
        </div>
      </div>
    </>
  );
}
