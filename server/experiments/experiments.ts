import { levelsInRows } from "../../analysis/experiment/plan/at-the-bench.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg } from "../../analysis/wording/message.ts";
import { type ConditionsEdit, NamingTools } from "../toolbox/naming-tools.ts";
import type { Area, Stored } from "../workspace/collection.ts";
import { withMigration } from "../workspace/json-file.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isPublished, readExample } from "./examples.ts";
import { type Experiment, experimentSchema } from "./experiment-schema.ts";
import { withLevelsMoved } from "./row-levels.ts";
import { experimentOfVersion2 } from "./version-2.ts";

class Experiments extends NamingTools<Experiment> {
  override has(workspace: Workspace, id: string): boolean {
    return isPublished(id) || super.has(workspace, id);
  }

  override async read(workspace: Workspace, id: string): Promise<Stored<Experiment>> {
    return isPublished(id) ? { id, ...(await readExample(id)) } : super.read(workspace, id);
  }

  /** A published one has no file, so whatever would change it ends here. */
  override pathOf(workspace: Workspace, id: string, area?: Area): string {
    if (!isPublished(id)) return super.pathOf(workspace, id, area);
    const text = msg`The published experiment stays as it was printed. Change a copy of it.`;
    throw new InputError(text, { kind: "conflict" });
  }

  protected withConditions<Item extends Experiment>(stored: Item, change: ConditionsEdit): Item {
    const rows = stored.rows.map((row) => (row.conditions ? { ...row, conditions: change(row.conditions) } : row));
    const experiment = { ...stored, conditions: change(stored.conditions), rows };
    const factor = stored.factors.find(({ condition }) => condition === "tool");
    if (!factor) return experiment;
    const known = new Map(Object.entries(factor.tools ?? {}));
    const levels = levelsInRows(stored, factor.name);
    const tools = levels.map((level) => change(known.get(String(level)) ?? { tool: String(level) }));
    // A level is called what its tool is called now, unless that is too long for one or two tools have become one.
    const names = tools.map(({ tool }, index) =>
      tool && tool.length <= 100 && tool !== String(levels[index]) ? tool : levels[index],
    );
    const labels = new Set(names.map(String)).size === levels.length ? names : levels;
    const labelled = { ...factor, tools: Object.fromEntries(labels.map((label, index) => [label, tools[index]])) };
    const factors = stored.factors.map((each) => (each === factor ? labelled : each));
    const moves = new Map(levels.map((level, at) => [level, labels[at]]));
    return withLevelsMoved({ ...experiment, factors }, factor.name, moves);
  }
}

const storedSchema = withMigration(experimentSchema, experimentOfVersion2);

export const experiments = new Experiments("experiment", msg`experiment`, storedSchema);
