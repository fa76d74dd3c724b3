import { channelLabel, channelName, channelsOf } from "../../cut/model/channel-measure.ts";
import type { ChannelFigures, Cut } from "../../cut/model/cut.ts";
import { listed } from "../../quantities/wording.ts";
import { type Block, type Cell, tableBlocks } from "../blocks.ts";
import { channelCell } from "./result-facts.ts";

function table(cut: Cut, caption: string, columns: string[], cells: (channel: ChannelFigures) => Cell[]): Block[] {
  const channels = cut.channels.length > 1 ? channelsOf(cut) : [];
  return tableBlocks(
    caption,
    ["Channel", ...columns],
    channels.map((channel) => [channelLabel(channel), ...cells(channel)]),
  );
}

/** Empty for a lone channel. */
export function channelBlocks(cut: Cut): Block[] {
  const forces = cut.resultant && listed(cut.resultant.of.map((name) => channelName({ name })));
  const caption = forces
    ? `Each above its own zero. The resultant is of ${forces}, sample by sample.`
    : "Each above its own zero";
  return table(cut, caption, ["Mean", "Peak", "Pulsation, RMS", "Zero"], (channel) =>
    (["mean", "peak", "pulsation", "zero"] as const).map((key) =>
      channelCell(cut, channel, channel[key], channel.isClipped && key !== "zero"),
    ),
  );
}

export function stageMeanBlocks(cut: Cut): Block[] {
  const stages = cut.stages.map(({ name }) => name);
  return table(cut, "Each channel's mean in each stage", stages, (channel) =>
    channel.stageMeans.map((mean) => channelCell(cut, channel, mean)),
  );
}
