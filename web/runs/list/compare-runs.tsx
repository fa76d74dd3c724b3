import type { VNode } from "preact";
import { quantity } from "../../../analysis/quantities/quantity.ts";
import { COMPARED, levelsOfRuns, type Trait, traitsOfRuns } from "../../../analysis/tool/differ-by.ts";
import { counted, listed, msg, type Words } from "../../../analysis/wording/message.ts";
import type { Sheet } from "../../../server/experiments/read-sheet.ts";
import { api } from "../../client/api.ts";
import { navigate } from "../../client/router.ts";
import { Button } from "../../components/button.tsx";
import { Dialog } from "../../components/dialog.tsx";
import type { ListedCut } from "./listed-cuts.ts";

/** Asks what the ticked cuts differ by, and opens the answer. */
export function CompareRuns({ items, onClose }: { items: ListedCut[]; onClose: () => void }): VNode {
  const cuts = items.flatMap(({ run, result }) => (result ? { run, span: result.span } : []));
  const runs = cuts.map(({ run }) => run);
  const traits = runs.length > 1 ? traitsOfRuns(runs) : [];
  const conditions = traits.filter((trait) => trait !== "name");
  const choices = traits.map((trait) => [trait]);
  // Dies that were tried in several materials are best compared in each; a measured blank, say, is seldom meant as a factor.
  const isCrossed = conditions.every((trait) => COMPARED.includes(trait));
  if (conditions.length > 1) choices.splice(isCrossed ? 0 : choices.length, 0, conditions);
  const labelOf = (trait: Trait): Words => (trait === "name" ? msg`Name` : quantity(trait).label);
  const levelNames = (trait: Trait): Words[] =>
    [...new Set(levelsOfRuns(runs, trait))].map((level = "–") => msg`${level}`);

  async function compare(by: Trait[]): Promise<void> {
    const body = { by, cuts: cuts.map(({ run, span }) => ({ run: run.id, span })) };
    navigate(`/experiments/${(await api<Sheet>("POST", "/experiments/from-runs", body)).id}/fit`);
  }

  return (
    <Dialog title={msg`What do these cuts differ by?`} onClose={onClose}>
      {choices.map((by) => (
        <div key={by.join()} class="row">
          <Button kind={by === choices[0] ? "primary" : undefined} onClick={() => compare(by)}>
            {listed(by.map(labelOf))}
          </Button>
          {by.length === 1 && <span class="soft">{listed(levelNames(by[0]), 8)}</span>}
        </div>
      ))}
      {choices.length === 0 && (
        <p>{msg`No condition that all of them state differs. Give each its tool, fluid or material with Change conditions.`}</p>
      )}
      {cuts.length < items.length && (
        <p class="soft">{msg`Left out, since they have no cut: ${counted(items.length - cuts.length, "run")}.`}</p>
      )}
    </Dialog>
  );
}
