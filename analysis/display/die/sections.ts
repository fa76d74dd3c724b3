import { type DieAnalysis, scaled, type TeethLoad } from "../../die/analyse-die.ts";
import type { RankedDie, Search } from "../../die/search.ts";
import { fixed, significant } from "../../quantities/wording.ts";
import { counted, joined, msg, type Words } from "../../wording/message.ts";
import { type Cell, chartBlocks, type Fact, figure, knownFact, type Section, tableBlocks } from "../blocks.ts";
import type { Chart, Point } from "../chart.ts";

export function imbalanceText(share: number | null): Words {
  return share === null ? "∞" : fixed(100 * share, 1);
}

function geometryFacts({ die: { groove }, figures }: DieAnalysis): Fact[] {
  return [
    ...knownFact(msg`Groove area f`, figures.areaMm2, "mm²", 5),
    ...knownFact(msg`Blank diameter d_b`, groove.blankMm, "mm", 3),
    ...knownFact(msg`Pitch diameter d_2`, groove.pitchDiameterMm, "mm", 3),
    ...knownFact(msg`Minor diameter d_1`, groove.minorDiameterMm, "mm", 3),
    ...knownFact(msg`Centroid radius`, figures.radiusMm, "mm", 4),
    ...knownFact(msg`Chip thickness a`, figures.chipThicknessMm, "mm", 4),
    ...knownFact(msg`Chamfer length in the cut`, figures.chamferLengthMm, "mm", 3),
    ...knownFact(msg`Helix angle ω`, figures.helixDeg, "°", 2),
  ];
}

function loadFacts({ figures, sweep: { best, worst } }: DieAnalysis): Fact[] {
  const { tangentialForceN: forceN } = figures;
  const imbalances = [best, worst].map(({ imbalance }) => imbalanceText(imbalance));
  const facts = [
    ...knownFact("k_c", figures.kc, "N/mm²", 0),
    ...knownFact("K_M", figures.kM, undefined, 2),
    ...knownFact(msg`M_cut`, figures.cuttingTorqueNm, "N·m"),
    ...knownFact(msg`M_sizing`, figures.sizingTorqueNm, "N·m"),
    ...knownFact(msg`M_total`, figures.totalTorqueNm, "N·m"),
    ...knownFact(msg`M_cut summed over centroids`, figures.centroidTorqueNm, "N·m"),
    ...knownFact(msg`Tangential force`, forceN, "N"),
    ...knownFact(msg`Axial force`, figures.axialForceN, "N", 1),
    { label: msg`Imbalance`, cell: imbalanceText(figures.imbalance), unit: "%" },
    { label: msg`Imbalance, all phases`, cell: joined(imbalances, "–"), unit: "%" },
    ...knownFact(msg`Side force`, figures.sideForceN, "N", 1),
  ];
  const sideForces = [best, worst].map(({ sideShare }) => fixed(scaled(forceN, sideShare), 1));
  return forceN ? [...facts, { label: msg`Side force, all phases`, cell: joined(sideForces, "–"), unit: "N" }] : facts;
}

/** Where k_c comes from, or what is lacking. */
function kcNote({ material, prediction, figures }: DieAnalysis): Words {
  if (!material || !prediction) {
    if (!figures.kc) return msg`Give a material or k_c to get forces and torques.`;
    return figures.kM
      ? msg`k_c is as given.`
      : msg`k_c is as given. Give a material or K_M to get the sizing turns' torque too.`;
  }
  const { measured, equation, name } = material;
  const { baseKc, dieFactor, hardnessFactor, fluidFactor } = prediction;
  const kc = fixed(baseKc, 0);
  const terms = [
    equation || !measured
      ? msg`k_c of ${name} is ${kc} N/mm² by its regression on this die`
      : msg`k_c of ${name} is ${kc} N/mm² as measured with z = ${measured.lands}, κ_r = ${measured.chamferDeg}°, γ_p = ${measured.rakeDeg}°`,
    dieFactor !== 1 && msg`× ${significant(dieFactor, 3)} for this die`,
    hardnessFactor !== 1 && msg`× ${significant(hardnessFactor, 3)} for hardness`,
    fluidFactor !== 1 && msg`× ${significant(fluidFactor, 3)} for the fluid`,
  ];
  const doubt = dieFactor !== 1 && msg`The die's factor comes from the regression on D16T, and is rough.`;
  return joined([msg`${joined(terms, ", ")}.`, doubt]);
}

/** A table in the appendix, with each row's own figures before its load. */
function loadSection(heading: Words, first: Words[], loads: [Cell[], TeethLoad][]): Section {
  const loaded = loads[0][1].forceN !== null;
  const columns = [...first, msg`Edge, mm`, msg`Area, mm²`, ...(loaded ? [msg`Force, N`, msg`Torque, N·m`] : [])];
  const rows = loads.map(([cells, { edgeMm, areaMm2, forceN, torqueNm }]) => [
    ...cells,
    figure(edgeMm, 4),
    figure(areaMm2, 4),
    ...(loaded ? [figure(forceN, 1), figure(torqueNm, 3)] : []),
  ]);
  return { heading, appendix: true, blocks: tableBlocks("", columns, rows) };
}

export function dieSections(analysis: DieAnalysis): Section[] {
  const { die, inputs, teeth, lands } = analysis;
  const teethOn = (land: number): number => teeth.filter((tooth) => tooth.land === land).length;
  return [
    {
      heading: msg`${die.groove.name}, z = ${die.lands}, κ_r = ${die.chamferDeg}°, γ_p = ${significant(inputs.rakeDeg)}°`,
      blocks: [{ kind: "facts", facts: geometryFacts(analysis) }],
    },
    {
      heading: msg`Loads`,
      blocks: [
        { kind: "facts", facts: loadFacts(analysis) },
        { kind: "paragraph", text: kcNote(analysis) },
      ],
    },
    loadSection(
      msg`Teeth, in cutting order`,
      [msg`Tooth`, msg`Land`, msg`Radius, mm`],
      teeth.map((tooth, index) => [[figure(index + 1), figure(tooth.land + 1), figure(tooth.radiusMm, 4)], tooth]),
    ),
    loadSection(
      msg`Lands`,
      [msg`Land`, msg`Teeth`],
      lands.map((load, land) => [[figure(land + 1), figure(teethOn(land))], load]),
    ),
  ];
}

const LISTED = 15;

function tradeOffChart(dies: RankedDie[]): Chart {
  const where = (isUnbeaten: boolean): Point[] =>
    dies.flatMap(({ totalTorqueNm, worstImbalance, unbeaten }) =>
      worstImbalance === null || unbeaten !== isUnbeaten ? [] : [[totalTorqueNm, 100 * worstImbalance]],
    );
  return {
    title: msg`Torque against imbalance`,
    x: { label: msg`M_total, N·m` },
    y: { label: msg`Worst imbalance, %` },
    marks: [
      { kind: "dots", name: msg`Beaten by another die`, tone: "muted", hollow: true, points: where(false) },
      { kind: "dots", name: msg`Unbeaten`, points: where(true) },
    ],
  };
}

/** `linkTo` gives the address of a die on the Die page. */
export function searchSections({ searched, dies }: Search, linkTo?: (die: RankedDie) => string): Section[] {
  const heading = msg`${dies.length} of ${counted(searched, "die")} within the limits`;
  if (dies.length === 0)
    return [
      { heading, blocks: [{ kind: "paragraph", text: msg`Loosen a limit, or search beyond the tested ranges.` }] },
    ];
  const rows = dies.map(({ lands, chamferDeg, rakeDeg, ...die }, index): Cell[] => [
    figure(index + 1),
    { text: msg`z = ${lands}, κ_r = ${chamferDeg}°, γ_p = ${significant(rakeDeg)}°`, href: linkTo?.(dies[index]) },
    figure(die.kc, 0),
    figure(die.totalTorqueNm, 2),
    figure(die.worstImbalance && 100 * die.worstImbalance, 1),
    figure(die.chamferLengthMm, 2),
    joined([die.unbeaten && msg`unbeaten`, die.extrapolated && msg`untested`], ", "),
  ]);
  const columns = [
    msg`Rank`,
    msg`Die`,
    msg`k_c, N/mm²`,
    msg`M_total, N·m`,
    msg`Worst imbalance, %`,
    msg`Chamfer length, mm`,
    msg`Note`,
  ];
  const caption = dies.length > LISTED ? msg`The best ${LISTED}, and every unbeaten die` : "";
  const shown = rows.filter((_, index) => index < LISTED || dies[index].unbeaten);
  const text = msg`A die is unbeaten if no other is as good in torque, imbalance and chamfer length at once.`;
  const blocks = [...chartBlocks([tradeOffChart(dies)]), ...tableBlocks(caption, columns, shown)];
  return [{ heading, blocks: [...blocks, { kind: "paragraph", text }] }];
}
