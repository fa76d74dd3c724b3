import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { tableBlocks } from "../../../analysis/display/blocks.ts";
import { planSections } from "../../../analysis/display/experiment/plan-sections.ts";
import { makePlan } from "../../../analysis/experiment/plan/plan.ts";
import { localTime, msg } from "../../../analysis/wording/message.ts";
import type { Sheet } from "../../../server/experiments/read-sheet.ts";
import { Blocks } from "../../components/blocks.tsx";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { ConditionsForm } from "../../components/conditions-form.tsx";
import { Editable, TextField } from "../../components/fields.tsx";
import { Differences } from "../differences.tsx";
import { changeExperiment, deleteExperiment, openNew } from "../edit-experiment.ts";
import { AddRowsCard, StarPoints } from "./add-rows-card.tsx";
import { FactorsCard } from "./factors-card.tsx";
import { ResponsesCard } from "./responses-card.tsx";

export function PlanTab({ sheet }: { sheet: Sheet }): VNode {
  const { id, name, origin, published, conditions, factors, history, rows } = sheet;
  const plan = useMemo(() => sheet.plan && makePlan(sheet.plan), [sheet.plan]);
  const changes = history.map(({ at, change }) => [localTime(at), change]);
  const openCopy = (values: boolean): Promise<void> => openNew(`/${id}/copy`, { values });
  return (
    <div class="columns">
      <Editable>
        <div class="stack">
          <Card title={msg`Experiment`}>
            <TextField label={msg`Name`} value={name} onChange={(text) => changeExperiment(sheet, { name: text })} />
            <div class="row">
              <Button onClick={() => openCopy(false)}>{msg`Repeat with empty rows`}</Button>
              <Button onClick={() => openCopy(true)}>{msg`Copy with its values`}</Button>
              {!published && <Button kind="danger" onClick={() => deleteExperiment(id, name)}>{msg`Delete`}</Button>}
            </div>
            <p class="soft">{msg`On the command line: ${<code>dietorque fit {id}</code>}`}</p>
          </Card>
          <FactorsCard sheet={sheet} />
          <Card title={msg`Conditions of every run`}>
            <ConditionsForm
              conditions={conditions}
              varied={factors.map(({ condition }) => condition)}
              onChange={(change) => changeExperiment(sheet, { conditions: change })}
            />
            <p class="soft">{msg`The bench takes these for the cuts to come. A stored run keeps its own until you correct it.`}</p>
          </Card>
        </div>
        <div class="stack">
          <Differences sheet={sheet} differences={sheet.differences} />
          <Card title={plan && rows.length > plan.runs.length ? msg`Plan, before rows were added` : msg`Plan`}>
            {plan && <Blocks blocks={planSections(plan)[0].blocks} />}
            {!plan && (
              <p>{origin ? msg`The rows come from ${origin}.` : msg`The rows no longer follow one standard plan.`}</p>
            )}
          </Card>
          <ResponsesCard sheet={sheet} />
          <AddRowsCard sheet={sheet} />
          <StarPoints sheet={sheet} />
          {history.length > 0 && (
            <Card title={msg`Changes`}>
              <Blocks blocks={tableBlocks("", [msg`When`, msg`Change @@ noun`], changes)} />
            </Card>
          )}
        </div>
      </Editable>
    </div>
  );
}
