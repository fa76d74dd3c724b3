import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { msg } from "../../analysis/wording/message.ts";
import type { Paste } from "../../server/experiments/exchange/requests.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { FitView } from "../../server/experiments/results.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { Paragraph } from "../components/symbols.tsx";
import { Differences } from "./differences.tsx";
import { UnlinkedFactors } from "./factor-link.tsx";
import { PasteCard } from "./paste-card.tsx";
import { NextCut } from "./run-sheet-card.tsx";
import { SheetTable } from "./sheet-table.tsx";
import { activate, runSheet, useExperiments } from "./use-run-sheet.ts";

/** These are shown with their remedies. */
const OFFERED_BELOW = ["factor-unlinked", "plan-differs"];

export function SheetTab({ sheet }: { sheet: Sheet }): VNode {
  const [paste, setPaste] = useState<Paste | null>(null);
  const state = runSheet.value?.experiment === sheet.id ? runSheet.value : null;
  const firstOpen = sheet.rows.find(({ entry, exclusion }) => !entry && !exclusion)?.row;
  // Blanks that were measured one by one are meant to differ, so only the Plan tab offers to correct them.
  const differences = sheet.differences.filter(
    ({ condition }) => condition !== "blankMm" || !sheet.varying.includes(condition),
  );
  const actions = !sheet.published && (
    <>
      <Button
        edits
        onClick={() => setPaste({ text: "", row: firstOpen ?? 1, into: "value" })}
      >{msg`Paste values`}</Button>
      {firstOpen && !state && (
        <Button kind="primary" edits onClick={() => activate(sheet.id)}>{msg`Run at the bench`}</Button>
      )}
    </>
  );
  return (
    <div class="columns with-side sheet-tab">
      <div class="stack">
        <UnlinkedFactors sheet={sheet} />
        {sheet.warnings.map(({ code, text }) => !OFFERED_BELOW.includes(code) && <Banner>{text}</Banner>)}
        <Differences sheet={sheet} differences={differences} />
        {paste && <PasteCard key={paste} sheet={sheet} start={paste} onClose={() => setPaste(null)} />}
        <Card title={msg`Rows`} actions={actions}>
          <SheetTable sheet={sheet} dueRow={state?.row ?? null} onPaste={setPaste} />
        </Card>
      </div>
      <div class="stack">
        {state && (
          <NextCut sheet={sheet} state={state}>
            <a href="/">{state.row ? msg`Go to the Bench to cut it` : msg`Go to the Bench`}</a>
          </NextCut>
        )}
        <FitSoFar sheet={sheet} />
      </div>
    </div>
  );
}

function FitSoFar({ sheet }: { sheet: Sheet }): VNode | null {
  const view = useExperiments<FitView>(`/${sheet.id}/fit`).value;
  if (!view) return null;
  const { needs, summary, fit } = view;
  return (
    <Card
      title={needs ? msg`Fit so far` : msg`Fit`}
      actions={fit && <a href={`/experiments/${sheet.id}/fit`}>{msg`The whole fit`}</a>}
    >
      {needs && <Banner tone="info">{needs}</Banner>}
      {summary && <Paragraph text={summary} />}
    </Card>
  );
}
