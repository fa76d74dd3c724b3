import { refuseAt } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/wording.ts";
import { lowered, msg, type Words } from "../../../wording/message.ts";
import { notation } from "../../working/notation.ts";
import { type Formula, powerLaw, type Terms, type Working, worked } from "../../working/working.ts";
import { expectOrdinaryHardness, type FactorLaw } from "../handbook.ts";
import type { Pace } from "../machine.ts";
import type { DrillingInputs } from "./inputs.ts";
import { CLASSES, DRILLING_GRADES, DRILLING_MATERIALS, type DrillSteel, MODES, POINTS, SERIES } from "./tables.ts";

/** The drill's diameter, and the correction factors of 3.3 and 3.4 by their symbols. */
export interface Drill {
  diameterMm: number;
  feed: Record<"K_S" | "K_HBS" | "K_lS", number>;
  speed: Record<"K_V" | "K_HBv" | "K_lv" | "K_M" | "K_coat" | "K_class" | "K_c" | "K_point", number>;
}

export function drillFactors(work: Working, inputs: DrillingInputs, d: number): Drill {
  const { hardness: HB, depth: l } = inputs;
  const { family, feed, speed } = DRILLING_MATERIALS[inputs.material];
  expectOrdinaryHardness(work, HB);
  adviseOnDrill(work, inputs, d);
  if (l < 2 * d) {
    work.warn(
      "hole-too-shallow",
      msg`The handbook's depth factors grow without limit in a hole this shallow, and overstate feed and speed.`,
    );
  }
  const byHardness = (label: Words, symbol: string, n: number): number =>
    work.factor(label, powerLaw(symbol, 1, { [`${family.referenceHB}/HB`]: [family.referenceHB / HB, n] }));
  const byDepth = (label: Words, symbol: string, [constant, n]: FactorLaw): number =>
    work.factor(label, powerLaw(symbol, constant, { "d/l": [d / l, n] }));
  const l_1 = fluteLengthMm(work, inputs, d);
  return {
    diameterMm: d,
    feed: {
      K_S: feed,
      K_HBS: byHardness(msg`Feed factor: hardness`, "K_HBS", family.feedHardness),
      K_lS: byDepth(msg`Feed factor: depth`, "K_lS", family.feedDepth),
    },
    speed: {
      K_V: speed,
      K_HBv: byHardness(msg`Speed factor: hardness`, "K_HBv", family.speedHardness),
      K_lv: byDepth(msg`Speed factor: depth`, "K_lv", family.speedDepth),
      K_M: DRILLING_GRADES[inputs.grade],
      K_coat: inputs.coated ? 1.15 : 1,
      K_class: CLASSES[inputs.class].factor,
      K_c: work.factor(msg`Speed factor: flutes`, powerLaw("K_c", 1.7, { "d/l_1": [d / l_1, 0.3] })),
      K_point: POINTS[inputs.point].factor,
    },
  };
}

function fluteLengthMm(work: Working, { fluteLength, series, depth }: DrillingInputs, d: number): number {
  if (fluteLength === undefined && series !== "medium")
    refuseAt("fluteLength", msg`The handbook gives the flute length of the medium series only. Give this drill's.`);
  const lengthMm = fluteLength ?? work.step(msg`Flute length`, "mm", powerLaw("l_1", 15, { d: [d, 0.7] }));
  if (depth > lengthMm) {
    work.warn(
      "hole-too-deep",
      msg`The hole is deeper than the drill's ${significant(lengthMm, 3)} mm of flute. Take a longer drill.`,
    );
  }
  return lengthMm;
}

function adviseOnDrill(work: Working, { material, hardness, grade, point }: DrillingInputs, d: number): void {
  const fitting = Object.entries(DRILLING_MATERIALS[material].grades).find(([, upToHB]) => hardness <= upToHB);
  const advised = (fitting?.[0] ?? "R9M4K8") as DrillSteel;
  work.result("advisedGrade", msg`High-speed steel advised`, "", advised);
  if (DRILLING_GRADES[grade] < DRILLING_GRADES[advised]) {
    work.warn(
      "grade-not-advised",
      msg`For this material and hardness the handbook advises a drill of ${notation(advised)}, not ${notation(grade)}.`,
    );
  }
  if (point !== "plain" && (d <= 12 || material !== "grey-iron")) {
    work.warn(
      "point-not-advised",
      msg`Table 21 has this point only for drills over 12 mm, on crusted castings of iron or of soft steel.`,
    );
  }
}

const LEAST_LIFE_MIN = 10;

/** The feed of 3.3 or 3.9, before it goes to a step of the machine. */
export function modeFeed(work: Working, { mode, heavy, through }: DrillingInputs, drill: Drill): number {
  const d = drill.diameterMm;
  const laws = { moderate: [0.02, 0.8], normal: d <= 10 ? [0.025, 1] : [0.063, 0.6], forced: [0.08, 0.6] };
  const [constant, q] = laws[mode];
  const factors = mode === "normal" ? { ...drill.feed, K_heavy: heavy || through ? 0.6 : 1 } : drill.feed;
  if (mode !== "normal" && (heavy || through)) {
    work.warn(
      "no-handbook-value",
      msg`The ${lowered(MODES[mode])} mode has no factor for a through hole, a flimsy part or a slope. The normal mode's is 0.6.`,
    );
  }
  const feed = powerLaw("S", constant, { d: [d, q], ...factors });
  return work.result("computedFeedMmRev", msg`Feed by formula`, "mm/rev", feed);
}

const speedFactor = (drill: Drill): Formula => powerLaw("K", 1, drill.speed);

/** The law of 3.4. */
function speedForLife({ material }: DrillingInputs, drill: Drill, S: number, T: number): Formula {
  const { constant, q, m, y } = DRILLING_MATERIALS[material].family.speed;
  return powerLaw("v", constant, { d: [drill.diameterMm, q], K: speedFactor(drill).result }, { T: [T, m], S: [S, y] });
}

/** The inverse of 3.4. The handbook's own, in 3.9, has exponents that do not match it, and leaves out K_V. */
export function lifeAt(inputs: DrillingInputs, drill: Drill, S: number, v: number): Formula {
  const { constant, q, m, y } = DRILLING_MATERIALS[inputs.material].family.speed;
  const values = { d: drill.diameterMm, K: speedFactor(drill).result, v, S };
  const lifeMin = (speedForLife(inputs, drill, S, 1).result / v) ** (1 / m);
  return worked(`T = (${constant}·d^${q}·K / (v·S^${y}))^${1 / m}`, values, lifeMin);
}

/** The speed that the mode asks for at a feed, and the drill's life at that speed. */
export function modeSpeed(work: Working, inputs: DrillingInputs, drill: Drill, S: number): Pace {
  if (inputs.life !== undefined && inputs.mode !== "normal") {
    work.warn(
      "input-unused",
      msg`In the ${lowered(MODES[inputs.mode])} mode the tool life follows from the speed, so the one you gave is not used.`,
    );
  }
  if (inputs.baseSpeed !== undefined && inputs.mode !== "moderate") {
    work.warn("input-unused", msg`Only the moderate mode has a base speed, so the one you gave is not used.`);
  }
  work.factor(msg`Speed factors together`, speedFactor(drill));

  const forLife = (lifeMin: number): Pace => {
    const speedMMin = work.step(msg`Speed for the tool life`, "m/min", speedForLife(inputs, drill, S, lifeMin));
    return { speedMMin, lifeMin };
  };
  if (inputs.mode === "normal") return forLife(inputs.life ?? usualLife(work, inputs, drill.diameterMm));
  const speedMMin =
    inputs.mode === "moderate" ? moderateSpeed(work, inputs, drill) : forcedSpeed(work, inputs, drill, S);
  const lifeMin = work.step(msg`Tool life at that speed`, "min", lifeAt(inputs, drill, S, speedMMin));
  if (inputs.mode === "moderate" || lifeMin >= LEAST_LIFE_MIN) return { speedMMin, lifeMin };
  work.warn(
    "speed-lowered",
    msg`At the forced ${significant(speedMMin)} m/min the drill would last ${significant(lifeMin, 2)} min, so the speed is lowered to give ${LEAST_LIFE_MIN} min.`,
  );
  return forLife(LEAST_LIFE_MIN);
}

function usualLife(work: Working, inputs: DrillingInputs, d: number): number {
  const [constant, n] = DRILLING_MATERIALS[inputs.material].family.life[CLASSES[inputs.class].life];
  return work.step(msg`Usual tool life`, "min", powerLaw("T", constant, { d: [d, n] }));
}

function moderateSpeed(work: Working, inputs: DrillingInputs, { speed }: Drill): number {
  const { name, moderateMMin: range } = DRILLING_MATERIALS[inputs.material];
  const v_y = inputs.baseSpeed ?? (range && (range[0] + range[1]) / 2);
  if (v_y === undefined)
    refuseAt("baseSpeed", msg`Table 23 has no moderate speed for ${lowered(name)}. Give a base speed.`);
  if (range) work.expectWithin(msg`The base speed`, v_y, range, "m/min", msg`table ${23}`);
  return work.step(msg`Moderate speed`, "m/min", powerLaw("v", 1, { v_y, K_HBv: speed.K_HBv, K_lv: speed.K_lv }));
}

function forcedSpeed(work: Working, { series }: DrillingInputs, drill: Drill, S: number): number {
  const { diameterMm: d, feed, speed } = drill;
  const squared: Terms = { K_M: [speed.K_M, 2], K_HBv: [speed.K_HBv, 2], K_lv: [speed.K_lv, 2] };
  const A = work.factor(msg`Intensity`, powerLaw("A", 1, { A_1: SERIES[series].intensity, ...squared, ...feed }));
  return work.step(msg`Forced speed`, "m/min", worked("v = √(A·d / S)", { A, d, S }, Math.sqrt((A * d) / S)));
}
