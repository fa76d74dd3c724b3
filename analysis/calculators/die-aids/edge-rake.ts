import * as z from "zod";
import { parseThread } from "../../die/thread.ts";
import { degrees, radians } from "../../quantities/angles.ts";
import { InputError } from "../../quantities/input-error.ts";
import { numberInput, textInput } from "../../quantities/inputs.ts";
import { significant } from "../../quantities/numbers.ts";
import { defineCalculator } from "../working/calculator.ts";
import { alongEdge } from "./along-edge.ts";

const FLAT = "sin γ = (r_1 / ρ) · sin γ_1";
const ROUND = "sin γ = (e² − ρ² − h²) / (2·ρ·h)";

export const edgeRake = defineCalculator({
  name: "edge-rake",
  title: "Rake along the edge",
  summary: "How the rake falls from the thread's root to its crest, on a flat face or in a round chip hole.",
  source: "Ivanov 2010, section 2.7",
  // biome-ignore format: a table
  inputs: z.strictObject({
    thread: textInput({ label: "Thread" }),
    rake: numberInput({ label: "Rake at the root γ_1", unit: "°", min: -30, max: 60, otherwise: "from the hole" }).optional(),
    holeRadius: numberInput({ label: "Chip hole's radius h", unit: "mm", min: 0.05, max: 500, otherwise: "a flat face" }).optional(),
    holeCentre: numberInput({ label: "Its centre from the axis e", unit: "mm", min: 0.05, max: 1000, otherwise: "from the rake" }).optional(),
  }),
  example: { thread: "M20x1.5", rake: 20 },
  calculate({ thread: designation, rake, holeRadius: h, holeCentre }, work) {
    const thread = parseThread(designation);
    const [r_1, crestMm] = [thread.minorDiameterMm / 2, thread.nominalMm / 2];
    if (holeCentre !== undefined && h === undefined) {
      throw new InputError("A chip hole needs its radius too. Give it, or leave the centre out for a flat face.", {
        field: "holeRadius",
      });
    }
    if ((rake === undefined) === (holeCentre === undefined)) {
      throw new InputError("Give either the rake at the root or the chip hole's centre: each fixes the other.", {
        field: "rake",
      });
    }
    const γ_1 = rake ?? 0;
    const rootSine = Math.sin(radians(γ_1));
    let face = {
      formula: FLAT,
      values: { r_1, γ_1 } as Record<string, number>,
      sineAt: (ρ: number) => (r_1 / ρ) * rootSine,
    };
    if (h !== undefined) {
      const e =
        holeCentre ??
        work.step({
          key: "holeCentreMm",
          label: "Chip hole's centre e",
          formula: "e = √(r_1·r_1 + h² + 2·r_1·h·sin γ_1)",
          values: { r_1, h, γ_1 },
          result: Math.sqrt(r_1 ** 2 + h ** 2 + 2 * r_1 * h * rootSine),
          unit: "mm",
        });
      if (Math.abs(e - h) >= r_1 || e + h <= crestMm) {
        throw new InputError(
          `The chip hole's wall runs from a radius of ${significant(Math.abs(e - h))} to ${significant(e + h)} mm, and must span the edge, ${significant(r_1)} to ${significant(crestMm)} mm. Enlarge or move the hole.`,
          { field: holeCentre === undefined ? "holeRadius" : "holeCentre" },
        );
      }
      face = { formula: ROUND, values: { e, h }, sineAt: (ρ) => (e ** 2 - ρ ** 2 - h ** 2) / (2 * ρ * h) };
    }

    const rakeAt = (ρ: number): number => degrees(Math.asin(face.sineAt(ρ)));
    const stepAt = (key: string, label: string, ρ: number): number =>
      work.step({
        key,
        label,
        formula: face.formula,
        values: { ...face.values, ρ },
        result: rakeAt(ρ),
        unit: "°",
        main: true,
      });
    const rootDeg = stepAt("rootRakeDeg", "Rake at the root", r_1);
    const crestDeg = stepAt("crestRakeDeg", "Rake at the crest", crestMm);
    work.add({ fallDeg: { label: "Fall along the edge", value: rootDeg - crestDeg, unit: "°", main: true } });
    if (rootDeg > 0 && crestDeg < 0)
      work.warn(
        "rake-negative",
        "The rake turns negative towards the crest. A larger chip hole or a flat face keeps it positive.",
      );
    return alongEdge(thread, { key: "rakeDeg", name: "Rake", symbol: "γ_p" }, rakeAt);
  },
});
