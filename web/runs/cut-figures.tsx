import type { VNode } from "preact";
import type { CutResult } from "../../analysis/cut/cut-result.ts";
import { type AnyCut, isSteady } from "../../analysis/cut/steady/steady-cut.ts";
import { loadName } from "../../analysis/display/cut/result-facts.ts";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import { loadIn } from "../../analysis/quantities/operations.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { labelWithUnit } from "../../analysis/quantities/wording.ts";
import type { Channel } from "../../analysis/signal/trace.ts";
import { Stat } from "../components/card.tsx";
import type { Band, PlotRange } from "../components/time-plot.tsx";

/** A cut's main results in large digits. `cut` is what was found, if anything was. */
export function CutFigures({ result, cut }: { result: CutResult; cut?: AnyCut }): VNode {
  const { operation, kc, kcUncertainty, steadyLevel, unit } = result;
  const load = (value: number | null) => ({
    value: value !== null && value < 1 ? significant(value, 3) : fixed(value, Number(value) < 1000 ? 2 : 0),
    unit: unit ?? "",
  });
  const uncertainty = kcUncertainty === null ? "" : `± ${fixed(kcUncertainty, 0)} `;
  const doubtful = result.doubts.length > 0 ? " (doubtful)" : "";
  return (
    <div class="stats">
      {operation !== "steady" && <Stat label={`k_c${doubtful}`} value={fixed(kc, 0)} unit={`${uncertainty}N/mm²`} />}
      {operation === "threading" && (
        <>
          <Stat label="M_cut" {...load(result.cuttingTorqueNm)} />
          <Stat label="M_sizing" {...load(result.sizingTorqueNm)} />
          <Stat label="M_total" {...load(result.totalTorqueNm)} />
          <Stat label="K_M" value={fixed(result.torqueRatio, 2)} />
        </>
      )}
      {steadyLevel !== null && (
        <Stat label={`Mean ${loadIn(unit)?.load ?? "level"}${doubtful}`} {...load(steadyLevel)} />
      )}
      {cut && isSteady(cut) && (
        <>
          <Stat label="Peak" {...load(cut.peak)} />
          <Stat label="Pulsation" value={fixed(cut.pulsation.percent, 1)} unit="%" />
        </>
      )}
    </div>
  );
}

/** The stages, and over them what the fit left out. */
export function stageBands(cut: AnyCut, boundariesS?: number[]): Band[] {
  const stages = cut.stages.map(({ stage, name, fromS, toS }, index) => ({
    from: boundariesS?.[index] ?? fromS,
    to: boundariesS?.[index + 1] ?? toS,
    label: `${stage} ${name}`,
    shortLabel: String(stage),
  }));
  const leftOut = isSteady(cut) ? [] : cut.leftOut;
  return [
    ...stages,
    ...leftOut.map(
      ({ name, kind, fromS, toS }): Band => ({ from: fromS, to: toS, label: name, shortLabel: kind, tone: "warning" }),
    ),
  ];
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
  return labelWithUnit(loadName(unit), unit);
}

/** A cut's time, with a little before and after it. */
export function spanAround({ fromS, toS }: Pick<CutResult, "fromS" | "toS">): PlotRange {
  const marginS = 0.06 * (toS - fromS);
  return [fromS - marginS, toS + marginS];
}
