import type { VNode } from "preact";
import type { PlanOptions } from "../../analysis/experiment/plan/plan-options.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { navigate } from "../client/router.ts";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { showToast } from "../components/toasts.tsx";
import { editExperiment } from "./edit-experiment.ts";

export function canTakeStarPoints({ rows, factors }: Sheet): boolean {
  if (rows.some(({ kind }) => kind === "factorial" || kind === "edge")) return false;
  const numeric = factors.filter(({ name }) => rows.every(({ levels }) => typeof levels[name] === "number"));
  const isTwoLevel = ({ name }: { name: string }): boolean => new Set(rows.map(({ levels }) => levels[name])).size <= 3;
  return numeric.length >= 2 && numeric.every(isTwoLevel) && !rows.some(({ kind }) => kind === "star");
}

export function StarPoints({ sheet, curved }: { sheet: Sheet; curved?: boolean }): VNode {
  async function add(star: PlanOptions["star"]): Promise<void> {
    const { id, rows } = await editExperiment(sheet, "POST", "/star-points", { star });
    navigate(`/experiments/${id}`);
    showToast({ text: `Added rows ${sheet.rows.length + 1} to ${rows.length}. Exclude any that you cannot cut.` });
  }
  return (
    <Card title={curved ? "The response is curved" : "Star points"}>
      <p class="paragraph">
        Centre runs tell whether the response is curved, but not along which factor. Star points move one factor at a
        time from the centre, and the fit then gets squared terms. On the faces they stay within the tested levels;
        rotatable ones reach beyond them, and predict equally well in all directions.
      </p>
      <div class="row">
        <Button kind={curved ? "primary" : undefined} onClick={() => add("face")}>
          Add star points on the faces
        </Button>
        <Button onClick={() => add("rotatable")}>Add rotatable star points</Button>
      </div>
    </Card>
  );
}
