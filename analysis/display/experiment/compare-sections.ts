import type { Comparison } from "../../experiment/compare/compare.ts";
import { PUBLICATION, PUBLISHED_EQUATIONS, PUBLISHED_MATERIAL } from "../../experiment/compare/published.ts";
import { rising } from "../../experiment/model/factor.ts";
import type { Row } from "../../experiment/model/rows.ts";
import { factorAtText, variableWords } from "../../experiment/model/variables.ts";
import { fixed, significant } from "../../quantities/wording.ts";
import { evenlySpaced } from "../../statistics/evenly-spaced.ts";
import { joined, listed, msg, numeral, type Sentence, type Words } from "../../wording/message.ts";
import { type Block, type Cell, figure, type ItemColumn, itemTable, type Section, sectionOf } from "../blocks.ts";
import type { Chart, Mark, Point } from "../chart.ts";
import { rowHeading } from "./sections/cells.ts";

const MOST_RAKES = 6;

const MODEL_NAMES = {
  "published-coded": msg`published-coded`,
  "published-natural": msg`published-natural`,
  fit: msg`fit @@ a model`,
  kienzle: msg`kienzle`,
};

/** `curves` are charts of the die model's torque over that of some cuts. */
export function compareSections(comparison: Comparison, curves: Block[] = []): Section[] {
  const { fit, models, dies } = comparison;
  const materials = [...new Set(dies.map(({ material }) => material))];
  const isScaled = materials.some(({ id }) => id !== PUBLISHED_MATERIAL);
  const contest = sectionOf(
    msg`Comparison with the models`,
    joined([
      verdictOf(comparison),
      msg`A model that was fitted to these rows competes by its error when each row is predicted from the others.`,
      models.some(({ fitted, leaveOneOut }) => fitted && !leaveOneOut) &&
        msg`One that these rows cannot settle is not in the contest.`,
      isScaled &&
        msg`The published equations are for D16T aluminium, and are scaled to ${listed(materials.map(({ name }) => name))} by the ratio of their k_c, which is rough.`,
    ]),
    comparison.warnings,
    itemTable(msg`Model minus measured k_c, N/mm²`, models, [
      [msg`Model`, ({ name }) => MODEL_NAMES[name]],
      [msg`Bias`, ({ bias }) => figure(bias, 0)],
      [msg`RMS @@ error`, ({ rms }) => figure(rms, 0)],
      [msg`Worst, %`, ({ worstPercent }) => figure(worstPercent, 1)],
      [msg`RMS from the others`, leftOutCell],
    ]),
    rowsChart(comparison),
    thicknessChart(comparison),
    curves,
  );
  const caption = msg`Correction factors: k_c over that of the die with z = 5, κ_r = 20°, γ_p = 20°. The published ones are table 5.12, as printed`;
  const equations = sectionOf(
    msg`The models`,
    joined([msg`The published equations are as printed in ${PUBLICATION}.`, ...kienzleNotes(comparison)]),
    PUBLISHED_EQUATIONS.map(({ name, text }) => equationBlock(name, text.split(" ").map(numeral))),
    equationBlock("kienzle", kienzleTerms(comparison)),
    itemTable(msg`k_c of each row by each model, N/mm²`, fit.rows, [
      [rowHeading(fit), ({ label }) => label],
      [comparison.hasThread ? msg`a, mm` : "a/P", (_, row) => figure(dies[row].thickness, 4)],
      [msg`Measured`, ({ measured }) => figure(measured, 0)],
      ...models.map(({ name, values }): ItemColumn<Row> => [MODEL_NAMES[name], (_, row) => figure(values[row], 0)]),
    ]),
    itemTable(caption, comparison.corrections, [
      [msg`Level`, ({ factor, level }) => factorAtText(variableWords(factor), level)],
      [msg`Published`, ({ published }) => figure(published, 2)],
      [msg`From the fit`, ({ fitted }) => figure(fitted, 2)],
    ]),
  );
  return [contest, { ...equations, appendix: true }];
}

const leftOutCell = ({ fitted, leaveOneOut }: Comparison["models"][number]): Cell =>
  leaveOneOut ? figure(leaveOneOut.rms, 0) : fitted ? msg`not in the contest` : "";

/** A model that was fitted to the rows would win on them unfairly, so it competes by its leave-one-out error. */
function verdictOf({ models }: Comparison): Words {
  const [best] = models
    .flatMap(({ name, fitted, rms, leaveOneOut }) =>
      fitted && !leaveOneOut ? [] : { name, rms: leaveOneOut?.rms ?? rms },
    )
    .sort((first, second) => first.rms - second.rms);
  return msg`Of the models that these rows can judge, “${MODEL_NAMES[best.name]}” predicts them best, with an RMS error of ${fixed(best.rms, 0)} N/mm².`;
}

function kienzleNotes({ hasThread, kienzle: { m, kc11 } }: Comparison): Sentence[] {
  const law = msg`Kienzle's law is fitted in logarithms, with the chip thickness a = P·sin κ_r/z in mm.`;
  if (m === null)
    return [law, msg`At one material and rake the rows have nearly the same a, so its exponent cannot be found.`];
  if (!hasThread) return [law, msg`Give the thread to get its constant k_c1.1.`];
  return [law, kc11 === null && msg`Each material has a constant k_c1.1 of its own.`];
}

function equationBlock(name: keyof typeof MODEL_NAMES, terms: Sentence[]): Block {
  return { kind: "equation", text: msg`${MODEL_NAMES[name]}: k_c = ${joined(terms)}` };
}

const kienzleTerms = ({ kienzle: { kc11, m, c } }: Comparison): Sentence[] => [
  kc11 === null ? "k_c1.1" : significant(kc11),
  m !== null && msg`· a^(${significant(-m, 3)})`,
  c !== null && msg`· exp(${significant(-c, 3)} γ_p)`,
];

function rowsChart({ fit: { rows }, models }: Comparison): Chart {
  const order = [...rows.keys()].sort((first, second) => rows[first].measured - rows[second].measured);
  const pointsOf = (values: number[]): Point[] => order.map((row, rank) => [rank + 1, values[row]]);
  const lines = models.map(({ name, values }, tone): Mark => {
    return { kind: "line", name: MODEL_NAMES[name], tone, thin: true, points: pointsOf(values) };
  });
  return {
    title: msg`The models over the measurements`,
    x: { label: msg`Rows, from the lowest measured k_c up` },
    y: { label: msg`k_c, N/mm²` },
    marks: [
      ...lines,
      { kind: "dots", name: msg`measured`, tone: "ink", points: pointsOf(rows.map(({ measured }) => measured)) },
    ],
  };
}

function thicknessChart({ fit, dies, models, kienzle, hasThread }: Comparison): Chart {
  const rakes = rising(dies.map(({ rakeDeg }) => rakeDeg));
  const thicknesses = dies.map(({ thickness }) => thickness);
  const [thinnest, thickest] = [Math.min(...thicknesses), Math.max(...thicknesses)];
  const pointOf = (row: number): Point => [thicknesses[row], fit.rows[row].measured];
  const isOneCurve = rakes.length <= MOST_RAKES && new Set(dies.map(({ materialName }) => materialName)).size === 1;
  const { values } = models[models.length - 1];
  const marksOf = (rakeDeg: number, tone: number): Mark[] => {
    const rows = [...dies.keys()].filter((row) => dies[row].rakeDeg === rakeDeg);
    const curve = evenlySpaced(thinnest, thickest, 24).map(
      (thickness): Point => [thickness, values[rows[0]] * (thickness / thicknesses[rows[0]]) ** -(kienzle.m ?? 0)],
    );
    const name = msg`γ_p = ${significant(rakeDeg)}°`;
    return [
      { kind: "line", heading: msg`Kienzle, ${name}`, tone, thin: true, points: curve },
      { kind: "dots", name, tone, hollow: tone % 2 === 1, points: rows.map(pointOf) },
    ];
  };
  return {
    title: isOneCurve ? msg`k_c against chip thickness, with Kienzle's curves` : msg`k_c against chip thickness`,
    x: { label: hasThread ? msg`Chip thickness a, mm` : msg`Chip thickness over pitch, a/P` },
    y: { label: msg`k_c, N/mm²` },
    marks: !isOneCurve ? [{ kind: "dots", points: [...dies.keys()].map(pointOf) }] : rakes.flatMap(marksOf),
  };
}
