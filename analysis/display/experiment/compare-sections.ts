import type { ComparedModel, Comparison } from "../../experiment/compare.ts";
import { correctionFactors } from "../../experiment/corrections.ts";
import { levelText } from "../../experiment/factor.ts";
import { PUBLICATION, PUBLISHED_EQUATIONS, PUBLISHED_MATERIAL } from "../../experiment/published.ts";
import { variableWords } from "../../experiment/variables.ts";
import { fixed, significant } from "../../quantities/numbers.ts";
import { capitalised, listed } from "../../quantities/wording.ts";
import { type Block, figure, type Section, warningBlocks } from "../blocks.ts";
import type { Chart, Mark, Point } from "../chart.ts";
import { parityLine } from "./charts/residuals.ts";
import { dataCell } from "./sections/cells.ts";
import { naturalEquationBlock } from "./sections/equations.ts";

const MOST_RAKES = 6;

export function compareSections(comparison: Comparison): Section[] {
  const { fit, models, dies } = comparison;
  const materials = [...new Set(dies.map(({ material }) => material))];
  const scaled = materials.every(({ id }) => id === PUBLISHED_MATERIAL)
    ? ""
    : ` Here they are scaled to each row's material (${listed(materials.map(({ name }) => name))}) by the ratio of its k_c to D16T's on that die, which is rough.`;
  return [
    {
      heading: "Comparison with the models",
      blocks: [
        { kind: "paragraph", text: verdictOf(comparison) },
        ...warningBlocks(comparison.warnings),
        {
          kind: "table",
          caption: "Model minus measured k_c, N/mm². LOO is leave-one-out: each row predicted from the others",
          columns: ["Model", "Fitted to these rows", "Bias", "RMS", "Worst, %", "LOO RMS", "LOO worst, %"],
          rows: models.map(({ name, fitted, bias, rms, worstPercent, leaveOneOut }) => [
            name,
            fitted ? "yes" : "no",
            figure(bias, 1),
            figure(rms, 1),
            figure(worstPercent, 1),
            figure(leaveOneOut?.rms, 1),
            figure(leaveOneOut?.worstPercent, 1),
          ]),
        },
        {
          kind: "paragraph",
          text: `The published equations are for D16T aluminium, as printed in ${PUBLICATION}.${scaled} ${kienzleNote(comparison)}`,
        },
        ...PUBLISHED_EQUATIONS.map(({ name, text }): Block => ({ kind: "equation", text: `${name}: k_c = ${text}` })),
        { kind: "equation", text: `fit: ${naturalEquationBlock(fit).text}` },
        { kind: "equation", text: `kienzle: ${kienzleText(comparison)}` },
        { kind: "chart", chart: parityChart(comparison) },
        { kind: "chart", chart: thicknessChart(comparison) },
        {
          kind: "table",
          caption: "k_c of each row by each model, N/mm²",
          columns: [
            capitalised(fit.rowNoun),
            ...(materials.length > 1 ? ["Material"] : []),
            "z",
            "κ_r, °",
            "γ_p, °",
            comparison.hasThread ? "a, mm" : "a/P",
            "Measured",
            ...models.map(({ name }) => name),
          ],
          rows: dies.map(({ lands, chamferDeg, rakeDeg, thickness, materialName }, row) => [
            fit.rows[row].label,
            ...(materials.length > 1 ? [materialName] : []),
            ...[lands, chamferDeg, rakeDeg].map(dataCell),
            figure(thickness, 4),
            figure(fit.rows[row].measured, 0),
            ...models.map(({ values }) => figure(values[row], 0)),
          ]),
        },
      ],
    },
    {
      heading: "Correction factors",
      blocks: [
        {
          kind: "paragraph",
          text: "A correction factor is k_c at one level over k_c of the reference die, z = 5, κ_r = 20°, γ_p = 20°. The published ones (Ivanov 2010, table 5.12) follow from neither published equation, so they are shown as printed.",
        },
        {
          kind: "table",
          caption: "Correction factors for k_c",
          columns: ["Level", "Published", "From the fit"],
          rows: correctionFactors(fit).map(({ role, level, published, fitted }) => [
            `${variableWords(role).symbol} = ${levelText(variableWords(role), level)}`,
            figure(published, 2),
            figure(fitted, 3),
          ]),
        },
      ],
    },
  ];
}

/** A model that was fitted to the rows would win on them unfairly, so it competes by its leave-one-out error. */
function verdictOf({ models }: Comparison): string {
  const fairRms = ({ fitted, rms, leaveOneOut }: ComparedModel): number | undefined =>
    fitted ? leaveOneOut?.rms : rms;
  const [best] = models
    .filter((model) => fairRms(model) !== undefined)
    .sort((first, second) => Number(fairRms(first)) - Number(fairRms(second)));
  const kcText = (value: number | undefined): string => `${fixed(value, 1)} N/mm²`;
  const absent = models.filter((model) => fairRms(model) === undefined);
  const winner =
    absent.length > 0
      ? `Of the models that can be judged fairly, “${best.name}” predicts these measurements best, with an RMS error of ${kcText(fairRms(best))}.`
      : `The model “${best.name}” predicts these measurements best, with an RMS error of ${kcText(fairRms(best))}.`;
  const fitted = models
    .filter((model) => model.fitted)
    .map(({ name, rms, leaveOneOut }) =>
      leaveOneOut
        ? `“${name}” was fitted to these very rows, so its RMS of ${kcText(rms)} flatters it; it competes with ${kcText(leaveOneOut.rms)}, its error when each row is predicted from the others.`
        : `“${name}” is not in the contest: it was fitted to these very rows, so its RMS of ${kcText(rms)} flatters it, and some row cannot be predicted from the others for a fair trial. Repeat some runs, or choose fewer terms, and it will take part.`,
    );
  const offsets = models
    .filter((model) => !model.fitted)
    .map(({ name, bias }) =>
      bias < 0
        ? `On average, “${name}” lies ${kcText(-bias)} below the measurements.`
        : `On average, “${name}” lies ${kcText(bias)} above the measurements.`,
    );
  return [winner, ...fitted, ...offsets].join(" ");
}

function kienzleNote({ hasThread, kienzle }: Comparison): string {
  const law = "Kienzle's law is fitted in logarithms, with the chip thickness a = P·sin κ_r/z in mm.";
  if (kienzle.m === null)
    return `${law} The rows of one material all have the same a, so its exponent cannot be found.`;
  if (hasThread && kienzle.kc11 === null) return `${law} Each material has a constant k_c1.1 of its own.`;
  return hasThread ? law : `${law} Give the thread to get its constant k_c1.1.`;
}

function kienzleText({ kienzle: { kc11, m, c } }: Comparison): string {
  const thickness = m === null ? "" : ` · a^(${significant(-m)})`;
  const rake = c === null ? "" : ` · exp(${significant(-c)} γ_p)`;
  return `k_c = ${kc11 === null ? "k_c1.1" : significant(kc11, 5)}${thickness}${rake}`;
}

function parityChart({ fit, models }: Comparison): Chart {
  const measured = fit.rows.map((row) => row.measured);
  return {
    title: "The models against the measurements",
    x: { label: "Measured k_c, N/mm²" },
    y: { label: "Model's k_c, N/mm²" },
    heightPx: 300,
    marks: [
      parityLine([...measured, ...models.flatMap(({ values }) => values)]),
      ...models.map(
        ({ name, values, fitted }, tone): Mark => ({
          kind: "dots",
          name,
          tone,
          hollow: !fitted,
          points: values.map((value, row) => [measured[row], value]),
        }),
      ),
    ],
  };
}

function thicknessChart({ fit, dies, models, kienzle, hasThread }: Comparison): Chart {
  const rakes = [...new Set(dies.map(({ rakeDeg }) => rakeDeg))].sort((first, second) => first - second);
  const thicknesses = dies.map(({ thickness }) => thickness);
  const [thinnest, thickest] = [Math.min(...thicknesses), Math.max(...thicknesses)];
  const pointOf = (row: number): Point => [thicknesses[row], fit.rows[row].measured];
  const isOneCurve = rakes.length <= MOST_RAKES && new Set(dies.map(({ materialName }) => materialName)).size === 1;
  const { values } = models[models.length - 1];
  const marksOf = (rakeDeg: number, tone: number): Mark[] => {
    const rows = [...dies.keys()].filter((row) => dies[row].rakeDeg === rakeDeg);
    const curve = Array.from({ length: 25 }, (_, step): Point => {
      const thickness = thinnest + ((thickest - thinnest) * step) / 24;
      return [thickness, values[rows[0]] * (thickness / thicknesses[rows[0]]) ** -(kienzle.m ?? 0)];
    });
    return [
      { kind: "line", tone, thin: true, points: curve },
      { kind: "dots", name: `γ_p = ${significant(rakeDeg)}°`, tone, hollow: tone % 2 === 1, points: rows.map(pointOf) },
    ];
  };
  return {
    title: `k_c against chip thickness${!isOneCurve ? "" : ", with Kienzle's curves"}`,
    x: { label: hasThread ? "Chip thickness a, mm" : "Chip thickness over pitch, a/P" },
    y: { label: "k_c, N/mm²" },
    heightPx: 300,
    marks: !isOneCurve ? [{ kind: "dots", points: [...dies.keys()].map(pointOf) }] : rakes.flatMap(marksOf),
  };
}
