import type { VNode } from "preact";
import type { BenchState } from "../../server/bench/bench-state.ts";
import "./line-preview.css";
import { joined, msg } from "../../analysis/wording/message.ts";

const printable = (line: string): string => line.replace(/(?!\t)\p{Cc}/gu, "·");

/** The lines as they come, and those that were not read, with the reason. */
export function LinePreview({ state: { source, stream, rejections, rejectedLines } }: { state: BenchState }): VNode {
  const rejected = rejections.map(({ line, reason }) => joined([`${printable(line).slice(0, 40)}  ←`, reason]));
  return (
    <div class="line-preview">
      <p>{stream ? msg`Detected: ${stream.description}` : msg`No format has been detected yet.`}</p>
      <div>
        <h3>{msg`Incoming`}</h3>
        <pre>{source.lines.map(printable).join("\n") || msg`No lines.`}</pre>
      </div>
      <div>
        <h3>{msg`Rejected: ${rejectedLines}`}</h3>
        <pre>{joined(rejected, "\n") || msg`None.`}</pre>
      </div>
    </div>
  );
}
