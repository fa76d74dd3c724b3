import { extent } from "simple-statistics";
import type { CalibrationFit, FittedPoint } from "../../calibration/fit-calibration.ts";
import { labelWithUnit, significant, unitText, withUnit } from "../../quantities/wording.ts";
import { studentCritical } from "../../statistics/distributions.ts";
import { counted, msg, type Words } from "../../wording/message.ts";
import { type Block, digitsCell, type Fact, figure, itemTable, type Section, sectionOf } from "../blocks.ts";
import { type Chart, drawnMarks, type Mark, type Point } from "../chart.ts";
import { lineEquation } from "../set-up.ts";

/** Where the points are too few to give a figure, `lack` says what is missing. */
function fact(label: Words, value: number | null, digits: number, unit: Words, lack = msg`needs a third point`): Fact {
  return value === null ? { label, cell: lack } : { label, cell: digitsCell(value, digits), unit };
}

export function calibrationCharts({ gives, unit, points, slope, intercept }: CalibrationFit): Chart[] {
  const [up, down] = [false, true].map((side) => points.filter(({ unloading }) => unloading === side));
  const dots = (at: (point: FittedPoint) => Point): Mark[] =>
    drawnMarks([
      { kind: "dots", name: msg`Loading @@ with weights`, tone: 0, points: up.map(at) },
      { kind: "dots", name: msg`Unloading`, tone: 1, hollow: true, points: down.map(at) },
    ]);
  const applied = labelWithUnit(gives === "torque" ? msg`Applied torque` : msg`Applied force`, unit);
  const ends = extent(points.map(({ raw }) => raw)).map((raw): Point => [raw, slope * raw + intercept]);
  return [
    {
      title: msg`The calibration line`,
      x: { label: msg`Reading` },
      y: { label: applied },
      marks: [
        { kind: "line", heading: msg`Fitted line`, tone: "muted", thin: true, points: ends },
        ...dots(({ raw, load }) => [raw, load]),
      ],
    },
    {
      title:
        gives === "torque"
          ? msg`Residuals: the applied torque less the line's`
          : msg`Residuals: the applied force less the line's`,
      x: { label: applied },
      y: { label: labelWithUnit(msg`Residual`, unit) },
      marks: [
        { kind: "rule", axis: "y", at: 0, tone: "muted" },
        // Rounded, so that an exact fit shows as zero and not as the noise of arithmetic.
        ...dots(({ load, residual }) => [load, Number(residual.toFixed(9))]),
      ],
    },
  ];
}

/** As many decimals as the readings have, up to five digits of their span. */
export function readingDecimals(readings: number[]): number {
  const span = Math.max(...readings) - Math.min(...readings) || 1;
  let decimals = 0;
  const isExact = (raw: number): boolean => Number(raw.toFixed(decimals)) === raw;
  while (decimals < Math.min(20, 4 - Math.log10(span)) && !readings.every(isExact)) decimals++;
  return decimals;
}

function pointsTable({ unit, points, range }: CalibrationFit): Block[] {
  const span = range[1] - range[0];
  const decimals = Math.min(9, Math.max(1, 4 - Math.floor(Math.log10(span))));
  const rawDecimals = readingDecimals(points.map(({ raw }) => raw));
  return itemTable(msg`The points, in the order taken`, points, [
    [msg`Point`, (_, index) => figure(index + 1, 0)],
    [msg`Direction`, ({ unloading }) => (unloading ? msg`unloading` : msg`loading @@ with weights`)],
    points.some(({ massKg }) => massKg !== null) && [msg`Mass, kg`, ({ massKg }) => figure(massKg, 3)],
    [labelWithUnit(msg`Applied`, unit), ({ load }) => figure(load, decimals)],
    [msg`Reading`, ({ raw }) => figure(raw, rawDecimals)],
    [labelWithUnit(msg`Line @@ fitted`, unit), ({ load, residual }) => figure(load - residual, decimals)],
    [labelWithUnit(msg`Residual`, unit), ({ residual }) => figure(residual, decimals)],
    [msg`Residual, %`, ({ residual }) => figure((100 * residual) / span, 2)],
  ]);
}

export function calibrationSections(fit: CalibrationFit): Section[] {
  const { gives, unit, slope, intercept, range, uncertainty, residualDf } = fit;
  const expanded = uncertainty && uncertainty * studentCritical(residualDf);
  const [from, to, error] = [significant(range[0]), withUnit(significant(range[1]), unit), significant(expanded, 2)];
  const verdict =
    expanded === null
      ? msg`The line passes through both points, ${from} to ${to}, and nothing tells how good it is.`
      : gives === "torque"
        ? msg`From ${from} to ${to}, a torque read through this line is within ±${error} N·m of the applied one, at 95% confidence (Student's t on ${counted(residualDf, "degree")} of freedom).`
        : msg`From ${from} to ${to}, a force read through this line is within ±${error} N of the applied one, at 95% confidence (Student's t on ${counted(residualDf, "degree")} of freedom).`;
  const facts: Fact[] = [
    fact(msg`Scale (slope)`, slope, 6, msg`${unitText(unit)}/unit`),
    fact(msg`Scale, std. error`, fit.slopeError, 2, msg`${unitText(unit)}/unit`),
    fact(msg`Offset (intercept)`, intercept, 6, unit),
    fact(msg`Offset, std. error`, fit.interceptError, 2, unit),
    { label: msg`Correlation r`, cell: figure(fit.r, 6) },
    { label: "R²", cell: figure(fit.r2, 6) },
    fact(msg`Non-linearity`, fit.nonLinearityPercent, 2, msg`% of range`, msg`needs a third load`),
    fact(msg`Hysteresis`, fit.hysteresisPercent, 2, msg`% of range`, msg`needs unloading points`),
    fact(msg`Residual scatter s`, fit.residualSd, 2, unit),
    fact(msg`Standard uncertainty`, uncertainty, 2, unit),
  ];
  const equation: Block = { kind: "equation", text: lineEquation({ gives, scale: slope, offset: intercept }) };
  return [
    sectionOf(msg`Result`, equation, verdict, fit.warnings, facts),
    sectionOf(msg`Points`, calibrationCharts(fit), pointsTable(fit)),
  ];
}
