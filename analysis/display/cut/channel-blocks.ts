import { channelLabel, channelName, channelsOf } from "../../cut/model/channel-measure.ts";
import type { ChannelFigures, Cut } from "../../cut/model/cut.ts";
import { listed, msg, type Words } from "../../wording/message.ts";
import { type Block, type Cell, tableBlocks } from "../blocks.ts";
import { channelCell } from "./result-facts.ts";

function table(cut: Cut, caption: Words, columns: Words[], cells: (channel: ChannelFigures) => Cell[]): Block[] {
  const channels = cut.channels.length > 1 ? channelsOf(cut) : [];
  return tableBlocks(
    caption,
    [msg`Channel`, ...columns],
    channels.map((channel) => [channelLabel(channel), ...cells(channel)]),
  );
}

/** Empty for a lone channel. */
export function channelBlocks(cut: Cut): Block[] {
  const forces = cut.resultant && listed(cut.resultant.of.map((name) => channelName({ name })));
  const caption = forces
    ? msg`Each above its own zero. The resultant is of ${forces}, sample by sample.`
    : msg`Each above its own zero`;
  return table(cut, caption, [msg`Mean`, msg`Peak`, msg`Pulsation, RMS`, msg`Zero`], (channel) =>
    (["mean", "peak", "pulsation", "zero"] as const).map((key) =>
      channelCell(cut, channel, channel[key], channel.isClipped && key !== "zero"),
    ),
  );
}

export function stageMeanBlocks(cut: Cut): Block[] {
  const stages = cut.stages.map(({ name }) => name);
  return table(cut, msg`Each channel's mean in each stage`, stages, (channel) =>
    channel.stageMeans.map((mean) => channelCell(cut, channel, mean)),
  );
}
