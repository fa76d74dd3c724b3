import { refuseAt } from "../quantities/input-error.ts";
import { type Notice, notice } from "../quantities/notice.ts";
import { type Conditions, quantity, quantityWords } from "../quantities/quantity.ts";
import { significant } from "../quantities/wording.ts";
import { msg } from "../wording/message.ts";
import { DIE_FACTORS, type DieFactors, type KcEquation, type Material, PUBLISHED_REGRESSION } from "./materials.ts";
import { chipThicknessMm } from "./teeth.ts";

type KcInput = DieFactors & Pick<Conditions, "hardnessHB" | "fluid" | "fluidFactor"> & { pitchMm?: number };

/** k_c is the product of the rest: the material's measured or fitted value, and its corrections. */
type KcPrediction = Record<"kc" | "baseKc" | `${"die" | "hardness" | "fluid"}Factor`, number> & { warnings: Notice[] };

/** K_HB of steels: Ivanov 2010, table 5.8, which starts at HB 140. */
const HARDNESS_FACTORS = [
  { upToHB: 170, factor: 0.91 },
  { upToHB: 200, factor: 0.96 },
  { upToHB: 230, factor: 1 },
  { upToHB: 260, factor: 1.04 },
  { upToHB: Number.POSITIVE_INFINITY, factor: 1.08 },
];
const TABULATED_HB = [140, 290];
const HARDEST_ADVISED_HB = 250;

/** The middle of the 0.75–0.97 that Ivanov 2010 gives for any fluid. */
const USUAL_FLUID_FACTOR = 0.86;
const DRY = /^(|-|–|no|none|no fluid|dry|air|без|няма|нет|сухо|на сухо|всухую)$/i;

/** An equation's k_c for a die. One that is carried so far that it gives no force at all is refused. */
function kcByEquation({ coefficients, logged }: KcEquation, die: DieFactors): number {
  let total = 0;
  for (const [term, coefficient] of Object.entries(coefficients)) {
    const powers = term === "intercept" ? [] : term.split("*").map((power) => power.split("^"));
    total += powers.reduce(
      (product, [name, power = 1]) => product * die[name as keyof DieFactors] ** Number(power),
      coefficient,
    );
  }
  const kc = logged ? Math.exp(total) : total;
  if (kc > 0 && Number.isFinite(kc)) return kc;
  const text = msg`The k_c equation gives no usable value for ${die.lands} lands, a chamfer of ${die.chamferDeg}° and a rake of ${die.rakeDeg}°, far outside its tested dies. Choose angles nearer to them, or give k_c itself.`;
  refuseAt("chamferDeg", text);
}

/** The ranges in which a material's k_c rests on measurements. */
export function testedRanges({ equation, measured }: Material): KcEquation["ranges"] {
  if (equation || !measured) return equation?.ranges ?? {};
  // The die on which the material itself was measured counts as tested.
  const widened = DIE_FACTORS.map((name) => {
    const levels = [...(PUBLISHED_REGRESSION.ranges[name] ?? []), measured[name]];
    return [name, [Math.min(...levels), Math.max(...levels)]];
  });
  return Object.fromEntries(widened);
}

export function rangeWarnings(material: Material, die: DieFactors): Notice[] {
  const ranges = testedRanges(material);
  return DIE_FACTORS.flatMap((name) => {
    const [low, high] = ranges[name] ?? [die[name], die[name]];
    if (die[name] >= low && die[name] <= high) return [];
    const [{ symbol = name }, { unit = "" }] = [quantity(name), quantityWords(name)];
    const tested = low === high ? significant(low) : msg`${significant(low)} to ${significant(high)}`;
    return notice(
      "die-untested",
      msg`${symbol} = ${significant(die[name])}${unit} is outside the tested range (${tested}${unit}), so k_c is extrapolated.`,
    );
  });
}

/** Kienzle's m in k_c ∝ a^−m, fitted to Ivanov 2010, table 5.10. Handbooks give 0.2 to 0.3 for most metals. */
const CHIP_EXPONENT = 0.27;
/** A pitch or a chip within this factor of the tested one moves k_c by under 6%. */
const NEAR = 1.25;

/** The equation knows nothing of the pitch, and is straight where k_c bends. Kienzle's law tells which way that errs. */
export function chipWarnings(material: Material, { pitchMm, ...die }: KcInput): Notice[] {
  const testedMm = material.pitchMm;
  if (pitchMm === undefined || testedMm === undefined) return [];
  const ranges = testedRanges(material);
  const nearest = { ...die };
  for (const name of ["lands", "chamferDeg"] as const) {
    const [low, high] = ranges[name] ?? [die[name], die[name]];
    nearest[name] = Math.min(high, Math.max(low, die[name]));
  }
  const chipMm = chipThicknessMm({ ...die, pitchMm });
  const testedChipMm = chipThicknessMm({ ...nearest, pitchMm: testedMm });
  const isFar = (ratio: number): boolean => Math.max(ratio, 1 / ratio) > NEAR;
  if (!isFar(pitchMm / testedMm) && !isFar(chipMm / testedChipMm)) return [];
  const kcOn = (which: DieFactors): number => kcByEquation(material.equation ?? PUBLISHED_REGRESSION, which);
  const error = (kcOn(nearest) / kcOn(die)) * (chipMm / testedChipMm) ** -CHIP_EXPONENT - 1;
  const percent = Math.round(100 * Math.abs(error));
  const where = msg`k_c of ${material.name} was measured at a pitch of ${testedMm} mm, where the nearest tested die cuts a chip ${significant(testedChipMm, 2)} mm thick. Here the pitch is ${pitchMm} mm and the chip ${significant(chipMm, 2)} mm.`;
  const which =
    percent < 3
      ? msg`The prediction is an extrapolation, though the chip's thickness should move it little.`
      : error > 0
        ? msg`The true k_c is likely to be higher than predicted, by roughly ${percent}%.`
        : msg`The true k_c is likely to be lower than predicted, by roughly ${percent}%.`;
  return [notice("chip-untested", msg`${where} A thinner chip takes a higher k_c. ${which}`)];
}

function hardnessCorrection(material: Material, hardnessHB: number | undefined, warnings: Notice[]): number {
  const { steel, hardnessHB: testedHB, name } = material;
  if (hardnessHB === undefined) return 1;
  if (hardnessHB > HARDEST_ADVISED_HB)
    warnings.push(
      notice("too-hard", msg`HB ${hardnessHB} is above HB ${HARDEST_ADVISED_HB}: the die will wear very fast.`),
    );
  if (hardnessHB === testedHB) return 1;
  if (!steel || testedHB === undefined) {
    const text = msg`k_c of ${name} is not corrected for hardness: that takes a steel of known tested hardness.`;
    warnings.push(notice("hardness-uncorrected", text));
    return 1;
  }
  if (hardnessHB < TABULATED_HB[0] || hardnessHB > TABULATED_HB[1]) {
    const text = msg`HB ${hardnessHB} is outside the hardness table (${TABULATED_HB[0]} to ${TABULATED_HB[1]}), so its nearest factor is used.`;
    warnings.push(notice("hardness-untabulated", text));
  }
  const factorAt = (atHB: number): number => HARDNESS_FACTORS.filter(({ upToHB }) => atHB <= upToHB)[0].factor;
  return factorAt(hardnessHB) / factorAt(testedHB);
}

export function fluidFactorOf(fluid: string = ""): number {
  return DRY.test(fluid.trim()) ? 1 : USUAL_FLUID_FACTOR;
}

function fluidCorrection(material: Material, { fluid, fluidFactor }: KcInput, warnings: Notice[]): number {
  const factor = (fluidFactor ?? fluidFactorOf(fluid ?? material.fluid)) / fluidFactorOf(material.fluid);
  const guess = msg`A fluid multiplies k_c by 0.75 to 0.97; ${USUAL_FLUID_FACTOR} is assumed. Give the fluid factor if you know it.`;
  if (fluidFactor === undefined && factor !== 1) warnings.push(notice("fluid-factor-assumed", guess));
  return factor;
}

/** A material's k_c on any die. */
export function predictKc(material: Material, input: KcInput): KcPrediction {
  const { equation, measured } = material;
  const carried = !equation && measured;
  const onThisDie = kcByEquation(equation ?? PUBLISHED_REGRESSION, input);
  const baseKc = carried ? carried.kc : onThisDie;
  const dieFactor = carried ? onThisDie / kcByEquation(PUBLISHED_REGRESSION, carried) : 1;
  const warnings = [...rangeWarnings(material, input), ...chipWarnings(material, input)];
  const hardnessFactor = hardnessCorrection(material, input.hardnessHB ?? material.hardnessHB, warnings);
  const fluidFactor = fluidCorrection(material, input, warnings);
  const simulated = msg`k_c of ${material.name} comes from simulated cuts, not from measurements.`;
  if (material.simulated) warnings.push(notice("simulated-material", simulated));
  const kc = baseKc * dieFactor * hardnessFactor * fluidFactor;
  return { kc, baseKc, dieFactor, hardnessFactor, fluidFactor, warnings };
}
