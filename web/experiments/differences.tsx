import type { VNode } from "preact";
import { counted, msg } from "../../analysis/wording/message.ts";
import type { PlanDifference } from "../../server/experiments/actual-conditions.ts";
import type { RowChangeRequest } from "../../server/experiments/change-rows.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { say } from "../client/language.ts";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { Symbols } from "../components/symbols.tsx";
import { changeExperiment, changeRows, editExperiment } from "./edit-experiment.ts";

/** Where the stored runs are not as planned, with a way to put right whichever is wrong. */
export function Differences({ sheet, differences }: { sheet: Sheet; differences: PlanDifference[] }): VNode | null {
  if (differences.length === 0) return null;
  const correctPlan = (condition: PlanDifference["condition"]): Promise<Sheet> =>
    changeExperiment(sheet, { conditions: { [condition]: sheet.common[condition] } });
  return (
    <Card title={msg`Runs that differ from the plan`}>
      {differences.map(({ condition, rows, planned, text, cutAt }) => (
        <div key={say(text)} class="row">
          <span>
            <Symbols text={text} />
          </span>
          {cutAt && (
            <Button
              edits
              onClick={() => changeRows(sheet, levelChanges(rows, cutAt))}
            >{msg`Fit the level that was cut`}</Button>
          )}
          <Button edits onClick={() => editExperiment(sheet, "POST", "/correct-runs", { condition, rows })}>
            {msg`Correct ${counted(rows.length, "run")} to ${planned}`}
          </Button>
          {condition in sheet.common && condition in sheet.conditions && (
            <Button edits onClick={() => correctPlan(condition)}>{msg`Correct the plan`}</Button>
          )}
        </div>
      ))}
    </Card>
  );
}

const levelChanges = (rows: number[], { factor, levels }: NonNullable<PlanDifference["cutAt"]>): RowChangeRequest[] =>
  rows.map((row, index) => ({ row, levels: { [factor]: levels[index] } }));
