import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { variableOf } from "../../../analysis/experiment/model/variables.ts";
import { MOST_FACTORS } from "../../../analysis/experiment/plan/plan-options.ts";
import { type ConditionsChange, changedConditions } from "../../../analysis/quantities/conditions.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { attempt } from "../../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import { useMaterials } from "../../client/api.ts";
import { whenSaved } from "../../client/saving.ts";
import { Banner } from "../../components/banner.tsx";
import { Sections } from "../../components/blocks.tsx";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { ConditionsForm } from "../../components/conditions-form.tsx";
import { boundTo, NumberField, SelectField, TextField } from "../../components/fields.tsx";
import { PageHead } from "../../components/page-head.tsx";
import { openNew } from "../edit-experiment.ts";
import { DesignFields, FactorFields } from "./factor-fields.tsx";
import { categoryLevels, changePlan, planDraft, planPreview, requestOf, startOver, variedBy } from "./plan-draft.ts";
import { ResponseFields, responseOptions } from "./responses-card.tsx";

type NumberKey = "replicates" | "centreRuns" | "blocks" | "seed" | "runIn" | "scatter";

export function NewPlan(): VNode {
  const draft = planDraft.value;
  const { factors, conditions, reference, response } = draft;
  const materials = useMaterials().value?.items;
  const { value: preview, refusal } = useMemo(() => attempt(() => planPreview(draft, materials)), [draft, materials]);
  const errorAt = (field?: string): Words | undefined =>
    refusal?.details.field === field ? (refusal?.details.atField ?? refusal?.text) : undefined;
  const bound = boundTo(draft, changePlan);
  const number = (key: NumberKey, label: Words, hint: Words): VNode => (
    <NumberField
      key={key}
      {...{ label, hint, live: true, error: errorAt(key), ...bound(key) }}
      placeholder={key === "scatter" ? "" : String(preview?.plan.options[key] ?? (preview ? 0 : ""))}
      unit={(key === "scatter" && variableOf(readHeading(response)).unit) || undefined}
    />
  );
  const varied = variedBy(factors, conditions);
  const references = categoryLevels(draft).map((value) => ({ value, label: value }));

  async function create(): Promise<void> {
    await whenSaved();
    await openNew("", requestOf(draft));
    startOver();
  }

  /** Another operation gives other figures. */
  function changeConditions(part: ConditionsChange): void {
    const [before, after] = [conditions, changedConditions(conditions, part)].map((each) =>
      responseOptions(each).map(({ value }) => value),
    );
    // One that was only the last operation's usual choice gives way to this one's.
    const isGone = response === before[0] || (before.includes(response) && !after.includes(response));
    changePlan({ typed: { ...draft.typed, ...part }, response: isGone ? after[0] : response });
  }

  return (
    <>
      <PageHead under={[msg`Experiments`, "/experiments"]} title={msg`New plan`}>
        <Button onClick={startOver}>{msg`Start over`}</Button>
        <Button kind="primary" edits disabled={!preview} onClick={create}>{msg`Create the experiment`}</Button>
      </PageHead>
      <div class="columns">
        <div class="stack">
          <Card title={msg`Response and factors`}>
            <div class="fields halves">
              <TextField label={msg`Name`} live error={errorAt("name")} {...bound("name")} />
              <ResponseFields
                label={msg`Response`}
                options={responseOptions(conditions)}
                error={errorAt("response")}
                {...bound("response")}
              />
            </div>
            <FactorFields draft={draft} errorAt={errorAt} />
            <div class="row">
              <Button
                disabled={factors.length >= MOST_FACTORS}
                onClick={() => changePlan({ factors: [...factors, { name: "", levels: "" }] })}
              >{msg`Add a factor`}</Button>
              <span class="soft">{msg`Levels that are words, such as fluids or tools, can be held against a reference.`}</span>
            </div>
          </Card>
          <Card title={msg`Runs and order`}>
            {references.length > 0 && (
              <SelectField
                label={msg`Reference`}
                options={[{ value: undefined, label: msg`None` }, ...references]}
                hint={msg`The other levels are held against it, in blocks`}
                {...bound("reference")}
              />
            )}
            {!reference && <DesignFields draft={draft} errorAt={errorAt} />}
            <div class="fields">
              {number("replicates", msg`Replicates`, reference ? msg`In each block` : msg`Runs at each point`)}
              {reference
                ? number("runIn", msg`Run-in cuts`, msg`They start a block, and do not count`)
                : number("centreRuns", msg`Centre runs`, msg`They test curvature`)}
              {number("blocks", msg`Blocks`, reference ? msg`Of each level` : msg`Days or batches`)}
              {number("seed", msg`Seed`, msg`Of the random order`)}
              {number("scatter", msg`Expected scatter`, msg`Standard deviation`)}
            </div>
          </Card>
          <Card title={msg`Conditions of every run`}>
            <ConditionsForm
              conditions={changedConditions(conditions, Object.fromEntries(varied.map((id) => [id, null])))}
              varied={varied}
              onChange={changeConditions}
            />
          </Card>
        </div>
        <div class="stack">
          {preview ? <Sections sections={preview.sections} /> : <Banner>{errorAt(refusal?.details.field)}</Banner>}
        </div>
      </div>
    </>
  );
}
