import { describeReading, READ_AS } from "../../analysis/cut/model/reading.ts";
import { type Block, figure, tableBlocks } from "../../analysis/display/blocks.ts";
import { describeCalibration, describeFilter, describeSource } from "../../analysis/display/set-up.ts";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import { capitalised, labelWithUnit } from "../../analysis/quantities/wording.ts";
import { SOFTWARE_VERSION } from "../workspace/package-files.ts";
import type { OpenedTrace } from "./open-trace.ts";

const MOST_GAPS = 50;

const inUtc = (isoTime: string): string => `${isoTime.slice(0, 19).replace("T", " ")} UTC`;

/** All that a reader needs to trace a report's figures back to the raw readings. */
export function provenanceBlocks({ name, trace, filter, run, carried }: OpenedTrace, checksum: string): Block[] {
  const {
    gaps,
    channels: [channel],
  } = trace;
  const { tareRaw = null } = channel;
  const corrections = ((run ?? carried)?.stageCorrections ?? []).map(
    ({ boundariesS }) => `${boundariesS.map((atS) => fixed(atS, 2)).join(", ")} s`,
  );
  const readings = ((run ?? carried)?.readings ?? []).map(
    (reading) => `${capitalised(READ_AS[reading.as])}: ${describeReading(reading)}`,
  );
  const origin = run
    ? [
        ["Run", `${run.id} (${run.status})`],
        ["Source", describeSource(run.source)],
        ["Started", inUtc(run.startedAt)],
        ["Recorded with", `dietorque ${run.softwareVersion}`],
        ["Rejected lines", String(run.rejectedLines)],
      ]
    : [["File", name]];
  const rows = [
    ...origin,
    ["Column", labelWithUnit(`"${trace.channels[0].name}"`, trace.channels[0].unit)],
    ["Calibration", describeCalibration(channel)],
    [
      "Tare",
      tareRaw === null ? "None" : `At a reading of ${significant(tareRaw, 7)}, in place of the calibration's offset`,
    ],
    ...trace.channels.slice(1).map((each) => [`Calibration of "${each.name}"`, describeCalibration(each)]),
    ...(channel.holdsZero ? [["Zero", "The gauge is said to hold its zero."]] : []),
    ["RC filter", `${describeFilter(filter)}. It affects only the filtered curve and its peak.`],
    ["Gaps", gaps.length === 0 ? "None" : String(gaps.length)],
    ["Boundaries set by hand", corrections.join("\n") || "None"],
    ["Levels read by hand", readings.join("\n") || "None"],
    ["Analysed with", `dietorque ${SOFTWARE_VERSION}`],
    [`SHA-256 of ${run ? "samples.csv" : "the file"}`, checksum],
  ];
  return [
    ...tableBlocks("How it was recorded and analysed", ["Item", "Value"], rows),
    ...tableBlocks(
      gaps.length > MOST_GAPS ? `The first ${MOST_GAPS} gaps` : "Gaps",
      ["From, s", "To, s", "Reason"],
      gaps.slice(0, MOST_GAPS).map(({ fromS, toS, reason }) => [figure(fromS, 3), figure(toS, 3), reason]),
    ),
    ...tableBlocks(
      "Changes since recording",
      ["When", "Change"],
      run?.history.map(({ at, change }) => [inUtc(at), change]) ?? [],
    ),
  ];
}
