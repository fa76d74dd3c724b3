import type { VNode } from "preact";
import type { LoadKind } from "../../analysis/quantities/units.ts";
import { unitText } from "../../analysis/quantities/wording.ts";
import { type Channel, type Gauge, gaugeSchema, lineOf } from "../../analysis/signal/channel.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { Checkbox, SelectField } from "./fields.tsx";

const SHOWN_UNITS = gaugeSchema.shape.shownIn.unwrap().options.map((value) => ({ value, label: unitText(value) }));

export function GaugeFields({ channel, onChange }: { channel: Channel; onChange: (change: Gauge) => unknown }): VNode {
  return (
    <div class="row bottom">
      {lineOf(channel).quantity === "torque" && (
        <SelectField
          label={msg`Show torques in`}
          value={channel.shownIn ?? "N·m"}
          options={SHOWN_UNITS}
          onChange={(shownIn) => onChange({ shownIn })}
        />
      )}
      <Checkbox
        label={msg`The gauge holds its zero`}
        value={channel.holdsZero === true}
        onChange={(holdsZero) => onChange({ holdsZero })}
      />
    </div>
  );
}

interface ChannelFieldProps {
  channels: Channel[];
  value: number;
  onChange: (index: number) => unknown;
}

/** Nothing, where there is no choice. */
export function ChannelField({ channels, ...field }: ChannelFieldProps): VNode | null {
  const options = channels.map(({ name }, value) => ({ value, label: name }));
  return channels.length > 1 ? <SelectField label={msg`Channel`} options={options} {...field} /> : null;
}

const LOADS: { value: LoadKind; label: Words }[] = [
  { value: "torque", label: msg`A torque, in N·m` },
  { value: "force", label: msg`A force, in N` },
];

export function GivesField({ value, onChange }: { value: LoadKind; onChange: (gives: LoadKind) => void }): VNode {
  return <SelectField label={msg`It gives`} options={LOADS} value={value} onChange={onChange} />;
}
