import type { VNode } from "preact";
import { counted } from "../../analysis/quantities/numbers.ts";
import type { Difference } from "../../server/experiments/actual-conditions.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { Editable } from "../components/editable.tsx";
import { Symbols } from "../components/symbols.tsx";
import { changeRows, editExperiment } from "./edit-experiment.ts";

/** Where the stored runs are not as planned, with a way to put right whichever is wrong. */
export function Differences({ sheet, of }: { sheet: Sheet; of?: "factors" | "conditions" }): VNode | null {
  const isFactor = ({ condition }: Difference): boolean =>
    sheet.factors.some((factor) => factor.condition === condition);
  // Blanks that were measured one by one are meant to differ, so only the Plan tab offers to correct them.
  const isMeasured = ({ condition }: Difference): boolean =>
    condition === "blankMm" && sheet.varying.includes(condition);
  const shown = sheet.differences.filter((difference) =>
    of ? isFactor(difference) === (of === "factors") : !isMeasured(difference),
  );
  if (shown.length === 0) return null;
  return (
    <Editable>
      <Card title="Runs that differ from the plan">
        {shown.map((difference) => (
          <DifferenceRow key={difference.text} sheet={sheet} difference={difference} />
        ))}
        <p class="soft">A corrected run keeps its old value in its history.</p>
      </Card>
    </Editable>
  );
}

function DifferenceRow({ sheet, difference }: { sheet: Sheet; difference: Difference }): VNode {
  const { condition, rows, planned, text, cutAt } = difference;
  const common = sheet.common[condition];
  return (
    <div class="row">
      <span>
        <Symbols text={text} />
      </span>
      {cutAt && (
        <Button
          onClick={() =>
            changeRows(
              sheet,
              rows.map((row, index) => ({ row, levels: { [cutAt.factor]: cutAt.levels[index] } })),
            )
          }
        >
          Fit the level that was cut
        </Button>
      )}
      <Button onClick={() => editExperiment(sheet, "POST", "/correct-runs", { condition, rows })}>
        Correct {counted(rows.length, "run")} to {planned}
      </Button>
      {common !== undefined && condition in sheet.conditions && (
        <Button onClick={() => editExperiment(sheet, "PATCH", "", { conditions: { [condition]: common } })}>
          Correct the plan
        </Button>
      )}
    </div>
  );
}
