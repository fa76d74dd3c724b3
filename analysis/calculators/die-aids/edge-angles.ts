import * as z from "zod";
import { parseThread, type Thread } from "../../die/thread.ts";
import { degrees, radians } from "../../quantities/angles.ts";
import { refuseAt } from "../../quantities/input-error.ts";
import { textInput } from "../../quantities/inputs.ts";
import { significant } from "../../quantities/wording.ts";
import { evenlySpaced } from "../../statistics/evenly-spaced.ts";
import { joined, msg, type Words } from "../../wording/message.ts";
import { amount, defineCalculator, type Formula, type Working, worked } from "../working/working.ts";

const STEPS = 10;

/** An angle from the thread's root out to its nominal diameter: at both ends, and as a table and a chart. */
function alongEdge(
  work: Working,
  { minorDiameterMm, nominalMm }: Thread,
  [id, name, symbol]: [string, Words, string],
  angleAt: (radiusMm: number) => Formula,
): [rootDeg: number, crestDeg: number] {
  const key = `${id.toLowerCase()}Deg`;
  const radiiMm = evenlySpaced(minorDiameterMm / 2, nominalMm / 2, STEPS);
  const points = radiiMm.map((radiusMm): [number, number] => [radiusMm, angleAt(radiusMm).result]);
  const [caption, x, y] = [msg`${name} along the edge`, msg`Radius ρ, mm`, msg`${name} ${symbol}, °`];
  const rows = points.map(([radiusMm, angleDeg]) => ({ radiusMm, [key]: angleDeg }));
  work.tables.edge = { caption, columns: { radiusMm: x, [key]: y }, rows };
  work.charts.push({ title: caption, x: { label: x }, y: { label: y }, marks: [{ kind: "line", points }] });
  return [
    work.main(`root${id}Deg`, msg`${name} at the root`, "°", angleAt(minorDiameterMm / 2)),
    work.main(`crest${id}Deg`, msg`${name} at the crest`, "°", angleAt(nominalMm / 2)),
  ];
}

export const edgeRake = defineCalculator({
  name: "edge-rake",
  title: msg`Rake along the edge`,
  summary: msg`How the rake falls from the thread's root to its crest, on a flat face or in a round chip hole.`,
  source: msg`Ivanov 2010, section 2.7`,
  // biome-ignore format: a table
  inputs: z.strictObject({
    thread: textInput({ label: msg`Thread` }),
    rake: amount(msg`Rake at the root γ_1`, [-30, 60], "°", { otherwise: msg`from the hole` }).optional(),
    holeRadius: amount(msg`Chip hole's radius h`, [0.05, 500], "mm", { otherwise: msg`a flat face` }).optional(),
    holeCentre: amount(msg`Its centre from the axis e`, [0.05, 1000], "mm", { otherwise: msg`from the rake` }).optional(),
  }),
  example: { thread: "M20x1.5", rake: 20 },
  calculate({ thread: designation, rake, holeRadius: h, holeCentre }, work) {
    const thread = parseThread(designation);
    const [r_1, crestMm] = [thread.minorDiameterMm / 2, thread.nominalMm / 2];
    if (holeCentre !== undefined && h === undefined)
      refuseAt("holeRadius", msg`A chip hole needs its radius too. Give it, or leave the centre out for a flat face.`);
    if ((rake === undefined) === (holeCentre === undefined))
      refuseAt("rake", msg`Give either the rake at the root or the chip hole's centre: each fixes the other.`);
    const γ_1 = rake ?? 0;
    const rootSine = Math.sin(radians(γ_1));
    let rakeAt = (ρ: number): Formula =>
      worked("sin γ = (r_1 / ρ) · sin γ_1", { r_1, γ_1, ρ }, degrees(Math.asin((r_1 / ρ) * rootSine)));
    if (h !== undefined) {
      const centreMm = Math.sqrt(r_1 ** 2 + h ** 2 + 2 * r_1 * h * rootSine);
      const centre = worked("e = √(r_1·r_1 + h² + 2·r_1·h·sin γ_1)", { r_1, h, γ_1 }, centreMm);
      const e = holeCentre ?? work.result("holeCentreMm", msg`Chip hole's centre e`, "mm", centre);
      if (Math.abs(e - h) >= r_1 || e + h <= crestMm) {
        const text = msg`The chip hole's wall runs from a radius of ${significant(Math.abs(e - h))} to ${significant(e + h)} mm, and must span the edge, ${significant(r_1)} to ${significant(crestMm)} mm. Enlarge or move the hole.`;
        refuseAt(holeCentre === undefined ? "holeRadius" : "holeCentre", text);
      }
      const sineAt = (ρ: number): number => (e ** 2 - ρ ** 2 - h ** 2) / (2 * ρ * h);
      rakeAt = (ρ) => worked("sin γ = (e² − ρ² − h²) / (2·ρ·h)", { e, h, ρ }, degrees(Math.asin(sineAt(ρ))));
    }

    const [rootDeg, crestDeg] = alongEdge(work, thread, ["Rake", msg`Rake`, "γ_p"], rakeAt);
    work.main("fallDeg", msg`Fall along the edge`, "°", rootDeg - crestDeg);
    if (rootDeg > 0 && crestDeg < 0)
      work.warn(
        "rake-negative",
        msg`The rake turns negative towards the crest. A larger chip hole or a flat face keeps it positive.`,
      );
  },
});

const LEAST_ADVISED_DEG = 6;
const MOST_ADVISED_DEG = 9;

export const edgeClearance = defineCalculator({
  name: "edge-clearance",
  title: msg`Clearance from axial relief`,
  summary: msg`The clearance that an axial relief grinds along the edge, and the relief that gives the advised 6–9°.`,
  source: msg`Ivanov 2010, section 2.6`,
  // biome-ignore format: a table
  inputs: z.strictObject({
    thread: textInput({ label: msg`Thread` }),
    chamfer: amount(msg`Chamfer κ_r`, [1, 80], "°"),
    relief: amount(msg`Axial relief K_a`, [0.001, 100], "mm"),
    landAngle: amount(msg`Land's angle ε`, [1, 180], "°", { otherwise: msg`from its width` }).optional(),
    landWidth: amount(msg`Land's width b`, [0.05, 500], "mm", { hint: msg`At the minor diameter` }).optional(),
    wheelOffset: amount(msg`Wheel's offset R_k`, [0, 500], "mm", { otherwise: msg`enough @@ wheel's offset` }).optional(),
  }),
  example: { thread: "M16x2", chamfer: 20, relief: 1.2, landWidth: 3 },
  calculate({ thread: designation, chamfer: κ_r, relief, landAngle, landWidth, wheelOffset }, work) {
    const thread = parseThread(designation);
    const { minorDiameterMm: d_1, nominalMm } = thread;
    if ((landAngle === undefined) === (landWidth === undefined))
      refuseAt("landWidth", msg`Give either the land's angle or its width: each fixes the other.`);
    const b = landWidth ?? 0;
    if (b >= d_1) {
      const text = msg`A land of ${b} mm is wider than the die's bore, ${significant(d_1)} mm. Check the width.`;
      refuseAt("landWidth", text);
    }
    const fromWidth = worked("ε = 2·asin(b / d_1)", { b, d_1 }, degrees(2 * Math.asin(b / d_1)));
    const ε = radians(landAngle ?? work.result("landAngleDeg", msg`Land's angle ε`, "°", fromWidth));
    const risePerRelief = Math.tan(radians(κ_r)) / ε;
    const offset = worked(
      msg`a = K_a · tan κ_r / ε, with ε in radians`,
      { K_a: relief, κ_r, ε },
      relief * risePerRelief,
    );
    const a = work.result("leastOffsetMm", msg`Least wheel offset a`, "mm", offset);
    if (a >= d_1 / 2) {
      const text = msg`A relief of ${relief} mm is too steep to grind on this land. It must be under ${significant(d_1 / 2 / risePerRelief, 3)} mm.`;
      refuseAt("relief", text);
    }
    if (wheelOffset !== undefined && wheelOffset < a) {
      const text = msg`A wheel offset of ${wheelOffset} mm is less than a = ${significant(a)} mm, so the wheel would grind its own relief away. Offset it further, or give less relief.`;
      refuseAt("wheelOffset", text);
    }

    const clearanceAt = (ρ: number): Formula => worked("sin α_p = a / ρ", { a, ρ }, degrees(Math.asin(a / ρ)));
    const [rootDeg, crestDeg] = alongEdge(work, thread, ["Clearance", msg`Clearance`, "α_p"], clearanceAt);
    const reliefFor = (α_p: number, ρ: number): Formula =>
      worked("K_a = ρ · sin α_p · ε / tan κ_r", { ρ, α_p, ε, κ_r }, (ρ * Math.sin(radians(α_p))) / risePerRelief);
    const [least, most] = [reliefFor(LEAST_ADVISED_DEG, nominalMm / 2), reliefFor(MOST_ADVISED_DEG, d_1 / 2)];
    const leastMm = work.result("leastReliefMm", msg`Relief for ${LEAST_ADVISED_DEG}° at the crest`, "mm", least);
    const mostMm = work.result("mostReliefMm", msg`Relief for ${MOST_ADVISED_DEG}° at the root`, "mm", most);
    if (crestDeg < LEAST_ADVISED_DEG || rootDeg > MOST_ADVISED_DEG) {
      const fault = msg`The clearance leaves the advised ${LEAST_ADVISED_DEG}–${MOST_ADVISED_DEG}°.`;
      const way = msg`A relief of ${significant(leastMm, 3)} to ${significant(mostMm, 3)} mm keeps it inside.`;
      work.warn("clearance-unusual", joined([fault, leastMm < mostMm && way]));
    }
  },
});
