import type { VNode } from "preact";
import { significant } from "../../analysis/quantities/numbers.ts";
import { benchState, commandBench } from "../client/live.ts";
import { routeParts } from "../client/router.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { Editable } from "../components/editable.tsx";
import { LinePreview } from "../components/line-preview.tsx";
import { SourceBadges, SourcePicker } from "../components/source-picker.tsx";
import { BenchWarnings } from "./bench-warnings.tsx";
import { CalibratePage } from "./calibration/calibrate-page.tsx";
import { CalibrationCard } from "./calibration/calibration-card.tsx";
import { FilterCard } from "./filter-card.tsx";
import { DeviceFields, FormatFields } from "./line-fields.tsx";
import { ModbusFields } from "./modbus-fields.tsx";
import { TriggerCard } from "./trigger-card.tsx";

export function RigPage(): VNode {
  return routeParts()[1] === "calibrate" ? <CalibratePage /> : <RigSettings />;
}

function RigSettings(): VNode {
  const state = benchState.value;
  if (!state) return <Loading />;
  const { source, stream, unit, rig, recording } = state;
  const [{ tareRaw }] = state.channels;
  return (
    <>
      <div class="page-head">
        <h1>Rig</h1>
        <p class="soft">
          {recording
            ? "Port and line settings are locked while a run is recorded."
            : "Settings apply at once, and are kept."}
        </p>
      </div>
      {source.problem && <Banner tone="danger">{source.problem}</Banner>}
      <BenchWarnings state={state} />
      <Editable>
        <div class="columns">
          <div class="stack">
            <Card title="Port" actions={<SourceBadges state={state} />}>
              <SourcePicker state={state} />
              <DeviceFields line={rig.line} disabled={recording !== null} />
            </Card>
            <Card title={rig.line.modbus ? "Modbus register" : "Line format"}>
              {source.kind !== "serial" && <p class="soft">The settings here apply once a port is the source.</p>}
              {rig.line.modbus && <ModbusFields state={state} modbus={rig.line.modbus} />}
              <LinePreview state={state} />
              {!rig.line.modbus && (
                <FormatFields line={rig.line} channels={stream?.channels ?? []} disabled={recording !== null} />
              )}
            </Card>
          </div>
          <div class="stack">
            <CalibrationCard />
            {tareRaw != null && (
              <Card
                title="Tare"
                actions={<Button onClick={() => commandBench("DELETE", "/bench/tare")}>Clear the tare</Button>}
              >
                <p>The raw reading {significant(tareRaw, 6)} counts as zero. Each run records this.</p>
              </Card>
            )}
            <FilterCard filter={rig.filter} />
            <TriggerCard trigger={rig.trigger} unit={unit} />
          </div>
        </div>
      </Editable>
    </>
  );
}
