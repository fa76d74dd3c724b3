import { computed } from "@preact/signals";
import type { VNode } from "preact";
import { msg } from "../../analysis/wording/message.ts";
import { benchState, commandBench } from "../client/live.ts";
import { route, routeParts } from "../client/router.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Card } from "../components/card.tsx";
import { boundTo, Editable, NumberField, orNull } from "../components/fields.tsx";
import { PageHead } from "../components/page-head.tsx";
import { LinePreview, SourceBadges, SourcePicker } from "../components/source.tsx";
import { BenchWarnings } from "./bench-warnings.tsx";
import { CalibrationCard } from "./calibration/calibration-card.tsx";
import { GuidedWeighing } from "./calibration/guided-weighing.tsx";
import { SavedCalibration } from "./calibration/saved-calibration.tsx";
import { TableCalibration } from "./calibration/table-calibration.tsx";
import { FilterCard } from "./filter-card.tsx";
import { DeviceFields, FormatFields, ModbusFields } from "./line-fields.tsx";

const isConnected = computed(() => benchState.value !== null);

/** /rig/calibrate is the guided weighing, ?from=table one from a table, and ?id=… one that was saved. */
export default function RigPage(): VNode {
  if (routeParts()[1] !== "calibrate") return <RigSettings />;
  const { id, from } = Object.fromEntries(route.value.searchParams);
  if (id) return <SavedCalibration id={id} />;
  if (!isConnected.value) return <Loading />;
  return from === "table" ? <TableCalibration /> : <GuidedWeighing />;
}

function RigSettings(): VNode {
  const state = benchState.value;
  if (!state) return <Loading />;
  const { source, stream, unit, rig, recording } = state;
  const bound = boundTo(rig.trigger, (trigger) => commandBench("PATCH", "/rig", { trigger }));
  return (
    <>
      <PageHead title={msg`Rig`}>
        <p class="soft">
          {recording
            ? msg`Port and line settings are locked while a run is recorded.`
            : msg`Settings apply at once, and are kept.`}
        </p>
      </PageHead>
      {source.problem && <Banner tone="danger">{source.problem}</Banner>}
      <BenchWarnings state={state} />
      <Editable>
        <div class="columns">
          <fieldset class="stack" disabled={recording !== null}>
            <Card title={msg`Port`} actions={<SourceBadges state={state} />}>
              <SourcePicker state={state} />
              <DeviceFields line={rig.line} />
            </Card>
            <Card title={rig.line.modbus ? msg`Modbus register` : msg`Line format`}>
              {source.kind !== "serial" && (
                <p class="soft">{msg`The settings here apply once a port is the source.`}</p>
              )}
              {rig.line.modbus && <ModbusFields state={state} modbus={rig.line.modbus} />}
              <LinePreview state={state} />
              {!rig.line.modbus && <FormatFields line={rig.line} channels={stream?.channels ?? []} />}
            </Card>
          </fieldset>
          <div class="stack">
            <CalibrationCard state={state} />
            <FilterCard filter={rig.filter} />
            <Card title={msg`Trigger`}>
              <p class="soft">{msg`Once armed, the Bench records each cut, in either direction, until the load has stayed under half the threshold.`}</p>
              <div class="fields">
                <NumberField label={msg`Threshold`} unit={unit ?? msg`raw`} {...orNull(bound("threshold"))} />
                <NumberField label={msg`Keep before it`} unit="s" {...orNull(bound("preTriggerS"))} />
                <NumberField label={msg`Stop when quiet for`} unit="s" {...orNull(bound("quietS"))} />
              </div>
            </Card>
          </div>
        </div>
      </Editable>
    </>
  );
}
