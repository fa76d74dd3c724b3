import type { VNode } from "preact";
import { fixed } from "../../analysis/quantities/numbers.ts";
import { LOAD_UNITS, needsCalibration } from "../../analysis/quantities/operations.ts";
import { RIG_LIMIT_NM } from "../../analysis/signal/calibration.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import { commandBench, connectionLost } from "../client/live.ts";
import { Button } from "../components/button.tsx";

export const unitOf = ({ unit }: BenchState): string => unit ?? "raw";

const percentOfRange = (torqueNm: number): string => `${Math.min(100, (100 * Math.abs(torqueNm)) / RIG_LIMIT_NM)}%`;

export function Readout({ state }: { state: BenchState }): VNode {
  const { torqueNm, peakNm, calibration, stream, source, stalled, tareRaw } = state;
  const stale = connectionLost.value || stalled || source.state === "disconnected" || source.state === "connecting";
  const decimals = Math.abs(peakNm) < 1000 ? 2 : 0;
  const [low, high] = calibration?.rangeNm ?? [];
  const beyond = low !== undefined && high !== undefined && Math.abs(peakNm) > Math.max(-low, high);
  return (
    <>
      <div class={stale && torqueNm !== null ? "readout stale" : "readout"}>
        <strong>{fixed(torqueNm, decimals)}</strong>
        <span>{unitOf(state)}</span>
      </div>
      <div class="gauge">
        <div class="row">
          <span class="soft">Peak</span>
          <strong>
            {fixed(torqueNm === null ? null : peakNm, decimals)} <small>{unitOf(state)}</small>
          </strong>
          <Button kind="quiet" label="Reset the peak" onClick={() => commandBench("DELETE", "/bench/peak")}>
            Reset
          </Button>
        </div>
        {state.unit === LOAD_UNITS.torque && (
          <div class="range-bar" aria-hidden="true">
            <div>
              <i style={{ width: percentOfRange(torqueNm ?? 0) }} />
              <b style={{ left: percentOfRange(peakNm) }} />
            </div>
            <span>0</span>
            <span>{RIG_LIMIT_NM} N·m</span>
          </div>
        )}
        <div class="row">
          {stale && torqueNm !== null && <span class="badge danger">Old reading</span>}
          {stream && !calibration && needsCalibration(state.conditions, stream.channels[0].unit) && (
            <a class="badge warning" href="/rig">
              Uncalibrated
            </a>
          )}
          {beyond && <span class="badge warning">Beyond the calibrated range</span>}
          {tareRaw !== null && <span class="badge">Tared</span>}
        </div>
      </div>
    </>
  );
}
