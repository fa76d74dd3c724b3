import type { VNode } from "preact";
import { channelName } from "../../analysis/cut/model/channel-measure.ts";
import { needsCalibration } from "../../analysis/cut/operations/operations.ts";
import { LOAD_UNITS } from "../../analysis/quantities/units.ts";
import { fixed, significant, unitText, withUnit } from "../../analysis/quantities/wording.ts";
import { type Channel, RIG_LIMIT_NM, shownLine, valueHeading } from "../../analysis/signal/channel.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import { say } from "../client/language.ts";
import { commandBench, connectionLost, live } from "../client/live.ts";
import { Button } from "../components/button.tsx";

export const unitOf = ({ channels }: BenchState): Words => unitText(shownLine(channels[0]).unit ?? msg`raw`);

const percentOfRange = (value: number): string => `${Math.min(100, (100 * Math.abs(value)) / RIG_LIMIT_NM)}%`;

const resetPeak = (): Promise<void> => commandBench("DELETE", "/bench/peak");

export function Readout({ state }: { state: BenchState }): VNode {
  const { value, peak, stream, source, stalled } = state;
  const [{ calibration, tareRaw }] = state.channels;
  const stale = connectionLost.value || stalled || source.state === "disconnected" || source.state === "connecting";
  const { factor } = shownLine(state.channels[0]);
  const decimals = Math.abs(factor * peak) >= 1000 ? 0 : factor > 1 ? 1 : 2;
  const [low, high] = calibration?.range ?? [];
  const beyond = low !== undefined && high !== undefined && Math.abs(peak) > Math.max(-low, high);
  return (
    <>
      <div class={stale && value !== null ? "readout stale" : "readout"}>
        <strong>{fixed(value && factor * value, decimals)}</strong>
        <span>{unitOf(state)}</span>
      </div>
      <div class="stack gauge">
        <div class="row">
          <span class="soft">{msg`Peak`}</span>
          <strong>
            {fixed(value === null ? null : factor * peak, decimals)} <small>{unitOf(state)}</small>
          </strong>
          <Button kind="quiet" label={msg`Reset the peak`} onClick={resetPeak}>{msg`Reset`}</Button>
        </div>
        {state.unit === LOAD_UNITS.torque && (
          <div class="row soft range-bar" aria-hidden="true">
            <div>
              <i style={{ width: percentOfRange(value ?? 0) }} />
              <b style={{ left: percentOfRange(peak) }} />
            </div>
            <span>0</span>
            <span>{withUnit(RIG_LIMIT_NM, "N·m")}</span>
          </div>
        )}
        <div class="row">
          {stale && value !== null && <span class="badge danger">{msg`Old reading`}</span>}
          {stream && needsCalibration(state.conditions, state.unit) && (
            <a class="badge warning" href="/rig">{msg`Uncalibrated`}</a>
          )}
          {beyond && <span class="badge warning">{msg`Beyond the calibrated range`}</span>}
          {tareRaw != null && <span class="badge">{msg`Tared`}</span>}
        </div>
      </div>
    </>
  );
}

/** The latest reading of each channel after the first, since the plot shows only one of them at a time. */
export function ChannelValues({ channels }: { channels: Channel[] }): VNode {
  const columns = live.history?.points.columns ?? [];
  const further = channels.slice(1).map(valueHeading);
  return (
    <dl class="card channel-values" aria-label={say(msg`Further channels`)}>
      {further.map(({ name, unit }, index) => (
        <div key={index}>
          <dt class="fine clipped">{channelName({ name })}</dt>
          <dd>
            {significant(columns[index + 2]?.at(-1), 5)} {unit && unitText(unit)}
          </dd>
        </div>
      ))}
    </dl>
  );
}
