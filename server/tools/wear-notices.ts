import { type Notice, noticesOf } from "../../analysis/quantities/notice.ts";
import { fixed } from "../../analysis/quantities/wording.ts";
import {
  factorsInStepWithAge,
  riseAmongRepeats,
  type ToolCut,
  type WornRow,
  wearSeries,
} from "../../analysis/tool/wear.ts";
import { listed, msg } from "../../analysis/wording/message.ts";
import { isCutWith, knownTools } from "../runs/pick-tool.ts";
import type { Run } from "../runs/run-schema.ts";
import { runs } from "../runs/runs.ts";
import type { Tool } from "../toolbox/tools.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { cutsOfTool } from "./tool-detail.ts";

/** A row of an experiment that a cut fills, and that is not excluded. */
export type CutRow = Pick<WornRow, "run" | "cut" | "levels">;

/** Says where the wear of a tool that cut these rows could pass for a factor's effect. With `among`, as if there were no other runs. */
export async function wearNotices(workspace: Workspace, rows: CutRow[], among?: Stored<Run>[]): Promise<Notice[]> {
  if (rows.length === 0) return [];
  const all = among ?? (await runs.list(workspace)).items;
  const levelsByCut = new Map(rows.map(({ run, cut, levels }) => [`${run} ${cut}`, levels]));
  const ids = new Set(rows.map(({ run }) => run));
  const used = all.filter(({ id }) => ids.has(id));
  const notices: Notice[] = [];
  for (const tool of (await knownTools(workspace, used)).items) {
    if (!used.some((run) => isCutWith(tool.name, run))) continue;
    const { cuts } = await cutsOfTool(workspace, tool, all);
    const withLevels = cuts.map((cut) => ({ ...cut, levels: levelsByCut.get(`${cut.run} ${cut.cut}`) }));
    const inRows = withLevels.flatMap(({ levels, ...cut }) => (levels ? { ...cut, levels } : []));
    notices.push(...noticesOnTool(tool, inRows, withLevels.map(keptApart)));
  }
  return notices;
}

/** The alarm would take the effect of a factor that is no condition for wear, so its levels are kept apart. */
function keptApart({ levels = {}, ...cut }: ToolCut & Partial<WornRow>): ToolCut {
  const stated = Object.values(cut.conditions).map(String);
  const unlinked = Object.values(levels).filter((level) => !stated.includes(String(level)));
  return unlinked.length > 0 ? { ...cut, setUp: JSON.stringify(unlinked) } : cut;
}

function noticesOnTool({ name, limitPercent, wearMeasure }: Tool, rows: WornRow[], cuts: ToolCut[]): Notice[] {
  const rise = riseAmongRepeats(rows, limitPercent);
  const isWornOut = ({ grind, number }: WornRow): boolean => {
    const untilThen = cuts.filter((cut) => cut.grind === grind);
    const alarmAt = wearSeries(untilThen, grind, limitPercent, wearMeasure).at(0)?.alarmAt ?? null;
    return alarmAt !== null && number >= alarmAt - 1;
  };
  const lastOfEachGrind = rows.filter((row, index) => rows[index + 1]?.grind !== row.grind);
  const factors = factorsInStepWithAge(rows).map((factor) => `"${factor}"`);
  return noticesOf({
    "tool-wear":
      rise !== null
        ? msg`${name} seems to have worn during this experiment: its repeated cuts show a rise of about ${fixed(100 * rise, 0)}% from its first row to its last. That could pass for an effect. Regrind the tool, and repeat the late rows.`
        : lastOfEachGrind.some(isWornOut) &&
          msg`${name} was over its wear limit of ${limitPercent}% when it cut rows of this experiment, so its wear could pass for an effect. Its page under Tools shows from which cut on. Regrind the tool, and repeat those rows.`,
    "wear-confounded":
      factors.length > 0 &&
      msg`${name} cut the levels of ${listed(factors)} one after another, so any wear of that tool would pass for an effect. Cut an early row again: if its value has risen, the tool has worn.`,
  });
}
