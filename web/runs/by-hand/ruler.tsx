import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { foundCutAt, levelFrom } from "../../../analysis/cut/by-hand.ts";
import { READ_AS, type ReadAs } from "../../../analysis/cut/model/reading.ts";
import { operationFor } from "../../../analysis/cut/operations/operations.ts";
import type { Band, PlotRange } from "../../../analysis/display/cut/plot-chart.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { significant } from "../../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import { say } from "../../client/language.ts";
import { setInAddress } from "../../client/router.ts";
import { Banner } from "../../components/banner.tsx";
import { Button, Segments } from "../../components/button.tsx";
import { Stat } from "../../components/card.tsx";
import { Checkbox, NumberField } from "../../components/fields.tsx";
import { Symbols } from "../../components/symbols.tsx";
import { loadStat, type RunProps, useStatistics } from "../use-run.ts";
import type { Zoom } from "../zoom.tsx";
import { PlotHandles } from "./plot-handle.tsx";
import "./by-hand.css";

const PARTS = {
  zero: {
    label: msg`Zero`,
    tone: "muted",
    ends: [msg`Start of the zero`, msg`End of the zero`],
    fields: [msg`Zero from`, msg`Zero to`],
  },
  level: {
    label: msg`Level @@ of a load`,
    tone: 2,
    ends: [msg`Start of the level`, msg`End of the level`],
    fields: [msg`Level from`, msg`Level to`],
  },
} satisfies Record<string, Pick<Band, "label" | "tone"> & Record<"ends" | "fields", Words[]>>;
type Stretch = keyof typeof PARTS;

interface Marked extends Record<Stretch, PlotRange> {
  /** During a drag, a stretch is drawn here, ahead of where it rests. */
  dragged: Partial<Record<Stretch, PlotRange>>;
  /** False where the recording shows no zero, and the readings' own is used. */
  hasZero: boolean;
  /** What the next drag across the plot marks. */
  next: Stretch;
}

/** The two stretches that the user is marking. */
type Ruler = NonNullable<ReturnType<typeof useRuler>["ruler"]>;

/** The ruler is null until `toggle` lays it on the view. It has a place at once, for those who have no pointer. */
export function useRuler([fromS, toS]: PlotRange) {
  const [marked, setMarked] = useState<Marked | null>(null);
  const set = (some: Partial<Marked>): void => setMarked((now) => now && { ...now, ...some });
  const rest = (part: Stretch, span: PlotRange): void => set({ [part]: span, dragged: {} });
  const within = (from: number, to: number): PlotRange => [fromS + from * (toS - fromS), fromS + to * (toS - fromS)];
  const first = { zero: within(0.01, 0.06), level: within(0.45, 0.55) };
  const parts: Stretch[] = marked?.hasZero ? ["zero", "level"] : ["level"];
  const ruler = marked && { ...marked, spans: { ...marked, ...marked.dragged }, parts, rest, set };
  const toggle = (): void => setMarked(marked ? null : { ...first, dragged: {}, hasZero: true, next: "zero" });
  return { ruler, toggle };
}

export const rulerBands = ({ parts, spans }: Ruler): Band[] =>
  parts.map((part) => ({ ...PARTS[part], from: spans[part][0], to: spans[part][1] }));

/** Lies over a TimePlot: each end of a stretch has a handle, for the pointer and the keyboard. */
export function RulerHandles({ ruler, zoom }: { ruler: Ruler; zoom: Zoom }): VNode[] {
  return ruler.parts.map((part) => (
    <PlotHandles
      key={part}
      kind="end"
      labels={PARTS[part].ends}
      timesS={ruler.spans[part]}
      zoom={zoom}
      onMove={(span) => ruler.set({ dragged: { [part]: span } })}
      onRest={(span) => ruler.rest(part, span)}
    />
  ));
}

/** What the marked stretches hold, and the buttons that keep it. */
export function RulerPanel({ detail, edit, ruler }: RunProps & { ruler: Ruler }): VNode {
  const { run, analysis, cutIndex } = detail;
  const { results } = analysis;
  const [zeroS, levelS] = [ruler.hasZero ? ruler.zero : null, ruler.level];
  const [zero, level] = [useStatistics(detail, zeroS), useStatistics(detail, levelS)];
  const ofZero = zeroS && zero.value?.read;
  const reading = { span: levelS, as: "steadyLevel", zeroS, levelS } as const;
  const read = level.value && ofZero !== undefined && levelFrom(reading, level.value.read, ofZero);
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
    setInAddress("cut", cut === 0 ? null : String(cut + 1));
  }

  const kinds = [...new Set<ReadAs>([...operationFor(run.conditions).staging.levels, "steadyLevel"])];
  const load = loadStat(run.channels[0]);
  const isRead = (as: ReadAs): boolean => results.at(cut)?.readings.some((each) => each.as === as) === true;
  return (
    <section class="stack well ruler-panel" aria-label={say(msg`Read by hand`)}>
      <div class="row">
        <Segments label={msg`A drag marks the`} showLabel>
          {ruler.parts.map((part) => (
            <Button key={part} pressed={ruler.next === part} onClick={() => ruler.set({ next: part })}>
              {PARTS[part].label}
            </Button>
          ))}
        </Segments>
        {ruler.parts.flatMap((part) =>
          PARTS[part].fields.map((label, end) => (
            <NumberField
              key={`${part} ${end}`}
              label={label}
              unit="s"
              value={Number(ruler.spans[part][end].toFixed(3))}
              onChange={(atS) => ruler.rest(part, withEnd(ruler.spans[part], end, atS))}
            />
          )),
        )}
        <Checkbox
          label={msg`No zero: count from 0`}
          value={!ruler.hasZero}
          onChange={(none) => ruler.set({ hasZero: !none, next: none ? "level" : "zero" })}
        />
      </div>
      <div class="row">
        <div class="stats" role="status">
          <Stat label={msg`Mean above the zero`} {...load(shown?.value)} />
          <Stat label={msg`Spread`} {...load(level.value?.read.spread)} />
          <Stat label={msg`Duration`} value={significant(levelS[1] - levelS[0], 3)} unit="s" />
          <Stat label={msg`Zero`} {...load(zeroS ? zero.value?.read.mean : 0)} />
        </div>
        {mayJoin && (
          <Checkbox label={msg`A further cut, not cut ${lastByHand + 1}`} value={isFurther} onChange={setFurther} />
        )}
        {kinds.map((as, index) => (
          <Button key={as} edits kind={index === 0 ? "primary" : undefined} disabled={!shown} onClick={() => keep(as)}>
            <Symbols text={isRead(as) ? msg`Replace ${READ_AS[as]}` : msg`Keep as ${READ_AS[as]}`} />
          </Button>
        ))}
      </div>
      {fault && <Banner tone="info">{fault}</Banner>}
    </section>
  );
}

/** An end that is typed past the other takes that along. */
function withEnd([fromS, toS]: PlotRange, end: number, atS: number | undefined): PlotRange {
  if (atS === undefined) throw new InputError(msg`Give a time.`);
  const lengthS = toS - fromS;
  return end === 0 ? [atS, atS < toS ? toS : atS + lengthS] : [atS > fromS ? fromS : atS - lengthS, atS];
}
