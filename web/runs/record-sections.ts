import { type Block, figure, type Section, tableBlocks } from "../../analysis/display/blocks.ts";
import { localTime } from "../../analysis/display/local-time.ts";
import { describeSource } from "../../analysis/display/set-up.ts";
import type { RunDetail } from "../../server/runs/run-detail.ts";

/** How a run came about, what was lost on the way, and what was changed since. */
export function recordSections({ run, analysis }: RunDetail): Section[] {
  const { rejections, rejectedLines, source } = run;
  const { samples, durationS } = analysis;
  const facts = [
    { label: "Id", cell: run.id },
    { label: "Started", cell: localTime(run.startedAt) },
    { label: "Source", cell: describeSource(source) },
    { label: "Leading channel", cell: run.channels[0].name },
    { label: "Samples", cell: figure(samples, 0) },
    { label: "Mean rate", cell: figure((samples - 1) / durationS), unit: "Hz" },
    { label: "Rejected lines", cell: figure(rejectedLines, 0) },
    { label: "Gaps", cell: figure(run.gaps.length, 0) },
  ];
  const blocks: Block[] = [
    { kind: "facts", facts },
    ...tableBlocks(
      "Gaps",
      ["From, s", "To, s", "Reason"],
      run.gaps.map(({ fromS, toS, reason }) => [figure(fromS, 3), figure(toS, 3), reason]),
    ),
    ...tableBlocks(
      rejections.length < rejectedLines ? `The first ${rejections.length} rejected lines` : "Rejected lines",
      ["Line", "Reason"],
      rejections.map(({ line, reason }) => [line, reason]),
    ),
    ...tableBlocks(
      "Changes since recording",
      ["When", "Change"],
      run.history.toReversed().map(({ at, change }) => [localTime(at).replace(" ", "\u00a0"), change]),
    ),
  ];
  return [{ heading: "Record", blocks, appendix: true }];
}
