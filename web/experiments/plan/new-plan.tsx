import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { relevantConditions } from "../../../analysis/cut/operations/operations.ts";
import type { Material } from "../../../analysis/die/materials.ts";
import { type Section, warningBlocks } from "../../../analysis/display/blocks.ts";
import { planSections } from "../../../analysis/display/experiment/plan-sections.ts";
import { variableOf } from "../../../analysis/experiment/model/variables.ts";
import { conditionsOfLevels, measureOfResponse } from "../../../analysis/experiment/plan/at-the-bench.ts";
import type { Plan } from "../../../analysis/experiment/plan/plan.ts";
import { makePlan, planTable } from "../../../analysis/experiment/plan/plan.ts";
import { changedConditions } from "../../../analysis/quantities/conditions.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import type { Sheet } from "../../../server/experiments/read-sheet.ts";
import { api } from "../../client/api.ts";
import { keptDraft } from "../../client/kept.ts";
import { viewOnly } from "../../client/live.ts";
import { navigate } from "../../client/router.ts";
import { whenSaved } from "../../client/saving.ts";
import { useMaterials } from "../../client/use-materials.ts";
import { Banner } from "../../components/banner.tsx";
import { Sections } from "../../components/blocks.tsx";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { ConditionsForm } from "../../components/conditions-form.tsx";
import { NumberField, SelectField, TextField } from "../../components/fields.tsx";
import { DesignFields, isTwoLevel } from "./design-fields.tsx";
import { FactorFields } from "./factor-fields.tsx";
import { overloadWarning } from "./overload.ts";
import {
  categoryLevels,
  conditionOfDraft,
  dieDraft,
  type PlanDraft,
  requestOf,
  withExample,
  withinFactors,
} from "./plan-draft.ts";
import { responseOptions } from "./response-options.ts";

function previewOf(draft: PlanDraft, materials?: Material[]): { plan: Plan; sections: Section[] } | InputError {
  try {
    const plan = makePlan(requestOf(draft).plan);
    planTable(plan, draft.response);
    const [summary, runs] = planSections(plan, draft.scatter && Math.abs(draft.scatter));
    const factors = draft.factors.map((factor) => ({
      ...readHeading(factor.name.trim()),
      condition: conditionOfDraft(factor, draft.conditions),
    }));
    const cuts = plan.runs.map(({ levels }) => ({ ...draft.conditions, ...conditionsOfLevels(factors, levels) }));
    const overload = overloadWarning(cuts.map(relevantConditions), materials);
    const blocks = [...summary.blocks, ...warningBlocks(overload ? [overload] : [])];
    return { plan, sections: [{ ...summary, blocks }, runs] };
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

const kept = keptDraft("plan", (stored): PlanDraft => ({ ...dieDraft(), ...stored }));

function change(part: Partial<PlanDraft>): void {
  const [before, after] = [kept.value, { ...kept.value, ...part }];
  // Centre runs and fractions that suited one kind of plan do not suit another.
  const isOtherKind = after.design !== before.design || isTwoLevel(after) !== isTwoLevel(before);
  kept.value = isOtherKind ? { ...after, centreRuns: undefined, fraction: part.fraction ?? 0 } : after;
}

export function NewPlan(): VNode {
  const draft = withExample(withinFactors(kept.value));
  const [ownResponse, setOwnResponse] = useState(
    !responseOptions(draft.conditions).some(({ value }) => value && value === draft.response),
  );
  const materials = useMaterials().value?.items;
  const preview = useMemo(() => previewOf(draft, materials), [draft, materials]);
  const refusal = preview instanceof InputError ? preview : null;
  const errorAt = (field: string): string | undefined =>
    refusal?.details.field === field ? refusal.message.replace(`${field}: `, "") : undefined;
  const number = (key: "replicates" | "centreRuns" | "blocks" | "seed" | "scatter" | "runIn") => ({
    live: true,
    value: draft[key],
    error: errorAt(key),
    onChange: (value: number | undefined) => change({ [key]: value }),
  });
  const varied = draft.factors.flatMap((factor) => conditionOfDraft(factor, draft.conditions) ?? []);
  const response = { name: draft.response, unit: null };
  const references = categoryLevels(draft);
  const planned = preview instanceof InputError ? undefined : preview.plan.options;

  async function create(): Promise<void> {
    await whenSaved();
    const { id } = await api<Sheet>("POST", "/experiments", requestOf(draft));
    navigate(`/experiments/${id}`);
    kept.value = dieDraft();
  }

  return (
    <>
      <div class="page-head">
        <h1>New plan</h1>
        <div class="row">
          <Button
            onClick={() => {
              kept.value = dieDraft();
              setOwnResponse(false);
            }}
          >
            Start over
          </Button>
          <Button kind="primary" disabled={refusal !== null || viewOnly.value} onClick={create}>
            Create the experiment
          </Button>
        </div>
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
                options={responseOptions(draft.conditions)}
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
              conditions={draft.conditions}
              takesCuts={!ownResponse || measureOfResponse(response) !== null}
              onChange={(factors) => change({ factors, ...(factors.length < draft.factors.length && { fraction: 0 }) })}
            />
          </Card>
          <Card title="Runs and order">
            {references.length > 0 && (
              <SelectField
                label="Reference"
                options={["", ...references].map((value) => ({ value, label: value || "None" }))}
                value={draft.reference ?? ""}
                hint="The other levels are held against it, in blocks"
                onChange={(reference) => change({ reference })}
              />
            )}
            {!draft.reference && <DesignFields draft={draft} errorAt={errorAt} onChange={change} />}
            <div class="fields">
              <NumberField
                label="Replicates"
                placeholder={`${planned?.replicates ?? ""}`}
                hint={draft.reference ? "In each block" : "Runs at each point"}
                {...number("replicates")}
              />
              {draft.reference ? (
                <NumberField
                  label="Run-in cuts"
                  placeholder="0"
                  hint="They start a block, and do not count"
                  {...number("runIn")}
                />
              ) : (
                <NumberField
                  label="Centre runs"
                  placeholder={`${planned?.centreRuns ?? ""}`}
                  hint="They test curvature"
                  {...number("centreRuns")}
                />
              )}
              <NumberField
                label="Blocks"
                placeholder={`${planned?.blocks ?? ""}`}
                hint={draft.reference ? "Of each level" : "Days or batches"}
                {...number("blocks")}
              />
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
              conditions={changedConditions(draft.conditions, Object.fromEntries(varied.map((id) => [id, null])))}
              varied={varied}
              onChange={(part) => {
                const conditions = changedConditions(draft.conditions, part);

                const options = responseOptions(conditions);
                const isOffered = ownResponse || options.some(({ value }) => value === draft.response);
                change({ typed: { ...draft.typed, ...part }, response: isOffered ? draft.response : options[0].value });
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
            <Sections sections={preview.sections} />
          )}
        </div>
      </div>
    </>
  );
}
