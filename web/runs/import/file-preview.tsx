import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Chart } from "../../../analysis/display/chart.ts";
import { counted, significant } from "../../../analysis/quantities/numbers.ts";
import { loadIn } from "../../../analysis/quantities/units.ts";
import { loadName } from "../../../analysis/signal/channel.ts";
import type { ImportPreview } from "../../../server/runs/import-run.ts";
import { Banner, Loading, SimulatedBadge } from "../../components/banner.tsx";
import { ChartView } from "../../components/chart-view.tsx";

type Understood = Extract<ImportPreview["outcome"], { kind: "understood" }>;

export const describeSamples = ({ samples, durationS }: Understood): string =>
  `${counted(samples, "sample")} in ${significant(durationS)} s`;

/** The curve as it would be stored, with all that was assumed; or why there is none. */
export function FilePreview({ name, outcome }: { name: string; outcome: ImportPreview["outcome"] | undefined }): VNode {
  if (!outcome) return <Loading label={`Reading ${name}`} />;
  if (outcome.kind === "understood") return <Curve name={name} outcome={outcome} />;
  return (
    <Banner tone={outcome.field ? "warning" : "danger"}>
      <span>
        <b>{name}.</b> {outcome.text}
      </span>
    </Banner>
  );
}

function Curve({ name, outcome }: { name: string; outcome: Understood }): VNode {
  const { channel, points, unit, warnings, simulated, conditions } = outcome;
  const chart = useMemo(
    (): Chart => ({
      title: `${name}: ${describeSamples(outcome)}`,
      x: { label: "Time, s" },
      y: { label: `${loadName(unit)}, ${unit ?? "no unit"}` },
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
      {Object.keys(conditions).length > 0 && (
        <p class="soft">The file has its own conditions. Any that you give take their place.</p>
      )}
      {!loadIn(unit) && (
        <Banner tone="info">
          {channel.unit === null
            ? "The file does not say what these readings are in. If they are torques, choose their unit. Otherwise they give no k_c until the run is given a calibration."
            : "These readings are no torques yet. They give no k_c until the run is given a calibration, on its own page."}
        </Banner>
      )}
      {warnings.map(({ text }) => (
        <Banner key={text}>
          <span>{text}</span>
        </Banner>
      ))}
    </div>
  );
}
