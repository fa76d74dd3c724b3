import { mean } from "simple-statistics";
import type { Bins } from "../../../analysis/cut/curve/bins.ts";
import { valueAt } from "../../../analysis/cut/curve/bins.ts";
import type { Cut } from "../../../analysis/cut/model/cut.ts";
import { advancingS } from "../../../analysis/cut/model/cut.ts";
import type { Block } from "../../../analysis/display/blocks.ts";
import type { Chart, Mark, Point } from "../../../analysis/display/chart.ts";
import type { Fit } from "../../../analysis/experiment/fit/fit-result.ts";
import { levelText } from "../../../analysis/experiment/model/factor.ts";
import { groupedBy } from "../../../analysis/quantities/grouped.ts";
import { labelWithUnit } from "../../../analysis/quantities/wording.ts";
import { loadName } from "../../../analysis/signal/channel.ts";
import { analyseRun } from "../../runs/analyse-run.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { Sheet } from "../read-sheet.ts";

const POINTS = 200;
/** More than these cannot be told apart in one chart. */
const MOST_CURVES = 10;

/** Against a reference: the mean curve of the cuts that count, at each setting. Nothing where rows have no curves. */
export async function levelCurves(workspace: Workspace, sheet: Sheet, fit: Fit): Promise<Block[]> {
  if (!fit.against) return [];
  const cuts: { row: Fit["rows"][number]; cut: Cut; rpm?: number }[] = [];
  for (const row of fit.rows) {
    const { entry, cut: index, actual } = sheet.rows[row.index];
    const cut = entry?.kind === "run" ? (await analyseRun(workspace, entry.run)).results[index ?? 0] : undefined;
    if (cut?.curve) cuts.push({ row, cut, rpm: actual.rpm });
  }
  const settings = groupedBy(cuts, ({ row }) => row.levels.join("\n"));
  const named = settings.length <= MOST_CURVES ? [...fit.factors.keys()] : [fit.against.factor];
  const nameOf = ({ row }: (typeof cuts)[number]): string =>
    named.map((factor) => levelText(fit.factors[factor], row.levels[factor])).join(", ");
  const groups = groupedBy(cuts, nameOf);
  if (groups.length < 2 || groups.length > MOST_CURVES || cuts.some(({ cut }) => cut.unit !== cuts[0].cut.unit))
    return [];

  // At unlike speeds, only revolutions put the same stage at the same place.
  const byTurns = cuts.every(({ rpm }) => rpm) && cuts.some(({ rpm }) => rpm !== cuts[0].rpm);
  const marks = groups.map((group, tone): Mark => {
    const curves = group.map(({ cut, rpm = 0 }) => fromContact(cut, byTurns ? rpm / 60 : 1));
    const end = Math.min(...curves.map(({ timeS }) => timeS[timeS.length - 1]));
    const places = Array.from({ length: POINTS + 1 }, (_, step) => (end * step) / POINTS);
    const points = places.map((at): Point => [at, mean(curves.map((curve) => valueAt(curve, at)))]);
    return { kind: "line", name: nameOf(group[0]), tone, points };
  });
  const { unit } = cuts[0].cut;
  const chart: Chart = {
    title: "Mean curves, as measured",
    x: { label: byTurns ? "Revolutions from first contact" : "Time from first contact, s" },
    y: { label: labelWithUnit(loadName(unit), unit) },
    heightPx: 220,
    marks,
  };
  return [{ kind: "chart", chart }];
}

/** Without the time in which the cut stood still. */
function fromContact(cut: Cut, perS: number): Bins {
  const { timeS = [], measured = [] } = cut.curve ?? {};
  return {
    timeS: timeS.map((atS) => perS * (atS < cut.fromS ? atS - cut.fromS : advancingS(cut, cut.fromS, atS))),
    values: measured,
  };
}
