import type { Thread } from "../../die/thread.ts";
import { evenlySpaced } from "../../statistics/interpolate.ts";
import type { Exhibits } from "../working/working.ts";

const STEPS = 10;

/** An angle from the thread's root out to its nominal diameter, as a table and a chart. */
export function alongEdge(
  { minorDiameterMm, nominalMm }: Thread,
  { key, name, symbol }: { key: string; name: string; symbol: string },
  angleDegAt: (radiusMm: number) => number,
): Exhibits {
  const radiiMm = evenlySpaced(minorDiameterMm / 2, nominalMm / 2, STEPS);
  const points = radiiMm.map((radiusMm): [number, number] => [radiusMm, angleDegAt(radiusMm)]);
  const [caption, radiusLabel, angleLabel] = [`${name} along the edge`, "Radius ρ, mm", `${name} ${symbol}, °`];
  const rows = points.map(([radiusMm, angleDeg]) => ({ radiusMm, [key]: angleDeg }));
  return {
    tables: { edge: { caption, columns: { radiusMm: radiusLabel, [key]: angleLabel }, rows } },
    charts: [
      { title: caption, x: { label: radiusLabel }, y: { label: angleLabel }, marks: [{ kind: "line", points }] },
    ],
  };
}
