import type { VNode } from "preact";
import { byHandNote } from "../../../analysis/cut/model/figures.ts";
import { READ_AS } from "../../../analysis/cut/model/reading.ts";
import { shownCut } from "../../../analysis/display/cut/shown-in.ts";
import type { RunChange } from "../../../server/runs/edit-run.ts";
import type { RunDetail } from "../../../server/runs/run-detail.ts";
import { Button } from "../../components/button.tsx";
import { Editable } from "../../components/editable.tsx";
import { Symbols } from "../../components/symbols.tsx";

/** Says that the cut on show was read by hand, and takes each reading back. */
export function HandNotes({
  detail,
  edit,
}: {
  detail: RunDetail;
  edit: (change: RunChange) => Promise<void>;
}): VNode | null {
  const result = detail.analysis.results.at(detail.cutIndex);
  if (!result?.byHand) return null;
  const { span: cut, isMoved } = result;
  return (
    <div class="row">
      <span class="badge info">{byHandNote(shownCut(result, detail.run.channels[0]))}</span>
      {isMoved && <span class="soft">Stages moved by hand</span>}
      <Editable>
        {isMoved && (
          <Button kind="quiet" onClick={() => edit({ stageCorrection: { cut, boundariesS: null } })}>
            Find the stages automatically
          </Button>
        )}
        {result.readings.map(({ as }) => (
          <Button key={as} kind="quiet" onClick={() => edit({ reading: { cut, as, zeroS: null, levelS: null } })}>
            <Symbols text={`Undo ${READ_AS[as]}`} />
          </Button>
        ))}
      </Editable>
    </div>
  );
}
