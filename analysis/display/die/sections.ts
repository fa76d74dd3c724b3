import { type DieAnalysis, scaled } from "../../die/analyse-die.ts";
import { fixed, significant } from "../../quantities/numbers.ts";
import { type Block, type Cell, type Fact, figure, type Section } from "../blocks.ts";

function fact(label: string, value: number | null, unit?: string, decimals?: number): Fact[] {
  return value === null ? [] : [{ label, cell: figure(value, decimals), unit }];
}

export function imbalanceText(share: number | null): string {
  return share === null ? "∞" : fixed(100 * share, 1);
}

function geometryFacts({ die: { groove }, figures }: DieAnalysis): Fact[] {
  return [
    ...fact("Groove area f", figures.areaMm2, "mm²", 5),
    ...fact("Blank diameter d_b", groove.blankMm, "mm", 3),
    ...fact("Pitch diameter d_2", groove.pitchDiameterMm, "mm", 3),
    ...fact("Minor diameter d_1", groove.minorDiameterMm, "mm", 3),
    ...fact("Centroid radius", figures.radiusMm, "mm", 4),
    ...fact("Chip thickness a", figures.chipThicknessMm, "mm", 4),
    ...fact("Chamfer length in the cut", figures.chamferLengthMm, "mm", 3),
    ...fact("Helix angle ω", figures.helixDeg, "°", 2),
  ];
}

function loadFacts({ figures, sweep: { best, worst } }: DieAnalysis): Fact[] {
  const { tangentialForceN: forceN } = figures;
  const facts = [
    ...fact("k_c", figures.kc, "N/mm²", 0),
    ...fact("K_M", figures.kM, undefined, 2),
    ...fact("M_cut", figures.cuttingTorqueNm, "N·m"),
    ...fact("M_sizing", figures.sizingTorqueNm, "N·m"),
    ...fact("M_total", figures.totalTorqueNm, "N·m"),
    ...fact("M_cut summed over centroids", figures.centroidTorqueNm, "N·m"),
    ...fact("Tangential force", forceN, "N"),
    ...fact("Axial force", figures.axialForceN, "N", 1),
    { label: "Imbalance", cell: imbalanceText(figures.imbalance), unit: "%" },
    {
      label: "Imbalance, all phases",
      cell: `${imbalanceText(best.imbalance)}–${imbalanceText(worst.imbalance)}`,
      unit: "%",
    },
    ...fact("Side force", figures.sideForceN, "N", 1),
  ];
  const sideForces = [best, worst].map(({ sideShare }) => fixed(scaled(forceN, sideShare), 1));
  return forceN ? [...facts, { label: "Side force, all phases", cell: sideForces.join("–"), unit: "N" }] : facts;
}

/** Where k_c comes from, or what is lacking. */
function kcNote({ material, prediction, figures }: DieAnalysis): string {
  if (!material || !prediction) {
    if (!figures.kc) return "Give a material or k_c to get forces and torques.";
    return figures.kM
      ? "k_c is as given."
      : "k_c is as given. Give a material or K_M to get the sizing turns' torque too.";
  }
  const { measured, equation, name } = material;
  const corrections = [
    ["this die", prediction.dieFactor],
    ["hardness", prediction.hardnessFactor],
    ["the fluid", prediction.fluidFactor],
  ] as const;
  const times = corrections.map(([what, factor]) => (factor === 1 ? "" : `, × ${significant(factor, 3)} for ${what}`));
  const base =
    equation || !measured
      ? "by its regression on this die"
      : `as measured with z = ${measured.lands}, κ_r = ${measured.chamferDeg}°, γ_p = ${measured.rakeDeg}°`;
  const doubt = prediction.dieFactor === 1 ? "" : " The die's factor comes from the regression on D16T, and is rough.";
  return `k_c of ${name} is ${fixed(prediction.baseKc, 0)} N/mm² ${base}${times.join("")}.${doubt}`;
}

function loadTable(columns: string[], rows: [Cell[], DieAnalysis["lands"][number]][]): Block {
  const loaded = rows[0][1].forceN !== null;
  return {
    kind: "table",
    caption: "",
    columns: [...columns, "Edge, mm", "Area, mm²", ...(loaded ? ["Force, N", "Torque, N·m"] : [])],
    rows: rows.map(([cells, { edgeMm, areaMm2, forceN, torqueNm }]) => [
      ...cells,
      figure(edgeMm, 4),
      figure(areaMm2, 4),
      ...(loaded ? [figure(forceN, 1), figure(torqueNm, 3)] : []),
    ]),
  };
}

export function dieSections(analysis: DieAnalysis): Section[] {
  const { die, inputs, teeth, lands } = analysis;
  const teethOn = (land: number): number => teeth.filter((tooth) => tooth.land === land).length;
  return [
    {
      heading: `${die.groove.name}, z = ${die.lands}, κ_r = ${die.chamferDeg}°, γ_p = ${significant(inputs.rakeDeg)}°`,
      blocks: [{ kind: "facts", facts: geometryFacts(analysis) }],
    },
    {
      heading: "Loads",
      blocks: [
        { kind: "facts", facts: loadFacts(analysis) },
        { kind: "paragraph", text: kcNote(analysis) },
      ],
    },
    {
      heading: "Teeth, in cutting order",
      appendix: true,
      blocks: [
        loadTable(
          ["Tooth", "Land", "Radius, mm"],
          teeth.map((tooth, index) => [[figure(index + 1), figure(tooth.land + 1), figure(tooth.radiusMm, 4)], tooth]),
        ),
      ],
    },
    {
      heading: "Lands",
      appendix: true,
      blocks: [
        loadTable(
          ["Land", "Teeth"],
          lands.map((load, land) => [[figure(land + 1), figure(teethOn(land))], load]),
        ),
      ],
    },
  ];
}
