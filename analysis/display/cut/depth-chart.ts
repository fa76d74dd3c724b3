import type { Cut } from "../../cut/model/cut.ts";
import { OPERATIONS } from "../../cut/operations/operations.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import type { Block } from "../blocks.ts";
import { type Mark, pointsOf } from "../chart.ts";
import { loadLabel } from "./charts.ts";

/** The way in against depth, with the mean over its stretch. Empty where the operation's depth does not follow from time. */
export function depthBlocks(
  { operation, curve, stages, fromS, steadyLevel, unit }: Cut,
  conditions: Conditions,
): Block[] {
  const feedMmS = OPERATIONS[operation].feedMmS?.(conditions);
  if (!feedMmS || !curve || steadyLevel === null) return [];
  const depthMm = (atS: number): number => feedMmS * (atS - fromS);
  const wayIn = pointsOf(curve.timeS.map(depthMm), curve.measured).filter(
    (_, bin) => curve.timeS[bin] >= fromS && curve.timeS[bin] <= stages[2].toS,
  );
  const mean = pointsOf([stages[1].fromS, stages[1].toS].map(depthMm), [steadyLevel, steadyLevel]);
  const marks: Mark[] = [
    { kind: "line", name: "Measured", points: wayIn, tone: "accent", thin: true },
    { kind: "line", name: "Mean", points: mean, tone: "ink" },
  ];
  const axes = { x: { label: "Depth from first contact, mm" }, y: { label: loadLabel(unit) } };
  return [{ kind: "chart", chart: { title: "Torque against depth", ...axes, heightPx: 220, marks } }];
}
