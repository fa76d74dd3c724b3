import { type Block, figure, tableBlocks } from "../../analysis/display/blocks.ts";
import { describeCalibration, describeFilter, describeSource } from "../../analysis/display/set-up.ts";
import { labelWithUnit, significant } from "../../analysis/quantities/wording.ts";
import type { Trace } from "../../analysis/signal/trace.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { SOFTWARE_VERSION } from "../workspace/package-files.ts";
import type { OpenedTrace } from "./open-trace.ts";

import type { Run } from "./run-schema.ts";

const MOST_GAPS = 50;

const inUtc = (isoTime: string): Words => `${isoTime.slice(0, 19).replace("T", " ")} UTC`;

const STATUSES: Record<Run["status"], Words> = {
  recording: msg`recording @@ a run's status`,
  complete: msg`complete @@ a run's status`,
  interrupted: msg`interrupted @@ a run's status`,
  failed: msg`failed @@ a run's status`,
};

type Recorded = Pick<OpenedTrace, "name" | "filter" | "run" | "history"> & { trace: Pick<Trace, "gaps" | "channels"> };

/** All that a reader needs to trace figures back to the raw readings, on a run's page and in its report. */
export function provenanceBlocks(
  { name, trace, filter, run, history }: Recorded,
  checksum: string,
  when = inUtc,
): Block[] {
  const { gaps, channels } = trace;
  const origin = run
    ? [
        [msg`Run`, msg`${run.id} (${STATUSES[run.status]})`],
        [msg`Source`, describeSource(run.source)],
        [msg`Started`, when(run.startedAt)],
        [msg`Recorded with`, `dietorque ${run.softwareVersion}`],
        [msg`Rejected lines`, String(run.rejectedLines)],
      ]
    : [[msg`File`, name]];
  const rows = [
    ...origin,
    ...(channels[0].holdsZero ? [[msg`Zero`, msg`The gauge is said to hold its zero.`]] : []),
    [msg`RC filter`, msg`${describeFilter(filter)}. It affects only the filtered curve and its peak.`],
    [msg`Gaps`, gaps.length === 0 ? msg`None` : String(gaps.length)],
    [msg`Analysed with`, `dietorque ${SOFTWARE_VERSION}`],
    [run ? msg`SHA-256 of samples.csv` : msg`SHA-256 of the file`, checksum],
  ];
  return [
    ...tableBlocks(msg`How it was recorded and analysed`, [msg`Item @@ of a record`, msg`Value`], rows),
    ...tableBlocks(
      msg`A tare is the raw reading that counts as zero, in place of the calibration's offset.`,
      [msg`Column`, msg`Calibration`, msg`Tare @@ the zero`],
      channels.map((each) => [
        labelWithUnit(`"${each.name}"`, each.unit),
        describeCalibration(each),
        significant(each.tareRaw, 7),
      ]),
    ),
    ...tableBlocks(
      gaps.length > MOST_GAPS ? msg`The first ${MOST_GAPS} gaps` : msg`Gaps`,
      [msg`From, s`, msg`To, s`, msg`Reason`],
      gaps.slice(0, MOST_GAPS).map(({ fromS, toS, reason }) => [figure(fromS, 3), figure(toS, 3), reason]),
    ),
    ...tableBlocks(
      msg`The first rejected lines`,
      [msg`Line @@ of text`, msg`Reason`],
      run?.rejections.map(({ line, reason }) => [line, reason]) ?? [],
    ),
    ...tableBlocks(
      msg`Changes since recording`,
      [msg`When`, msg`Change @@ an edit`],
      history.map(({ at, change }) => [when(at), change]),
    ),
  ];
}
