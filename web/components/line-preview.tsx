import type { VNode } from "preact";
import type { BenchState } from "../../server/bench/bench-state.ts";
import "./line-preview.css";
import { msg } from "../../analysis/wording/message.ts";

const printable = (line: string): string => line.replace(/(?!\t)\p{Cc}/gu, "·");

/** The lines as they come, and those that were not read, with the reason. */
export function LinePreview({ state: { source, stream, rejections, rejectedLines } }: { state: BenchState }): VNode {
  return (
    <div class="line-preview">
      <p>{stream ? msg`Detected: ${stream.description}` : msg`No format has been detected yet.`}</p>
      <div>
        <h3>{msg`Incoming`}</h3>
        <pre>{source.lines.map(printable).join("\n") || msg`No lines.`}</pre>
      </div>
      <div>
        <h3>{msg`Rejected: ${rejectedLines}`}</h3>
        <pre>
          {rejections.map(({ line, reason }) => `${printable(line).slice(0, 40)}  ← ${reason}`).join("\n") ||
            msg`None.`}
        </pre>
      </div>
    </div>
  );
}
