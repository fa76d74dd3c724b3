import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Chart } from "../../../analysis/display/chart.ts";
import { nameConditions } from "../../../analysis/display/tool/name-conditions.ts";
import { significant } from "../../../analysis/quantities/numbers.ts";
import { CONDITION_IDS } from "../../../analysis/quantities/quantity.ts";
import { loadIn } from "../../../analysis/quantities/units.ts";
import { labelWithUnit } from "../../../analysis/quantities/wording.ts";
import { loadName } from "../../../analysis/signal/channel.ts";
import { counted, msg, type Words } from "../../../analysis/wording/message.ts";
import type { ImportPreview } from "../../../server/runs/import-run.ts";
import { say } from "../../client/language.ts";
import { Banner, Loading, SimulatedBadge } from "../../components/banner.tsx";
import { ChartView } from "../../components/chart-view.tsx";

type Understood = Extract<ImportPreview["outcome"], { kind: "understood" }>;

export const describeSamples = ({ samples, durationS }: Understood): Words =>
  msg`${counted(samples, "sample")} in ${significant(durationS)} s`;

interface PreviewProps<Outcome> {
  name: string;
  outcome: Outcome;
  isBatch: boolean;
}

/** The curve as it would be stored, with all that was assumed; or why there is none. */
export function FilePreview({ name, outcome, isBatch }: PreviewProps<ImportPreview["outcome"] | undefined>): VNode {
  if (!outcome) return <Loading label={msg`Reading ${name}`} />;
  if (outcome.kind === "understood") return <Curve name={name} outcome={outcome} isBatch={isBatch} />;
  return (
    <Banner tone={outcome.field ? "warning" : "danger"}>
      <span>
        <b>{name}.</b> {outcome.text}
      </span>
    </Banner>
  );
}

function Curve({ name, outcome, isBatch }: PreviewProps<Understood>): VNode {
  const { channel, points, unit, warnings, simulated, conditions } = outcome;
  const statedIds = CONDITION_IDS.filter((id) => id in conditions);
  const stated = nameConditions(conditions, statedIds);
  const chart = useMemo(
    (): Chart => ({
      title: msg`${name}: ${describeSamples(outcome)}`,
      x: { label: msg`Time, s` },
      y: { label: labelWithUnit(loadName(unit), unit ?? msg`no unit`) },
      marks: [{ kind: "line", tone: "accent", thin: true, points }],
      heightPx: 200,
    }),
    [outcome],
  );
  return (
    <div class="stack">
      <ChartView chart={chart} />
      {simulated && (
        <div>
          <SimulatedBadge />
        </div>
      )}
      {stated && (
        <Banner tone="info">
          {isBatch
            ? msg`The file states these conditions, which its run keeps: ${stated}.`
            : msg`The file states these conditions, which hold unless you give others: ${stated}.`}
        </Banner>
      )}
      {!loadIn(unit) && (
        <Banner tone="info">
          {channel.unit === null
            ? msg`The file does not say what these readings are in. If they are torques, choose their unit. Otherwise they give no k_c until the run is given a calibration.`
            : msg`These readings are no torques yet. They give no k_c until the run is given a calibration, on its own page.`}
        </Banner>
      )}
      {warnings.map(({ code, text }) => (
        <Banner key={say(text)} tone={code === "recipe-recalled" ? "info" : "warning"}>
          <span>{text}</span>
        </Banner>
      ))}
    </div>
  );
}
