import { type DieAnalysis, scaled, type TeethLoad } from "../../die/analyse-die.ts";
import type { RankedDie, Search } from "../../die/search.ts";
import { fixed, significant } from "../../quantities/wording.ts";
import { counted, joined, msg, type Words } from "../../wording/message.ts";
import { asAppendix, figure, type ItemColumn, itemTable, knownFact, type Section, sectionOf } from "../blocks.ts";
import type { Chart, Point } from "../chart.ts";

export function imbalanceText(share: number | null): Words {
  return share === null ? "∞" : fixed(100 * share, 1);
}

function geometrySection({ die: { groove, lands, chamferDeg }, inputs, figures }: DieAnalysis): Section {
  return sectionOf(
    msg`${groove.name}, z = ${lands}, κ_r = ${chamferDeg}°, γ_p = ${significant(inputs.rakeDeg)}°`,
    knownFact(msg`Groove area f`, figures.areaMm2, "mm²", 5),
    knownFact(msg`Blank diameter d_b`, groove.blankMm, "mm", 3),
    knownFact(msg`Pitch diameter d_2`, groove.pitchDiameterMm, "mm", 3),
    knownFact(msg`Minor diameter d_1`, groove.minorDiameterMm, "mm", 3),
    knownFact(msg`Centroid radius`, figures.radiusMm, "mm", 4),
    knownFact(msg`Chip thickness a`, figures.chipThicknessMm, "mm", 4),
    knownFact(msg`Chamfer length in the cut`, figures.chamferLengthMm, "mm", 3),
    knownFact(msg`Helix angle ω`, figures.helixDeg, "°", 2),
  );
}

function loadsSection(analysis: DieAnalysis): Section {
  const { figures, sweep } = analysis;
  const { tangentialForceN: forceN } = figures;
  const imbalances = [sweep.best, sweep.worst].map(({ imbalance }) => imbalanceText(imbalance));
  const sideForces = [sweep.best, sweep.worst].map(({ sideShare }) => fixed(scaled(forceN, sideShare), 1));
  return sectionOf(
    msg`Loads`,
    knownFact("k_c", figures.kc, "N/mm²", 0),
    knownFact("K_M", figures.kM, undefined, 2),
    knownFact(msg`M_cut`, figures.cuttingTorqueNm, "N·m"),
    knownFact(msg`M_sizing`, figures.sizingTorqueNm, "N·m"),
    knownFact(msg`M_total`, figures.totalTorqueNm, "N·m"),
    knownFact(msg`M_cut summed over centroids`, figures.centroidTorqueNm, "N·m"),
    knownFact(msg`Tangential force`, forceN, "N"),
    knownFact(msg`Axial force`, figures.axialForceN, "N", 1),
    { label: msg`Imbalance`, cell: imbalanceText(figures.imbalance), unit: "%" },
    { label: msg`Imbalance, all phases`, cell: joined(imbalances, "–"), unit: "%" },
    knownFact(msg`Side force`, figures.sideForceN, "N", 1),
    forceN !== null && { label: msg`Side force, all phases`, cell: joined(sideForces, "–"), unit: "N" },
    kcNote(analysis),
  );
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

export function dieSections(analysis: DieAnalysis): Section[] {
  const { teeth, lands, figures } = analysis;
  const loadColumns: (ItemColumn<TeethLoad> | false)[] = [
    [msg`Edge, mm`, ({ edgeMm }) => figure(edgeMm, 4)],
    [msg`Area, mm²`, ({ areaMm2 }) => figure(areaMm2, 4)],
    figures.kc !== null && [msg`Force, N`, ({ forceN }) => figure(forceN, 1)],
    figures.kc !== null && [msg`Torque, N·m`, ({ torqueNm }) => figure(torqueNm, 3)],
  ];
  const byTooth = itemTable("", teeth, [
    [msg`Tooth`, (_, index) => figure(index + 1)],
    [msg`Land`, ({ land }) => figure(land + 1)],
    [msg`Radius, mm`, ({ radiusMm }) => figure(radiusMm, 4)],
    ...loadColumns,
  ]);
  const byLand = itemTable("", lands, [
    [msg`Land`, (_, land) => figure(land + 1)],
    [msg`Teeth`, (_, land) => figure(teeth.filter((tooth) => tooth.land === land).length)],
    ...loadColumns,
  ]);
  return [
    geometrySection(analysis),
    loadsSection(analysis),
    ...asAppendix([sectionOf(msg`Teeth, in cutting order`, byTooth), sectionOf(msg`Lands`, byLand)]),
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
  if (dies.length === 0) return [sectionOf(heading, msg`Loosen a limit, or search beyond the tested ranges.`)];
  const nameOf = ({ lands, chamferDeg, rakeDeg }: RankedDie): Words =>
    msg`z = ${lands}, κ_r = ${chamferDeg}°, γ_p = ${significant(rakeDeg)}°`;
  const shown = dies.filter(({ unbeaten }, index) => index < LISTED || unbeaten);
  const table = itemTable(dies.length > LISTED ? msg`The best ${LISTED}, and every unbeaten die` : "", shown, [
    [msg`Rank`, (die) => figure(dies.indexOf(die) + 1)],
    [msg`Die`, (die) => ({ text: nameOf(die), href: linkTo?.(die) })],
    [msg`k_c, N/mm²`, ({ kc }) => figure(kc, 0)],
    [msg`M_total, N·m`, ({ totalTorqueNm }) => figure(totalTorqueNm, 2)],
    [msg`Worst imbalance, %`, ({ worstImbalance }) => figure(scaled(worstImbalance, 100), 1)],
    [msg`Chamfer length, mm`, ({ chamferLengthMm }) => figure(chamferLengthMm, 2)],
    [msg`Note`, (die) => joined([die.unbeaten && msg`unbeaten`, die.extrapolated && msg`untested`], ", ")],
  ]);
  const note = msg`A die is unbeaten if no other is as good in torque, imbalance and chamfer length at once.`;
  return [sectionOf(heading, tradeOffChart(dies), table, note)];
}
