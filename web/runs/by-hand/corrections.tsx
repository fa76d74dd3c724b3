import type { ComponentChildren, VNode } from "preact";
import type { Cut } from "../../../analysis/cut/model/cut.ts";
import { byHandNote } from "../../../analysis/cut/model/figures.ts";
import { READ_AS } from "../../../analysis/cut/model/reading.ts";
import { shownCut } from "../../../analysis/display/cut/shown-in.ts";
import { fixed } from "../../../analysis/quantities/numbers.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import { say } from "../../client/language.ts";
import { Button } from "../../components/button.tsx";
import { Symbols } from "../../components/symbols.tsx";
import type { RunProps } from "../use-run.ts";
import { setInAddress } from "../view-address.ts";

/** The cuts after it get other numbers, so the page goes back to the first. */
export async function strike(edit: RunProps["edit"], { span }: Cut, isStruck: boolean): Promise<void> {
  await edit({ strike: { cut: span, isStruck } });
  for (const key of ["cut", "zoom"]) setInAddress(key, null);
}

/** Says what was done by hand to the run and to the cut on show, each with the way to take it back. */
export function Corrections({ detail: { run, analysis, cutIndex }, edit }: RunProps): VNode {
  const undo = (text: Words, act: () => Promise<void>): VNode => (
    <Button key={say(text)} kind="quiet" edits onClick={act}>
      <Symbols text={text} />
    </Button>
  );
  const row = (text: Words | null, ...rest: ComponentChildren[]): VNode => (
    <div class="row">
      <span class="badge info">{text}</span>
      {rest}
    </div>
  );
  function ofCut(result: Cut): VNode {
    const { span: cut, isMoved, readings } = result;
    return row(
      byHandNote(shownCut(result, run.channels[0])),
      isMoved && <span class="soft">{msg`Stages moved by hand`}</span>,
      isMoved && undo(msg`Find the stages automatically`, () => edit({ stageCorrection: { cut, boundariesS: null } })),
      readings.map(({ as }) =>
        undo(msg`Undo ${READ_AS[as]}`, () => edit({ reading: { cut, as, zeroS: null, levelS: null } })),
      ),
    );
  }
  const shown = analysis.results.at(cutIndex);
  const inParts = undo(msg`Find its cuts automatically`, () => edit({ isWhole: false }));
  return (
    <>
      {shown?.byHand && ofCut(shown)}
      {analysis.struck.map((cut) =>
        row(
          msg`Struck out: the load from ${fixed(cut.fromS, 1)} to ${fixed(cut.toS, 1)} s`,
          undo(msg`Put it back`, () => strike(edit, cut, false)),
        ),
      )}
      {run.isWhole && row(msg`Taken whole, and measured from zero`, inParts)}
    </>
  );
}
