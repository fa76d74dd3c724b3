import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { fitCalibration } from "../../../analysis/calibration/fit-calibration.ts";
import type { Weighing } from "../../../analysis/calibration/weighing.ts";
import { calibrationSections } from "../../../analysis/display/calibration/sections.ts";
import { joined, localTime, msg } from "../../../analysis/wording/message.ts";
import type { StoredCalibration } from "../../../server/calibration/calibrations.ts";
import { api, useApi } from "../../client/api.ts";
import { benchState } from "../../client/live.ts";
import { navigate } from "../../client/router.ts";
import { Loading, SimulatedBadge } from "../../components/banner.tsx";
import { Sections } from "../../components/blocks.tsx";
import { Button } from "../../components/button.tsx";
import { PageHead } from "../../components/page-head.tsx";
import { ALL_REPORTS, ReportButtons } from "../../components/report-buttons.tsx";
import { showToast } from "../../components/toasts.tsx";
import { chosenChannel, putInForce } from "./draft.ts";

/** Stores a weighing, shows it, and puts it in force unless it is simulated. */
export async function saveWeighing(weighing: Weighing, onStored?: () => void): Promise<void> {
  const { id, simulated } = await api<StoredCalibration>("POST", "/calibrations", weighing);
  onStored?.();
  navigate(`/rig/calibrate?id=${id}`);
  if (simulated) return;
  await putInForce({ id });
  showToast({ text: msg`The rig is calibrated. Take the weights and any arm off, and press T on the Bench to tare.` });
}

/** Whether a stored calibration is the rig's, and the way to make it so where it may be. */
export function CalibrationUse({ stored }: { stored: StoredCalibration }): VNode {
  const { id, simulated } = stored;
  if (simulated) return <SimulatedBadge />;
  if (benchState.value && chosenChannel().channel.calibration?.id === id)
    return <span class="badge good">{msg`In force`}</span>;
  const label = msg`Use the calibration of ${localTime(stored.savedAt)}`;
  return <Button label={label} edits onClick={() => putInForce({ id })}>{msg`Use`}</Button>;
}

export function SavedCalibration({ id }: { id: string }): VNode {
  const path = `/calibrations/${encodeURIComponent(id)}`;
  const { value: stored, error } = useApi<StoredCalibration>(path);
  const sections = useMemo(() => stored && calibrationSections(fitCalibration(stored.points, stored.gives)), [stored]);
  if (!stored || !sections) return <Loading error={error} />;
  const origin = stored.source && msg`Readings from ${stored.source}`;
  return (
    <>
      <PageHead under={[msg`Rig`, "/rig"]} title={msg`Calibration of ${localTime(stored.savedAt)}`}>
        <CalibrationUse stored={stored} />
        <ReportButtons path={`${path}/report`} label={msg`Certificate`} formats={ALL_REPORTS} />
      </PageHead>
      <p class="soft">{joined([stored.instrument, stored.operator, origin, stored.notes], " · ")}</p>
      <Sections sections={sections} />
    </>
  );
}
