import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { significant } from "../../analysis/quantities/wording.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import type { ListedPort } from "../../server/bench/routes.ts";
import { useApi, usePolling } from "../client/api.ts";
import { commandBench } from "../client/live.ts";
import { SimulatedBadge } from "./banner.tsx";
import { SelectField, TextField } from "./fields.tsx";
import "./line-preview.css";

const RELIST_MS = 3000;

const STATES: Record<BenchState["source"]["state"], [tone: string, text: Words]> = {
  connecting: ["warning", msg`Waiting for data`],
  live: ["good", msg`Live`],
  paused: ["", msg`Paused`],
  ended: ["", msg`Ended`],
  disconnected: ["danger", msg`Disconnected`],
};

export function SourceBadges({ state: { source, stalled, rateHz } }: { state: BenchState }): VNode {
  const [tone, text] = stalled ? ["danger", msg`No data`] : STATES[source.state];
  const isLive = !stalled && source.state === "live";
  return (
    <>
      {source.simulated && <SimulatedBadge />}
      <span class={`badge ${tone}`}>
        {isLive && source.kind === "replay" ? msg`Playing` : text}
        {isLive && rateHz !== null && msg`, ${significant(rateHz, 3)} Hz`}
      </span>
    </>
  );
}

export function SourcePicker({ state: { source, recording } }: { state: BenchState }): VNode {
  const ports = useApi<ListedPort[]>("/ports");
  const [typing, setTyping] = useState(false);
  usePolling(ports, recording ? null : RELIST_MS);

  const current = source.kind === "serial" ? `port:${source.name}` : source.kind;
  const listed = [
    { value: "simulator", label: msg`Simulator` },
    ...(ports.value ?? []).map(({ path, description }) => ({
      value: `port:${path}`,
      label: joined([path, description]),
    })),
  ];
  const unlisted = { value: current, label: source.kind === "replay" ? msg`Replay of ${source.name}` : source.name };
  const options = [
    ...listed,
    ...(listed.some(({ value }) => value === current) ? [] : [unlisted]),
    { value: "other", label: msg`Another port…` },
  ];

  async function connect(path: string): Promise<void> {
    await commandBench("POST", "/bench/source", { kind: "serial", path: path.trim() });
    setTyping(false);
  }
  function choose(value: string): unknown {
    setTyping(value === "other");
    if (value === "simulator") return commandBench("POST", "/bench/source", { kind: value });
    return value.startsWith("port:") && connect(value.slice("port:".length));
  }
  return (
    <>
      <SelectField
        label={msg`Source`}
        hideLabel
        value={typing ? "other" : current}
        options={options}
        disabled={recording !== null}
        onChange={choose}
      />
      {typing && (
        <TextField
          label={msg`Port name`}
          placeholder={msg`COM3 or /dev/ttyUSB0`}
          value=""
          hint={msg`Press Enter to connect.`}
          focused
          onChange={connect}
        />
      )}
    </>
  );
}

const printable = (line: string): string => line.replace(/(?!\t)\p{Cc}/gu, "·");

/** The lines as they come, and those that were not read, with the reason. */
export function LinePreview({ state: { source, stream, rejections, rejectedLines } }: { state: BenchState }): VNode {
  const rejected = rejections.map(({ line, reason }) => joined([`${printable(line).slice(0, 40)}  ←`, reason]));
  return (
    <div class="line-preview">
      <p>{stream ? msg`Detected: ${stream.description}` : msg`No format has been detected yet.`}</p>
      <div>
        <h3>{msg`Incoming`}</h3>
        <pre class="well">{source.lines.map(printable).join("\n") || msg`No lines.`}</pre>
      </div>
      <div>
        <h3>{msg`Rejected: ${rejectedLines}`}</h3>
        <pre class="well">{joined(rejected, "\n") || msg`None.`}</pre>
      </div>
    </div>
  );
}
