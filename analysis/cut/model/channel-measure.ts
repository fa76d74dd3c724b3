import { z } from "zod";
import { type Heading, nameWithoutUnit, readHeading } from "../../quantities/headings.ts";
import { MEASURED, MEASURES, type Measure } from "../../quantities/quantity.ts";
import { refusedAs } from "../../quantities/schema-words.ts";
import { labelWithUnit } from "../../quantities/wording.ts";
import { msg, type Words } from "../../wording/message.ts";
import { english } from "../../wording/word.ts";
import type { ChannelFigures, Cut } from "./cut.ts";

const FIGURES = ["mean", "peak", "pulsation"] as const;
type FigureName = (typeof FIGURES)[number];

/** A figure of the channel with this heading, or of the resultant: "mean:Fz, N". The unit may be left out. */
export type ChannelMeasure = `${FigureName}:${string}`;

/** What an experiment or a tool's wear can follow from cut to cut. */
export type CutMeasure = Measure | ChannelMeasure;

export const isChannelMeasure = (text: string): text is ChannelMeasure => /^(mean|peak|pulsation):\S/.test(text);

export const cutMeasureSchema = z
  .string()
  .max(200)
  .refine(
    (text): text is CutMeasure => isChannelMeasure(text) || MEASURES.some((measure) => measure === text),
    refusedAs(
      msg`Give a channel's figure, such as mean:Fz, peak:Fz or pulsation:Fz; or one of ${MEASURES.join(", ")}.`,
    ),
  );

/** Without the unit in its heading, which a calibration may have replaced: "Fz" for "Fz_V". */
export const channelName = ({ name }: Pick<Heading, "name">): string => nameWithoutUnit(readHeading(name));

/** Measures name the resultant by this, so it is worded only where it is shown. */
export const RESULTANT = "Resultant";

export const shownName = (channel: Heading): Words =>
  channelName(channel) === RESULTANT ? msg`Resultant` : channelName(channel);

export const channelLabel = (channel: Heading): Words => labelWithUnit(shownName(channel), channel.unit);

export const channelsOf = ({ channels, resultant }: Cut): ChannelFigures[] =>
  resultant ? [...channels, resultant] : channels;

/** None for a lone channel, whose figures are the cut's own. */
export function channelMeasures(channels: Heading[]): ChannelMeasure[] {
  if (channels.length < 2) return [];
  return FIGURES.flatMap((figure) =>
    channels.map((channel): ChannelMeasure => `${figure}:${english(channelLabel(channel))}`),
  );
}

/** The figure, and the heading of the channel, that a measure names. */
export function partsOfMeasure(measure: ChannelMeasure): { figure: FigureName; heading: Heading } {
  const at = measure.indexOf(":");
  return { figure: measure.slice(0, at) as FigureName, heading: readHeading(measure.slice(at + 1)) };
}

/** Of two channels with the measure's name, the one in its unit. */
export function channelFor(cut: Cut, measure: ChannelMeasure): ChannelFigures | undefined {
  const { heading } = partsOfMeasure(measure);
  const named = channelsOf(cut).filter(
    (channel) => channelName(channel).toLowerCase() === channelName(heading).toLowerCase(),
  );
  return named.find(({ unit }) => unit === heading.unit) ?? named[0];
}

/** `label` is without the unit, and `heading` heads a column of a file, in English. */
export function measureWords(measure: CutMeasure): { label: Words; heading: string } {
  if (!isChannelMeasure(measure)) return MEASURED[measure];
  const { figure, heading } = partsOfMeasure(measure);
  const name = shownName(heading);
  const label = { mean: msg`Mean ${name}`, peak: msg`Peak ${name}`, pulsation: msg`Pulsation of ${name}` }[figure];
  return { label, heading: english(labelWithUnit(label, heading.unit)) };
}
