import type { VNode } from "preact";
import { channelName } from "../../analysis/cut/model/channel-measure.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { type Channel, valueHeading } from "../../analysis/signal/channel.ts";
import { live } from "../client/live.ts";

/** The latest reading of each channel after the first, since the plot shows only one of them at a time. */
export function ChannelValues({ channels }: { channels: Channel[] }): VNode {
  const columns = live.history?.points.columns ?? [];
  return (
    <dl class="card channel-values" aria-label="Further channels">
      {channels
        .slice(1)
        .map(valueHeading)
        .map(({ name, unit }, index) => (
          <div key={index}>
            <dt>{channelName({ name })}</dt>
            <dd>
              {significant(columns[index + 2]?.at(-1) ?? null, 5)} {unit}
            </dd>
          </div>
        ))}
    </dl>
  );
}
