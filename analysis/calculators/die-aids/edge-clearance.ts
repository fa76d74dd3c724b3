import * as z from "zod";
import { parseThread } from "../../die/thread.ts";
import { degrees, radians } from "../../quantities/angles.ts";
import { InputError } from "../../quantities/input-error.ts";
import { numberInput, textInput } from "../../quantities/inputs.ts";
import { significant } from "../../quantities/numbers.ts";
import { defineCalculator } from "../working/calculator.ts";
import { alongEdge } from "./along-edge.ts";

const ADVISED_DEG = [6, 9];

export const edgeClearance = defineCalculator({
  name: "edge-clearance",
  title: "Clearance from axial relief",
  summary: "The clearance that an axial relief grinds along the edge, and the relief that gives the advised 6–9°.",
  source: "Ivanov 2010, section 2.6",
  // biome-ignore format: a table
  inputs: z.strictObject({
    thread: textInput({ label: "Thread" }),
    chamfer: numberInput({ label: "Chamfer κ_r", unit: "°", min: 1, max: 80 }),
    relief: numberInput({ label: "Axial relief K_a", unit: "mm", min: 0.001, max: 100 }),
    landAngle: numberInput({ label: "Land's angle ε", unit: "°", min: 1, max: 180, otherwise: "from its width" }).optional(),
    landWidth: numberInput({ label: "Land's width b", unit: "mm", min: 0.05, max: 500, hint: "At the minor diameter" }).optional(),
    wheelOffset: numberInput({ label: "Wheel's offset R_k", unit: "mm", min: 0, max: 500, otherwise: "enough" }).optional(),
  }),
  example: { thread: "M16x2", chamfer: 20, relief: 1.2, landWidth: 3 },
  calculate({ thread: designation, chamfer, relief, landAngle, landWidth, wheelOffset }, work) {
    const thread = parseThread(designation);
    const { minorDiameterMm: d_1, nominalMm } = thread;
    if ((landAngle === undefined) === (landWidth === undefined)) {
      throw new InputError("Give either the land's angle or its width: each fixes the other.", { field: "landWidth" });
    }
    const b = landWidth ?? 0;
    if (b >= d_1) {
      throw new InputError(`A land of ${b} mm is wider than the die's bore, ${significant(d_1)} mm. Check the width.`, {
        field: "landWidth",
      });
    }
    const landDeg =
      landAngle ??
      work.step({
        key: "landAngleDeg",
        label: "Land's angle ε",
        formula: "ε = 2·asin(b / d_1)",
        values: { b, d_1 },
        result: degrees(2 * Math.asin(b / d_1)),
        unit: "°",
      });
    const risePerRelief = Math.tan(radians(chamfer)) / radians(landDeg);
    const a = work.step({
      key: "leastOffsetMm",
      label: "Least wheel offset a",
      formula: "a = K_a · tan κ_r / ε, with ε in radians",
      values: { K_a: relief, κ_r: chamfer, ε: radians(landDeg) },
      result: relief * risePerRelief,
      unit: "mm",
    });
    if (a >= d_1 / 2) {
      throw new InputError(
        `A relief of ${relief} mm is too steep to grind on this land. It must be under ${significant(d_1 / 2 / risePerRelief, 3)} mm.`,
        { field: "relief" },
      );
    }
    if (wheelOffset !== undefined && wheelOffset < a) {
      throw new InputError(
        `A wheel offset of ${wheelOffset} mm is less than a = ${significant(a)} mm, so the wheel would grind its own relief away. Offset it further, or give less relief.`,
        { field: "wheelOffset" },
      );
    }

    const clearanceAt = (ρ: number): number => degrees(Math.asin(a / ρ));
    const stepAt = (key: string, label: string, ρ: number): number =>
      work.step({
        key,
        label,
        formula: "sin α_p = a / ρ",
        values: { a, ρ },
        result: clearanceAt(ρ),
        unit: "°",
        main: true,
      });
    const rootDeg = stepAt("rootClearanceDeg", "Clearance at the root", d_1 / 2);
    const crestDeg = stepAt("crestClearanceDeg", "Clearance at the crest", nominalMm / 2);
    const reliefFor = (key: string, place: string, α_p: number, ρ: number): number =>
      work.step({
        key,
        label: `Relief for ${α_p}° at the ${place}`,
        formula: "K_a = ρ · sin α_p · ε / tan κ_r",
        values: { ρ, α_p, ε: radians(landDeg), κ_r: chamfer },
        result: (ρ * Math.sin(radians(α_p))) / risePerRelief,
        unit: "mm",
      });
    const leastMm = reliefFor("leastReliefMm", "crest", ADVISED_DEG[0], nominalMm / 2);
    const mostMm = reliefFor("mostReliefMm", "root", ADVISED_DEG[1], d_1 / 2);
    if (crestDeg < ADVISED_DEG[0] || rootDeg > ADVISED_DEG[1]) {
      const remedy =
        leastMm < mostMm
          ? ` A relief of ${significant(leastMm, 3)} to ${significant(mostMm, 3)} mm keeps it inside.`
          : "";
      work.warn("clearance-unusual", `The clearance leaves the advised ${ADVISED_DEG.join("–")}°.${remedy}`);
    }
    return alongEdge(thread, { key: "clearanceDeg", name: "Clearance", symbol: "α_p" }, clearanceAt);
  },
});
