import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { foundCutAt, levelFrom } from "../../../analysis/cut/by-hand.ts";
import type { ReadAs } from "../../../analysis/cut/model/reading.ts";
import { READ_AS } from "../../../analysis/cut/model/reading.ts";
import { operationFor } from "../../../analysis/cut/operations/operations.ts";
import { significant } from "../../../analysis/quantities/numbers.ts";
import { shownLine } from "../../../analysis/signal/channel.ts";
import type { RunChange } from "../../../server/runs/edit-run.ts";
import type { RunDetail } from "../../../server/runs/run-detail.ts";
import type { SpanStatistics } from "../../../server/runs/run-samples.ts";
import { useApi } from "../../client/api.ts";
import { viewOnly } from "../../client/live.ts";
import { Banner } from "../../components/banner.tsx";
import { Button, Segments } from "../../components/button.tsx";
import { Stat } from "../../components/card.tsx";
import { Checkbox, NumberField } from "../../components/fields.tsx";
import { Symbols } from "../../components/symbols.tsx";
import type { PlotRange } from "../../components/time-plot.tsx";

import { PARTS, type Part, partsOf, type Ruler } from "./ruler.ts";
import "./by-hand.css";

interface RulerPanelProps {
  detail: RunDetail;
  ruler: Ruler;
  edit: (change: RunChange) => Promise<void>;
  onKept: (cut: number) => void;
}

/** What the marked stretches hold, and the buttons that keep it. */
export function RulerPanel({ detail, ruler, edit, onKept }: RulerPanelProps): VNode {
  const { run, analysis, cutIndex } = detail;
  const { results } = analysis;
  const zeroS = ruler.hasZero ? ruler.resting.zero : null;
  const levelS = ruler.resting.level;
  const statisticsOf = (span: PlotRange | null) =>
    useApi<SpanStatistics>(
      span && `/runs/${run.id}/statistics?${new URLSearchParams({ fromS: String(span[0]), toS: String(span[1]) })}`,
      detail,
    );
  const [zero, level] = [statisticsOf(zeroS), statisticsOf(levelS)];
  const isKnown = level.value && (!zeroS || zero.value);
  const read =
    isKnown &&
    levelFrom(
      { span: levelS, as: "steadyLevel", zeroS, levelS },
      level.value?.read ?? null,
      zeroS && (zero.value?.read ?? null),
    );
  const fault = level.error ?? (zeroS && zero.error) ?? (read && read.kind === "refused" ? read.text : null);
  const shown = !fault && read && read.kind === "level" ? read.level : undefined;

  const [isFurther, setFurther] = useState(false);
  const found = foundCutAt(results, levelS);
  const lastByHand = results[cutIndex]?.stages.length === 0 ? cutIndex : results.length - 1;
  const mayJoin = found < 0 && results[lastByHand]?.stages.length === 0;
  const cut = found >= 0 ? found : mayJoin && !isFurther ? lastByHand : results.length;
  async function keep(as: ReadAs): Promise<void> {
    await edit({ reading: { cut: results[cut]?.span ?? cut, as, zeroS, levelS } });
    setFurther(false);
    onKept(cut);
  }

  const kinds = [...new Set<ReadAs>([...operationFor(run.conditions).staging.levels, "steadyLevel"])];
  const { unit, factor } = shownLine(run.channels[0]);
  const load = (value: number | undefined) => ({ value: significant(value && factor * value), unit: unit ?? "" });
  return (
    <section class="ruler-panel stack" aria-label="Read by hand">
      <div class="row">
        <Segments label="A drag marks the" showLabel>
          {partsOf(ruler).map((part) => (
            <Button key={part} pressed={ruler.next === part} onClick={() => ruler.set({ next: part })}>
              {PARTS[part]}
            </Button>
          ))}
        </Segments>
        {partsOf(ruler).map((part) => (
          <SpanFields key={part} ruler={ruler} part={part} />
        ))}
        <Checkbox
          label="No zero: count from 0"
          value={!ruler.hasZero}
          onChange={(none) => ruler.set({ hasZero: !none, next: none ? "level" : "zero" })}
        />
      </div>
      <div class="row">
        <div class="stats" role="status">
          <Stat label="Mean above the zero" {...load(shown?.value)} />
          <Stat label="Spread" {...load(level.value?.read.spread)} />
          <Stat label="Duration" value={significant(levelS[1] - levelS[0], 3)} unit="s" />
          <Stat label="Zero" {...load(zeroS ? zero.value?.read.mean : 0)} />
        </div>
        {mayJoin && (
          <Checkbox label={`A further cut, not cut ${lastByHand + 1}`} value={isFurther} onChange={setFurther} />
        )}
        {kinds.map((as, index) => (
          <Button
            key={as}
            kind={index === 0 ? "primary" : undefined}
            disabled={!shown || viewOnly.value}
            onClick={() => keep(as)}
          >
            <Symbols
              text={`${results.at(cut)?.readings.some((each) => each.as === as) ? "Replace" : "Keep as"} ${READ_AS[as]}`}
            />
          </Button>
        ))}
      </div>
      {fault && <Banner tone="info">{fault}</Banner>}
    </section>
  );
}

function SpanFields({ ruler, part }: { ruler: Ruler; part: Part }): VNode {
  const span = ruler.spans[part];
  function type(end: number, atS: number | undefined): void {
    if (atS === undefined) throw new Error("Give a time.");
    const lengthS = span[1] - span[0];
    const typed = span.with(end, atS) as PlotRange;
    // An end that is typed past the other takes that along.
    const moved: PlotRange = end === 0 ? [atS, atS + lengthS] : [atS - lengthS, atS];
    ruler.rest(part, typed[0] < typed[1] ? typed : moved);
  }
  return (
    <>
      {span.map((atS, end) => (
        <NumberField
          key={end}
          label={`${PARTS[part]} ${end === 0 ? "from" : "to"}`}
          unit="s"
          value={Number(atS.toFixed(3))}
          onChange={(typed) => type(end, typed)}
        />
      ))}
    </>
  );
}
