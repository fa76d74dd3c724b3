import type { VNode } from "preact";
import type { Cut } from "../../analysis/cut/model/cut.ts";
import { asRead, measureUnit } from "../../analysis/cut/model/figures.ts";
import { figureName, measuresShown } from "../../analysis/display/cut/result-facts.ts";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { labelWithUnit } from "../../analysis/quantities/wording.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import { loadName } from "../../analysis/signal/channel.ts";
import { Stat } from "../components/card.tsx";
import type { Band, PlotRange } from "../components/time-plot.tsx";

/** A cut's main results in large digits. */
export function CutFigures({ result }: { result: Cut }): VNode {
  const { kc, kcUncertainty, whyNoKc, steadyLevel, pulsation, peak, unit } = result;
  const load = (value: number | null): string =>
    value !== null && value < 1 ? significant(value, 3) : fixed(value, Number(value) < 1000 ? 2 : 0);
  const uncertainty = kcUncertainty === null ? "" : `± ${fixed(kcUncertainty, 0)} `;
  const doubtful = result.doubts.length > 0 ? " (doubtful)" : "";
  const levels = measuresShown(result).filter((measure) => measure !== "kc");
  return (
    <div class="stats">
      {(kc ?? whyNoKc) !== null && <Stat label={`k_c${doubtful}`} value={fixed(kc, 0)} unit={`${uncertainty}N/mm²`} />}
      {levels.map((measure) => (
        <Stat
          label={figureName(measure, result) + (measure === "steadyLevel" ? doubtful : "")}
          value={load(asRead(result, measure))}
          unit={measureUnit(result, measure) ?? ""}
        />
      ))}
      {steadyLevel !== null && pulsation && levels.length === 1 && (
        <>
          <Stat label="Peak" value={load(peak)} unit={unit ?? ""} />
          <Stat label="Pulsation" value={fixed(pulsation.percent, 1)} unit="%" />
        </>
      )}
    </div>
  );
}

/** The stages, and over them what the fit left out. */
export function stageBands(cut: Cut, boundariesS?: number[]): Band[] {
  const stages = cut.stages.map(({ stage, name, fromS, toS }, index) => ({
    from: boundariesS?.[index] ?? fromS,
    to: boundariesS?.[index + 1] ?? toS,
    label: `${stage} ${name}`,
    shortLabel: String(stage),
  }));

  return [
    ...stages,
    ...cut.leftOut.map(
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
export function spanAround({ fromS, toS }: Pick<Cut, "fromS" | "toS">): PlotRange {
  const marginS = 0.06 * (toS - fromS);
  return [fromS - marginS, toS + marginS];
}
