import type { Command } from "commander";
import { type CutMeasure, cutMeasureSchema } from "../../analysis/cut/model/channel-measure.ts";
import { byHandNote } from "../../analysis/cut/model/figures.ts";
import { figure, itemTable, type Section, sectionOf } from "../../analysis/display/blocks.ts";
import { boundCell } from "../../analysis/display/cut/result-facts.ts";
import { figureHeading, wearSections } from "../../analysis/display/tool/wear-sections.ts";
import { checked } from "../../analysis/quantities/input-error.ts";
import type { WearSeries } from "../../analysis/tool/wear.ts";
import { joined, msg, type Sentence } from "../../analysis/wording/message.ts";
import { limitSchema } from "../toolbox/tools.ts";
import { type ToolDetail, toolDetail } from "../tools/tool-detail.ts";
import { positiveNumber, workspaceOf } from "./flags.ts";
import { addReportFlag, saveReport } from "./output-file.ts";
import { addExample, printResult } from "./print.ts";

export function define(command: Command): void {
  command
    .description("follow a tool's k_c, or its level, from cut to cut, and say where it is worn")
    .argument("<tool>", "the tool's name")
    .option(
      "--limit <percent>",
      "how far above its baseline a tool is worn (default: the tool's own, else 20)",
      (text) => checked(limitSchema, positiveNumber(text.replace(/\s*%$/, ""))),
    )
    .option("--measure <figure>", "what to follow, such as mean:Fz or peak:Mz (default: the tool's own)", (text) =>
      checked(cutMeasureSchema, text),
    );
  addReportFlag(command).action(async (name: string, { limit, measure }: { limit?: number; measure?: CutMeasure }) => {
    const tool = await toolDetail(workspaceOf(command), name, { limitPercent: limit, wearMeasure: measure });
    const { series, ...wear } = tool.wear;
    const [first = { cuts: [], baseline: null, alarmAt: null }, ...otherSeries] = series;
    const sections = [...wearSections(tool.wear), ...series.slice(0, 1).map((each) => cutsSection(tool, each))];
    const simulated = tool.cuts.some((cut) => cut.simulated);
    await saveReport(command, () => ({ title: msg`Wear of ${tool.name}`, subtitle: "", simulated, sections }));
    const warnings = [...(tool.alarm ? [tool.alarm] : []), ...tool.warnings];
    printResult(
      command,
      { ...first, ...wear, otherSeries, warnings },
      () => sections.map(withAlarmAsText),
      tool.warnings,
    );
  });
  addExample(command, 'wear "Die 3"', 'wear "Drill 10" --measure mean:Fz --limit 15 --report wear.pdf');
}

/** The alarm is this command's result, so it goes to standard output. */
function withAlarmAsText({ heading, blocks }: Section): Section {
  return sectionOf(heading, ...blocks.map((block) => (block.kind === "warning" ? block.text : block)));
}

function cutsSection({ cuts: all, regrindCount }: ToolDetail, series: WearSeries): Section {
  const { cuts, baseline, alarmAt, measure, unit } = series;
  const notesOn = ({ number, grind, doubtful }: (typeof cuts)[number]): Sentence[] => [
    number === alarmAt && msg`Alarm`,
    grind !== regrindCount && msg`Before the regrind`,
    doubtful && msg`Doubtful`,
    byHandNote(all[number - 1].result),
  ];
  const percent = (value: number, grind: number): number | null =>
    baseline && grind === regrindCount ? 100 * (value / baseline - 1) : null;
  const blocks = itemTable("", cuts, [
    [msg`Cut`, ({ number }) => figure(number, 0)],
    [msg`Run`, ({ number }) => all[number - 1].name],
    [figureHeading(measure, unit), ({ value, atLeast }) => boundCell(figure(value), atLeast)],
    [msg`Over baseline, %`, ({ value, grind }) => figure(percent(value, grind), 1)],
    [msg`Note`, (cut) => joined(notesOn(cut), ", ")],
  ]);
  return { heading: msg`Cuts`, blocks };
}
