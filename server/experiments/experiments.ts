import { levelsInRows } from "../../analysis/experiment/plan/at-the-bench.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg } from "../../analysis/wording/message.ts";
import { type ConditionsEdit, NamingTools } from "../toolbox/naming-tools.ts";
import type { Stored } from "../workspace/collection.ts";
import { withMigration } from "../workspace/json-file.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isPublished, readExample } from "./examples.ts";
import { type Experiment, experimentSchema } from "./experiment-schema.ts";
import { withLevelsMoved } from "./row-levels.ts";
import { experimentOfVersion2 } from "./version-2.ts";

function ownId(id: string): string {
  if (!isPublished(id)) return id;
  throw new InputError(msg`The published experiment stays as it was printed. Change a copy of it.`, {
    kind: "conflict",
  });
}

class Experiments extends NamingTools<Experiment> {
  override has(workspace: Workspace, id: string): boolean {
    return isPublished(id) || super.has(workspace, id);
  }

  override async read(workspace: Workspace, id: string): Promise<Stored<Experiment>> {
    return isPublished(id) ? { id, ...(await readExample(id)) } : super.read(workspace, id);
  }

  override async update(
    workspace: Workspace,
    id: string,
    change: (experiment: Experiment) => Experiment | Promise<Experiment>,
  ): Promise<Stored<Experiment>> {
    return super.update(workspace, ownId(id), change);
  }

  override async trash(workspace: Workspace, id: string): Promise<void> {
    return super.trash(workspace, ownId(id));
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
