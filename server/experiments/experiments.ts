import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import type { WithConditions } from "../toolbox/naming-tools.ts";
import { NamingTools } from "../toolbox/naming-tools.ts";
import type { Stored } from "../workspace/collection.ts";
import { withMigration } from "../workspace/json-file.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isPublished, readExample } from "./examples.ts";
import { type Experiment, experimentSchema } from "./experiment-schema.ts";
import type { ExperimentFactor } from "./row-levels.ts";
import { levelsInRows } from "./row-levels.ts";
import { experimentOfVersion2 } from "./version-2.ts";

function refusePublished(id: string): void {
  if (!isPublished(id)) return;
  throw new InputError("The published experiment stays as it was printed. Change a copy of it.", { kind: "conflict" });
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
    refusePublished(id);
    return super.update(workspace, id, change);
  }

  override async trash(workspace: Workspace, id: string): Promise<void> {
    refusePublished(id);
    return super.trash(workspace, id);
  }
}

const withEachConditions: WithConditions<Experiment> = (experiment, change) => {
  const { conditions, factors, rows } = experiment;
  const toolsOf = ({ name, tools = {} }: ExperimentFactor): Record<string, Conditions> =>
    Object.fromEntries(
      levelsInRows(experiment, name).map((level) => [
        level,
        change(Object.hasOwn(tools, level) ? tools[level] : { tool: String(level) }),
      ]),
    );
  return {
    ...experiment,
    conditions: change(conditions),
    factors: factors.map((factor) => (factor.condition === "tool" ? { ...factor, tools: toolsOf(factor) } : factor)),
    rows: rows.map((row) => (row.conditions ? { ...row, conditions: change(row.conditions) } : row)),
  };
};

export const experiments = new Experiments(
  "experiment",
  withMigration(experimentSchema, experimentOfVersion2),
  withEachConditions,
);
