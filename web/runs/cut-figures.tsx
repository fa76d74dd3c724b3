import type { VNode } from "preact";
import type { Cut } from "../../analysis/cut/model/cut.ts";
import { textOf } from "../../analysis/display/blocks.ts";
import type { PlotRange } from "../../analysis/display/cut/plot-chart.ts";
import { cutNotes, furtherMeans, resultFacts } from "../../analysis/display/cut/result-facts.ts";
import { shownCut } from "../../analysis/display/cut/shown-in.ts";
import { unitText } from "../../analysis/quantities/wording.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import { joined } from "../../analysis/wording/message.ts";
import type { RunFlag } from "../../server/runs/run-flags.ts";
import { say } from "../client/language.ts";
import { Stat } from "../components/card.tsx";
import { Paragraph } from "../components/symbols.tsx";

/** A cut's main results in large digits, and what must stand beside them. */
export function CutFigures({ result, channel }: { result: Cut; channel: Channel }): VNode {
  const cut = shownCut(result, channel);
  const notes = joined(cutNotes(cut));
  return (
    <>
      <div class="stats">
        {[...resultFacts(cut), ...furtherMeans(cut)].map(({ label, cell, unit = "" }, index) => {
          const [value, uncertainty] = say(textOf(cell)).split(/ (?=±)/);
          return <Stat key={index} label={label} value={value} unit={joined([uncertainty, unitText(unit)])} />;
        })}
      </div>
      {notes && <Paragraph class="fine kc-note" text={notes} />}
    </>
  );
}

export function FlagBadges({ flags }: { flags: RunFlag[] }): VNode[] {
  return flags.map(({ code, label, tone, text }) => (
    <span key={code} class={`badge ${tone}`} title={say(text)}>
      {label}
    </span>
  ));
}

/** A cut's time, with a little before and after it. */
export function spanAround({ fromS, toS }: Pick<Cut, "fromS" | "toS">): PlotRange {
  const marginS = 0.06 * (toS - fromS);
  return [fromS - marginS, toS + marginS];
}
