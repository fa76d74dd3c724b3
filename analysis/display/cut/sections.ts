import type { Cut } from "../../cut/model/cut.ts";
import type { PredictedCut } from "../../cut/operations/operation.ts";
import { OPERATIONS, relevantConditions } from "../../cut/operations/operations.ts";
import type { Refusal } from "../../quantities/notice.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { unitText } from "../../quantities/wording.ts";
import { type Channel, shownLine } from "../../signal/channel.ts";
import type { Spread } from "../../signal/scan.ts";
import { joined, msg, type Words } from "../../wording/message.ts";
import { english } from "../../wording/word.ts";
import { asAppendix, type Fact, figure, type Section, sectionOf, withBlocks } from "../blocks.ts";
import { predictionBlocks } from "./against-prediction.ts";
import { depthBlocks, stageChart } from "./charts.ts";
import { byHandBlocks, cutNotes, cutTable, resultFacts, struckBlocks } from "./result-facts.ts";
import { shownCut, shownPrediction } from "./shown-in.ts";
import { channelBlocks, pulsationBlocks, sizingBlocks, stageBlocks, uncertaintyBlocks } from "./stage-blocks.ts";

export interface CutContext {
  conditions: Conditions;
  /** The leading one, which says in what unit torques are shown. */
  channel?: Channel;
  predict?: (cut: Cut) => PredictedCut | Refusal | null;
}

/** A run may hold hundreds of holes. Those beyond are in the table, and in full only if read by hand. */
const MOST_IN_FULL = 20;

/**
 * One cut. A page shows its `answer` in its own way, and folds what `follows`. The analysis's warnings, with the cuts'
 * doubts, are the caller's to show.
 */
export function sectionsOfCut(
  measured: Cut,
  { channel, predict, ...context }: CutContext,
): Record<"answer" | "channels" | "follows" | "appendix", Section[]> {
  const [cut, conditions] = [shownCut(measured, channel), relevantConditions(context.conditions)];
  const prediction = (cut.curve && predict?.(measured)) ?? null;
  const predicted = prediction?.kind === "prediction" ? shownPrediction(prediction, channel) : prediction;
  const chart = cut.curve && stageChart(cut, cut.curve);
  const heading = cut.curve ? OPERATIONS[cut.operation].staging.words.heading : msg`Result`;
  const details = withBlocks([
    sectionOf(msg`Stages and work`, cut.curve && stageBlocks(cut, conditions)),
    { heading: msg`Uncertainty of k_c`, blocks: uncertaintyBlocks(cut, conditions) },
    { heading: msg`Sizing turns`, blocks: sizingBlocks(cut) },
    { heading: msg`Pulsation`, blocks: pulsationBlocks(cut, conditions) },
    { heading: msg`Measured against predicted`, blocks: predictionBlocks(cut, predicted) },
  ]);
  return {
    answer: [sectionOf(heading, resultFacts(cut), joined(cutNotes(cut)), chart)],
    channels: withBlocks([{ heading: msg`Channels`, blocks: channelBlocks(cut) }]),
    follows: withBlocks([
      { heading: msg`Along the hole`, blocks: depthBlocks(cut, conditions) },
      { heading: msg`Read by hand`, blocks: byHandBlocks(cut) },
    ]),
    appendix: asAppendix(details),
  };
}

/** For a report and the terminal: the one cut, or a table of several with each of them in the appendix. */
export function cutSections(cuts: Cut[], context: CutContext, struck: Cut[] = []): Section[] {
  const whole = (cut: Cut): Section[] => Object.values(sectionsOfCut(cut, context)).flat();
  const shown = (all: Cut[]): Cut[] => all.map((cut) => shownCut(cut, context.channel));
  const excluded = { heading: msg`Struck out`, blocks: struckBlocks(shown(struck)) };
  if (cuts.length < 2) return withBlocks([...cuts.flatMap(whole), excluded]);
  const inFull = cuts.flatMap((cut, index) =>
    (index < MOST_IN_FULL || cut.byHand ? whole(cut) : []).map(({ heading, blocks }) => ({
      heading: msg`Cut ${index + 1}: ${heading}`,
      blocks,
    })),
  );
  const [first, ...others] = shown(cuts).map(cutNotes);
  const shared = first.filter((note) => others.every((notes) => notes.map(english).includes(english(note))));
  return withBlocks([sectionOf(msg`Cuts`, cutTable(shown(cuts)), joined(shared)), excluded, ...asAppendix(inFull)]);
}

/** The samples as a whole. */
export function traceSection(
  { samples, durationS, statistics }: { samples: number; durationS: number; statistics: Spread | null },
  channel: Channel,
  simulated: boolean,
): Section {
  const { unit, factor } = shownLine(channel);
  const reading = (label: Words, key: keyof Spread): Fact => ({
    label,
    cell: figure(statistics && factor * statistics[key]),
    unit: unit ?? undefined,
  });
  return sectionOf(
    msg`Trace`,
    { label: msg`Column`, cell: channel.name },
    { label: msg`Column's unit`, cell: unitText(channel.unit ?? msg`not stated`) },
    { label: simulated ? msg`Simulated samples` : msg`Samples`, cell: figure(samples, 0) },
    { label: msg`Duration`, cell: figure(durationS), unit: "s" },
    { label: msg`Mean rate`, cell: figure((samples - 1) / durationS), unit: "Hz" },
    [reading(msg`Minimum`, "min"), reading(msg`Maximum`, "max"), reading(msg`Mean`, "mean")],
  );
}
