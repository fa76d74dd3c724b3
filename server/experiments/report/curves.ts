import { mean } from "simple-statistics";
import { valueAt } from "../../../analysis/cut/curve/bins.ts";
import { advancingS, type Cut } from "../../../analysis/cut/model/cut.ts";
import type { Block, Section } from "../../../analysis/display/blocks.ts";
import { asBlocks } from "../../../analysis/display/blocks.ts";
import type { Chart, Mark, Point } from "../../../analysis/display/chart.ts";
import { predictionBlocks } from "../../../analysis/display/cut/against-prediction.ts";
import { cutChart } from "../../../analysis/display/cut/charts.ts";
import type { Fit } from "../../../analysis/experiment/fit/fit-result.ts";
import { factorAtText, levelText } from "../../../analysis/experiment/model/variables.ts";
import { factorVariables } from "../../../analysis/experiment/plan/at-the-bench.ts";
import { MOST_CURVES } from "../../../analysis/experiment/plan/report-parts.ts";
import { groupedBy } from "../../../analysis/quantities/grouped.ts";
import { labelWithUnit } from "../../../analysis/quantities/wording.ts";
import { loadName } from "../../../analysis/signal/channel.ts";
import { evenlySpaced } from "../../../analysis/statistics/evenly-spaced.ts";
import { joined, msg, type Words } from "../../../analysis/wording/message.ts";
import { english } from "../../../analysis/wording/word.ts";
import { analyseRun } from "../../runs/analyse-run.ts";
import { predictorFor } from "../../runs/predictor.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { Sheet } from "../read-sheet.ts";
import { counts, type SheetRow } from "../sheet-rows.ts";
import type { RowCut } from "./provenance.ts";

function rowChart({ factors, rows }: Sheet, row: SheetRow, chart: Chart): Block {
  const setting = factorVariables(factors, rows).map((factor) => factorAtText(factor, row.levels[factor.name]));
  const marks = [msg`Row ${row.row}`, row.simulated && msg`simulated`, row.byHand && msg`read by hand`];
  const title = joined([joined(marks, ", "), joined(setting, ", ")], ": ");
  return { kind: "chart", chart: { ...chart, title, heightPx: 200 } };
}

async function cutInRow(workspace: Workspace, { entry, cut }: SheetRow): Promise<Cut | undefined> {
  return entry?.kind === "run" ? (await analyseRun(workspace, entry.run)).results[cut ?? 0] : undefined;
}

/** Of a long experiment, only the cuts that want a look. Each run is read in turn, and only its chart is kept. */
export async function curvesSection(workspace: Workspace, sheet: Sheet, cuts: RowCut[]): Promise<Section> {
  const isAll = sheet.report.everyCurve || cuts.length <= MOST_CURVES;
  const drawn = isAll ? cuts : cuts.filter(({ byHand, doubts }) => byHand || doubts.length > 0).slice(0, MOST_CURVES);
  const text = msg`Of ${cuts.length} cuts, ${drawn.length} are drawn: those that are doubtful or were read by hand, up to ${MOST_CURVES}. Each run's page has its curve.`;
  const blocks: Block[] = asBlocks(!isAll && text);
  for (const row of drawn) {
    const { results, curve } = await analyseRun(workspace, row.run.id);
    blocks.push(rowChart(sheet, row, cutChart(results[row.cut ?? 0], curve)));
  }
  return { heading: msg`The cuts`, blocks };
}

/** The model's torque over the measured one, for the two cuts that lie farthest apart. Each run's page has its own. */
export async function modelCurves(workspace: Workspace, sheet: Sheet): Promise<Block[]> {
  const cut = sheet.rows.filter((row) => counts(row) && row.entry?.kind === "run");
  cut.sort((first, second) => Number(first.value) - Number(second.value));
  const blocks: Block[] = [];
  for (const row of new Set([...cut.slice(0, 1), ...cut.slice(-1)])) {
    const [measured, predict] = [await cutInRow(workspace, row), await predictorFor(workspace, row.actual)];
    const shown = measured ? predictionBlocks(measured, predict?.(measured) ?? null) : [];
    blocks.push(...shown.flatMap((block) => (block.kind === "chart" ? rowChart(sheet, row, block.chart) : [])));
  }
  const text = msg`The die model predicts a cut's whole curve from the library's material. These are the cuts of the lowest and the highest k_c:`;
  return blocks.length > 0 ? asBlocks(text, blocks) : [];
}

const POINTS = 200;
/** More than these cannot be told apart in one chart. */
const MOST_MEANS = 10;

/** Against a reference: the mean curve of the cuts that count, at each setting. Nothing where rows have no curves. */
export async function levelCurves(workspace: Workspace, sheet: Sheet, fit: Fit): Promise<Block[]> {
  if (!fit.against) return [];
  const cuts: { row: Fit["rows"][number]; cut: Cut; rpm?: number }[] = [];
  for (const row of fit.rows) {
    const cut = await cutInRow(workspace, sheet.rows[row.index]);
    if (cut?.curve) cuts.push({ row, cut, rpm: sheet.rows[row.index].actual.rpm });
  }
  const settings = groupedBy(cuts, ({ row }) => row.levels.join("\n"));
  const named = settings.length <= MOST_MEANS ? [...fit.factors.keys()] : [fit.against.factor];
  const settingWords = ({ row }: (typeof cuts)[number]): Words[] =>
    named.map((factor) => levelText(fit.factors[factor], row.levels[factor]));
  const groups = groupedBy(cuts, (cut) => settingWords(cut).map(english).join());
  if (groups.length < 2 || groups.length > MOST_MEANS || cuts.some(({ cut }) => cut.unit !== cuts[0].cut.unit))
    return [];

  // At unlike speeds, only revolutions put the same stage at the same place.
  const byTurns = cuts.every(({ rpm }) => rpm) && cuts.some(({ rpm }) => rpm !== cuts[0].rpm);
  const marks = groups.map((group, tone): Mark => {
    const curves = group.map(({ cut, rpm = 0 }) => ({
      timeS: cut.curve?.timeS.map((atS) => (byTurns ? rpm / 60 : 1) * advancingS(cut, cut.fromS, atS)) ?? [],
      values: cut.curve?.measured ?? [],
    }));
    const end = Math.min(...curves.map(({ timeS }) => timeS[timeS.length - 1]));
    const places = evenlySpaced(0, end, POINTS);
    const points = places.map((at): Point => [at, mean(curves.map((curve) => valueAt(curve, at)))]);
    return { kind: "line", name: joined(settingWords(group[0]), ", "), tone, points };
  });
  const { unit } = cuts[0].cut;
  return asBlocks({
    title: msg`Mean curves, as measured`,
    x: { label: byTurns ? msg`Revolutions from first contact` : msg`Time from first contact, s` },
    y: { label: labelWithUnit(loadName(unit), unit) },
    heightPx: 220,
    marks,
  });
}
