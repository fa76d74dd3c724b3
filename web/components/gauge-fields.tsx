import type { VNode } from "preact";
import type { LoadKind } from "../../analysis/quantities/units.ts";
import { unitText } from "../../analysis/quantities/wording.ts";
import { type Channel, type Gauge, gaugeSchema, lineOf } from "../../analysis/signal/channel.ts";
import { msg } from "../../analysis/wording/message.ts";
import { type Bound, boundTo, Checkbox, optionsOf, SelectField } from "./fields.tsx";

const SHOWN_UNITS = gaugeSchema.shape.shownIn.unwrap().options.map((value) => ({ value, label: unitText(value) }));

export function GaugeFields({ channel, onChange }: { channel: Channel; onChange: (change: Gauge) => unknown }): VNode {
  const { shownIn = "N·m", holdsZero = false } = channel;
  const bound = boundTo({ shownIn, holdsZero }, onChange);
  return (
    <div class="row bottom">
      {lineOf(channel).quantity === "torque" && (
        <SelectField label={msg`Show torques in`} options={SHOWN_UNITS} {...bound("shownIn")} />
      )}
      <Checkbox label={msg`The gauge holds its zero`} {...bound("holdsZero")} />
    </div>
  );
}

/** Nothing, where there is no choice. */
export function ChannelField({ channels, ...field }: Bound<number> & { channels: Channel[] }): VNode | null {
  const options = channels.map(({ name }, value) => ({ value, label: name }));
  return channels.length > 1 ? <SelectField label={msg`Channel`} options={options} {...field} /> : null;
}

const LOADS = optionsOf<LoadKind>(["torque", msg`A torque, in N·m`], ["force", msg`A force, in N`]);

export function GivesField(field: Bound<LoadKind>): VNode {
  return <SelectField label={msg`It gives`} options={LOADS} {...field} />;
}
