import { type Block, figure, tableBlocks } from "../../analysis/display/blocks.ts";
import { describeCalibration, describeFilter, describeSource } from "../../analysis/display/set-up.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { labelWithUnit } from "../../analysis/quantities/wording.ts";
import type { Trace } from "../../analysis/signal/trace.ts";
import { SOFTWARE_VERSION } from "../workspace/package-files.ts";
import type { OpenedTrace } from "./open-trace.ts";

const MOST_GAPS = 50;

const inUtc = (isoTime: string): string => `${isoTime.slice(0, 19).replace("T", " ")} UTC`;

type Recorded = Pick<OpenedTrace, "name" | "filter" | "run" | "carried"> & { trace: Pick<Trace, "gaps" | "channels"> };

/** All that a reader needs to trace figures back to the raw readings, on a run's page and in its report. */
export function provenanceBlocks(
  { name, trace, filter, run, carried }: Recorded,
  checksum: string,
  when = inUtc,
): Block[] {
  const { gaps, channels } = trace;
  const origin = run
    ? [
        ["Run", `${run.id} (${run.status})`],
        ["Source", describeSource(run.source)],
        ["Started", when(run.startedAt)],
        ["Recorded with", `dietorque ${run.softwareVersion}`],
        ["Rejected lines", String(run.rejectedLines)],
      ]
    : [["File", name]];
  const rows = [
    ...origin,
    ...(channels[0].holdsZero ? [["Zero", "The gauge is said to hold its zero."]] : []),
    ["RC filter", `${describeFilter(filter)}. It affects only the filtered curve and its peak.`],
    ["Gaps", gaps.length === 0 ? "None" : String(gaps.length)],
    ["Analysed with", `dietorque ${SOFTWARE_VERSION}`],
    [`SHA-256 of ${run ? "samples.csv" : "the file"}`, checksum],
  ];
  return [
    ...tableBlocks("How it was recorded and analysed", ["Item", "Value"], rows),
    ...tableBlocks(
      "A tare is the raw reading that counts as zero, in place of the calibration's offset.",
      ["Column", "Calibration", "Tare"],
      channels.map((each) => [
        labelWithUnit(`"${each.name}"`, each.unit),
        describeCalibration(each),
        significant(each.tareRaw, 7),
      ]),
    ),
    ...tableBlocks(
      gaps.length > MOST_GAPS ? `The first ${MOST_GAPS} gaps` : "Gaps",
      ["From, s", "To, s", "Reason"],
      gaps.slice(0, MOST_GAPS).map(({ fromS, toS, reason }) => [figure(fromS, 3), figure(toS, 3), reason]),
    ),
    ...tableBlocks(
      "The first rejected lines",
      ["Line", "Reason"],
      run?.rejections.map(({ line, reason }) => [line, reason]) ?? [],
    ),
    ...tableBlocks(
      "Changes since recording",
      ["When", "Change"],
      (run ?? carried)?.history.map(({ at, change }) => [when(at), change]) ?? [],
    ),
  ];
}
