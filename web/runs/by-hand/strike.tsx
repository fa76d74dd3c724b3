import type { VNode } from "preact";
import type { Cut } from "../../../analysis/cut/model/cut.ts";
import { fixed } from "../../../analysis/quantities/numbers.ts";
import type { RunChange } from "../../../server/runs/edit-run.ts";
import { Button } from "../../components/button.tsx";
import { Editable } from "../../components/editable.tsx";
import { setInAddress } from "../view-address.ts";

type Edit = (change: RunChange) => Promise<void>;

/** The cuts after it get other numbers, so the page goes back to the first. */
const strike = (edit: Edit, { span }: Cut, isStruck: boolean): Promise<void> =>
  edit({ strike: { cut: span, isStruck } }).then(() => {
    for (const key of ["cut", "zoom"]) setInAddress(key, null);
  });

export function StrikeButton({ cut, edit }: { cut: Cut; edit: Edit }): VNode {
  return (
    <Editable>
      <Button kind="quiet" onClick={() => strike(edit, cut, true)}>
        Strike out this cut
      </Button>
    </Editable>
  );
}

export function StruckCuts({ struck, edit }: { struck: Cut[]; edit: Edit }): VNode {
  return (
    <>
      {struck.map((cut) => (
        <div key={cut.span[0]} class="row">
          <span class="badge info">{`Struck out: the load from ${fixed(cut.fromS, 1)} to ${fixed(cut.toS, 1)} s`}</span>
          <Editable>
            <Button kind="quiet" onClick={() => strike(edit, cut, false)}>
              Put it back
            </Button>
          </Editable>
        </div>
      ))}
    </>
  );
}
