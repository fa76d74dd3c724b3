import "./run-sheet-card.css";
import type { ComponentChildren, VNode } from "preact";
import { axisLabel } from "../../analysis/display/experiment/sections/cells.ts";
import { levelText, variableOf } from "../../analysis/experiment/model/variables.ts";
import { factorVariables } from "../../analysis/experiment/plan/at-the-bench.ts";
import { noticeTexts } from "../../analysis/quantities/notice.ts";
import { significant, withUnit } from "../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { FitView } from "../../server/experiments/results.ts";
import type { RunSheetState } from "../../server/experiments/run-sheet.ts";
import { say } from "../client/language.ts";
import { Banner, SimulatedBadge } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card, Stat } from "../components/card.tsx";
import { Editable, NumberField } from "../components/fields.tsx";
import { Symbols } from "../components/symbols.tsx";
import { changeRows, redoRow } from "./edit-experiment.ts";
import { UnlinkedFactors } from "./factor-link.tsx";
import { activate, isRecording, onSimulator, setSimulating, useExperiments, useRunSheet } from "./use-run-sheet.ts";

/** The active experiment on the Bench page: the next die, the last cut, and the fit so far. */
export function RunSheetCard(): VNode | null {
  const state = useRunSheet();
  const path = state?.experiment ? `/${state.experiment}` : null;
  const { value: sheet, error } = useExperiments<Sheet>(path);
  const results = useExperiments<FitView>(path && `${path}/fit`).value;
  if (!state || sheet?.id !== state.experiment) {
    const problem = state?.failure ?? error;
    return problem ? <Banner tone="danger">{msg`The run sheet has stopped. ${problem}`}</Banner> : null;
  }
  return (
    <NextCut sheet={sheet} state={state}>
      <UnlinkedFactors sheet={sheet} />
      {results?.summary && (
        <p class="fit-so-far">
          <a href={`/experiments/${sheet.id}/fit`}>{state.row ? msg`Fit so far` : msg`Fit and report`}</a>
          <br />
          <Symbols text={results.summary} />
        </p>
      )}
      <div class="row">
        <a href={`/experiments/${sheet.id}`}>{msg`Run sheet: ${sheet.name}`}</a>
        {sheet.simulated && <SimulatedBadge />}
      </div>
    </NextCut>
  );
}

interface NextCutProps {
  sheet: Sheet;
  state: RunSheetState;
  children?: ComponentChildren;
}

export function NextCut({ sheet, state, children }: NextCutProps): VNode {
  const { rows, factors, response } = sheet;
  const due = state.row === null ? undefined : rows.at(state.row - 1);
  const open = rows.filter(({ entry, exclusion }) => !entry && !exclusion);
  const hasMeasured = rows.some(({ value, simulated, exclusion }) => value !== null && !simulated && !exclusion);
  const canSimulate = due && onSimulator.value && sheet.takesCuts && !hasMeasured;
  const later = open.find(({ row }) => row > (due?.row ?? 0)) ?? open[0];
  const place = (row: number): Words =>
    isRecording.value ? msg`Now: row ${row} of ${rows.length}` : msg`Next: row ${row} of ${rows.length}`;
  const isBusy = state.simulating || isRecording.value;
  const actions = (
    <>
      {due && open.length > 1 && !isBusy && (
        <Button
          kind="quiet"
          label={msg`Skip this row for now`}
          onClick={() => activate(sheet.id, later.row)}
        >{msg`Skip`}</Button>
      )}
      <Button kind="quiet" onClick={() => activate(null)}>
        {due ? msg`Pause` : msg`Close`}
      </Button>
    </>
  );
  return (
    <Editable>
      <Card class="next-cut" title={due ? place(due.row) : msg`Every row is done`} actions={actions}>
        {due && (
          <div class="stats" role="status">
            {factorVariables(factors, rows).map((factor) => (
              <Stat key={factor.name} label={factor.label} value={levelText(factor, due.levels[factor.name])} />
            ))}
            {due.block !== null && <Stat label={msg`Block`} value={String(due.block)} />}
          </div>
        )}
        <progress aria-label={say(msg`Rows done`)} value={rows.length - open.length} max={rows.length} />
        {state.failure && <Banner tone="danger">{state.failure}</Banner>}
        {state.mismatch && (
          <Banner>
            <Symbols text={state.mismatch} />
            <Button
              kind="quiet"
              disabled={isRecording.value}
              onClick={() => activate(sheet.id, state.row)}
            >{msg`Set the row's conditions`}</Button>
          </Banner>
        )}
        {due && !sheet.takesCuts && (
          <NumberField
            key={due.row}
            label={msg`${axisLabel(variableOf(response))}, row ${due.row}`}
            hint={msg`Type it and press Enter`}
            value={undefined}
            onChange={(value) =>
              value !== undefined && changeRows(sheet, [{ row: due.id, entry: { kind: "typed", value } }])
            }
          />
        )}
        {(canSimulate || state.simulating) && (
          <div class="row">
            <Button disabled={isRecording.value && !state.simulating} onClick={() => setSimulating(!state.simulating)}>
              {state.simulating ? msg`Stop simulating` : msg`Simulate the remaining cuts`}
            </Button>
          </div>
        )}
        {state.outcome && sheet.takesCuts && <Outcome sheet={sheet} outcome={state.outcome} busy={isBusy} />}
        {children}
      </Card>
    </Editable>
  );
}

/** The warnings that are best heard before the next blank is used up. */
const AT_THE_BENCH = ["simulated-and-measured", "condition-varies"];

interface OutcomeProps {
  sheet: Sheet;
  outcome: NonNullable<RunSheetState["outcome"]>;
  busy: boolean;
}

function Outcome({ sheet, outcome, busy }: OutcomeProps): VNode {
  const { run, objection, link, remark } = outcome;
  const row = sheet.rows[outcome.row - 1];
  if (objection) {
    return (
      <Banner>
        <a href={`/runs/${run}`}>{msg`The last run is stored, but has not filled row ${row.row}.`}</a>{" "}
        <Symbols text={objection} />
        {link && (
          <Button kind="quiet" onClick={() => changeRows(sheet, [{ row: row.id, entry: { kind: "run", ...link } }])}>
            {msg`Use it for row ${row.row} anyway`}
          </Button>
        )}
      </Banner>
    );
  }
  const { label, unit } = variableOf(sheet.response);
  const value = msg`Row ${row.row}: ${label} = ${withUnit(significant(row.value), unit)}`;
  const warnings = noticeTexts([...row.doubts, ...sheet.warnings.filter(({ code }) => AT_THE_BENCH.includes(code))]);
  return (
    <>
      <div class="row">
        <a href={`/runs/${run}`}>
          <Symbols text={row.value === null ? msg`Row ${row.row} is cut, and has no value yet` : value} />
        </a>
        {!busy && (
          <Button kind="quiet" label={msg`Redo row ${row.row}`} onClick={() => redoRow(sheet, row)}>{msg`Redo`}</Button>
        )}
      </div>
      {[remark, row.fault, row.byHand?.note, ...warnings].map((text) => text && <Banner>{text}</Banner>)}
    </>
  );
}
