import type { VNode } from "preact";
import type { Cut } from "../../analysis/cut/threading/cut.ts";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import type { Channel } from "../../analysis/signal/trace.ts";
import { Stat } from "../components/card.tsx";
import type { Band, PlotRange } from "../components/time-plot.tsx";

/** A cut's main results in large digits. */
export function CutFigures({ cut, unit }: { cut: Cut; unit: string | null }): VNode {
  const torque = (value: number) => ({ value: value < 1 ? significant(value, 3) : fixed(value, 2), unit: unit ?? "" });
  const uncertainty = cut.kcUncertainty ? `± ${fixed(cut.kcUncertainty.combined, 0)} ` : "";
  return (
    <div class="stats">
      <Stat
        label={cut.doubts.length > 0 ? "k_c (doubtful)" : "k_c"}
        value={fixed(cut.kc, 0)}
        unit={`${uncertainty}N/mm²`}
      />
      <Stat label="M_cut" {...torque(cut.cuttingTorqueNm)} />
      <Stat label="M_sizing" {...torque(cut.sizingTorqueNm)} />
      <Stat label="M_total" {...torque(cut.totalTorqueNm)} />
      <Stat label="K_M" value={fixed(cut.torqueRatio, 2)} />
    </div>
  );
}

export function stageBands({ stages }: Cut, boundariesS?: number[]): Band[] {
  return stages.map(({ stage, name, fromS, toS }, index) => ({
    from: boundariesS?.[index] ?? fromS,
    to: boundariesS?.[index + 1] ?? toS,
    label: `${stage} ${name}`,
    shortLabel: String(stage),
  }));
}

export function channelLabel({ name, unit }: Channel): string {
  return !unit || name.includes(unit) ? name : `${name}, ${unit}`;
}

/** The die of a run, which is what tells the runs of one experiment apart. */
export function dieLabel({ lands, chamferDeg, rakeDeg }: Conditions): string | undefined {
  if ((lands ?? chamferDeg ?? rakeDeg) === undefined) return undefined;
  const angles = [chamferDeg, rakeDeg].map((angle) => (angle === undefined ? "–" : `${significant(angle)}°`));
  return [lands ?? "–", ...angles].join(",\u00a0");
}

export const DIE_HEADING = "Die z, κ_r, γ_p";

export function torqueLabel(unit: string | null): string {
  return unit === "N·m" ? "Torque, N·m" : `Uncalibrated reading${unit ? `, ${unit}` : ""}`;
}

/** A cut's time, with a little before and after it. */
export function spanAround({ stages }: Cut): PlotRange {
  const [fromS, toS] = [stages[0].fromS, stages[stages.length - 1].toS];
  const marginS = 0.06 * (toS - fromS);
  return [fromS - marginS, toS + marginS];
}
