import * as z from "zod";
import { conditionsSchema } from "../quantities/conditions.ts";
import { refuseAt } from "../quantities/input-error.ts";
import { refusedAs, wordsSchema } from "../quantities/schema-words.ts";
import { msg, type Words } from "../wording/message.ts";
import { english } from "../wording/word.ts";

export const DIE_FACTORS = ["lands", "chamferDeg", "rakeDeg"] as const;

export type DieFactor = (typeof DIE_FACTORS)[number];
export type DieFactors = Record<DieFactor, number>;

export const isDieFactor = (id: string | null | undefined): id is DieFactor => DIE_FACTORS.includes(id as DieFactor);

const FACTOR = `(${DIE_FACTORS.join("|")})(\\^[2-9])?`;
const TERM = new RegExp(`^(intercept|${FACTOR}(\\*${FACTOR})*)$`);

const rangeSchema = z
  .tuple([z.number(), z.number()])
  .refine(([low, high]) => low <= high, refusedAs(msg`Put the lower end first.`));

const equationSchema = z.strictObject({
  /** In natural units, by term: `intercept`, `lands`, `lands*rakeDeg`, `chamferDeg^2`. */
  coefficients: z
    .record(z.string(), z.number())
    .refine((terms) => "intercept" in terms, refusedAs(msg`The equation needs an intercept.`))
    .refine(
      (terms) => Object.keys(terms).every((term) => TERM.test(term)),
      refusedAs(
        msg`A term is intercept, lands, chamferDeg or rakeDeg, a product such as lands*rakeDeg, or a power such as lands^2.`,
      ),
    ),
  /** The lowest and highest level that was tested. */
  ranges: z.partialRecord(z.enum(DIE_FACTORS), rangeSchema),
  /** The equation gives ln k_c. */
  logged: z.boolean().optional(),
});

export type KcEquation = z.infer<typeof equationSchema>;

const kcSchema = z.number().positive().max(100_000);
const kMSchema = z.number().min(1).max(10);

/** A material's k_c is its own equation's, or else one measured value that the published regression carries. */
export const materialSchema = z
  .strictObject({
    name: z.string().trim().min(1, refusedAs(msg`Give the material a name.`)).max(200),
    /** K_M = M_total / M_cut. */
    kM: kMSchema,
    measured: conditionsSchema
      .pick({ lands: true, chamferDeg: true, rakeDeg: true })
      .required()
      .extend({ kc: kcSchema })
      .optional(),
    equation: equationSchema.optional(),
    /** Only a steel's k_c is corrected for hardness. */
    steel: z.boolean().optional(),
    /** The pitch, the hardness and the fluid with which it was tested. */
    pitchMm: z.number().positive().optional(),
    hardnessHB: conditionsSchema.shape.hardnessHB,
    fluid: conditionsSchema.shape.fluid,
    origin: wordsSchema.refine((text) => english(text).length <= 1000).optional(),
    simulated: z.boolean().optional(),
  })
  .refine(
    ({ measured, equation }) => measured || equation,
    refusedAs(msg`Give the material a measured k_c or an equation.`),
  );

export type MaterialData = z.infer<typeof materialSchema>;

export interface Material extends Omit<MaterialData, "name"> {
  id: string;
  name: Words;
  /** As the thesis writes it. */
  sourceName?: string;
  /** What a lab in Bulgaria or Russia would type. */
  otherNames?: string[];
  /** The lab's own, which may be changed and deleted. */
  own?: boolean;
}

/** The main effects of the 2³ experiment on D16T (Ivanov 2010, table 5.10), fitted afresh from its corners. */
export const PUBLISHED_REGRESSION: KcEquation = {
  coefficients: { intercept: 2767.214286, lands: 67.0625, chamferDeg: -30.482143, rakeDeg: -30.5125 },
  ranges: { lands: [4, 8], chamferDeg: [16, 30], rakeDeg: [0, 20] },
};

const M16_DIE = { lands: 5, chamferDeg: 25, rakeDeg: 10 };
const M25_DIE = { lands: 6, chamferDeg: 23, rakeDeg: 22 };

/** Ivanov 2010, table 5.7, all cut dry. The dies are table 5.3's only ones of those sizes. */
// biome-ignore format: a table
export const PUBLISHED_MATERIALS: Material[] = [
  { id: "40Kh", name: msg`Steel 40Kh`, sourceName: "40Х", pitchMm: 1.5, hardnessHB: 200, steel: true, kM: 1.3, measured: { kc: 3505, ...M16_DIE } },
  { id: "U10", name: msg`Tool steel U10`, sourceName: "У10", pitchMm: 1.5, hardnessHB: 180, steel: true, kM: 1.14, measured: { kc: 5043, ...M16_DIE } },
  { id: "12Kh18N9T", name: msg`Stainless steel 12Kh18N9T`, sourceName: "12Х18Н9Т", pitchMm: 1.5, hardnessHB: 170, steel: true, kM: 1.11, measured: { kc: 5151, ...M16_DIE } },
  { id: "bronze", name: msg`Bronze BrOF6.5-0.4`, sourceName: "БрОФ6.5-0.4", otherNames: ["бронз", "бронза"], pitchMm: 1.5, hardnessHB: 93, kM: 1.81, measured: { kc: 3365, ...M16_DIE } },
  { id: "brass", name: msg`Brass CuZn39Pb2`, sourceName: "CuZn39Pb2", otherNames: ["месинг", "латунь"], pitchMm: 1.5, hardnessHB: 88, kM: 1.45, measured: { kc: 1734, ...M16_DIE } },
  { id: "D16T", name: msg`Aluminium D16T`, sourceName: "Д16Т", pitchMm: 1.5, hardnessHB: 107, kM: 1.08, measured: { kc: 2076, ...M25_DIE }, equation: PUBLISHED_REGRESSION },
  { id: "5086", name: msg`Aluminium 5086 H26`, sourceName: "5086H26", pitchMm: 1.5, hardnessHB: 72, kM: 1.1, measured: { kc: 1156, ...M25_DIE } },
];

/** By id, else by name, in any case. */
export function findMaterial(text: string, materials: Material[] = PUBLISHED_MATERIALS): Material | undefined {
  const matches = (name?: string): boolean => name?.toLowerCase() === text.trim().toLowerCase();
  return (
    materials.find(({ id }) => matches(id)) ??
    materials.find(({ name, sourceName, otherNames = [] }) => [english(name), sourceName, ...otherNames].some(matches))
  );
}

export function materialNamed(text: string, materials: Material[] = PUBLISHED_MATERIALS): Material {
  const material = findMaterial(text, materials);
  if (material) return material;
  const ids = materials.map(({ id }) => id).join(", ");
  refuseAt("material", msg`The library has no material "${text}". Choose one of ${ids}, or add yours on the Die page.`);
}
