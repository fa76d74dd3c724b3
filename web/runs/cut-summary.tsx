import type { VNode } from "preact";
import { byHandNote } from "../../analysis/cut/model/figures.ts";
import { fixed } from "../../analysis/quantities/wording.ts";
import type { RunDetail } from "../../server/runs/run-detail.ts";
import { useApi } from "../client/api.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Card } from "../components/card.tsx";
import { CutFigures, FlagBadges } from "./cut-figures.tsx";
import "./cut-summary.css";
import { msg } from "../../analysis/wording/message.ts";
import { say } from "../client/language.ts";

/** A compact card of a run's stages and k_c, for when a cut has just ended. */
export function CutSummary({ runId }: { runId: string }): VNode {
  const { value, error } = useApi<RunDetail>(`/runs/${runId}`);
  // The last run's figures must never pass for this one's.
  if (value?.run.id !== runId) {
    return (
      <Card title={msg`Last cut`} class="cut-summary">
        <Loading error={error} label={msg`Analysing`} />
      </Card>
    );
  }
  const { run, flags, analysis } = value;
  const actions = (
    <>
      <FlagBadges flags={flags} />
      <a href={`/runs/${run.id}`}>{msg`Open the run`}</a>
    </>
  );
  return (
    <Card title={msg`Last cut`} class="cut-summary" actions={actions}>
      {analysis.results.map((result) => (
        <>
          <CutFigures result={result} channel={run.channels[0]} />
          {result.byHand && <span class="badge info">{byHandNote(result)}</span>}
          <ol class="row fine" aria-label={say(msg`Stages`)}>
            {result.stages.map(({ stage, name, fromS, toS }) => (
              <li key={stage}>
                {name} <strong>{msg`${fixed(toS - fromS, 1)} s`}</strong>
              </li>
            ))}
          </ol>
        </>
      ))}
      {analysis.results.length + analysis.struck.length === 0 && (
        <p class="soft">{msg`No cut was found in this run. Open it to read its levels by hand.`}</p>
      )}
      {analysis.results.length > 1 && (
        <p class="soft">{msg`If one of these is no cut, open the run and strike it out.`}</p>
      )}
      {run.error && <Banner tone="danger">{run.error}</Banner>}
      {analysis.warnings.map(({ text }) => (
        <Banner key={say(text)}>{text}</Banner>
      ))}
    </Card>
  );
}
