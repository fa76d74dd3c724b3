import { InputError } from "../../analysis/quantities/input-error.ts";
import { Collection, type Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isPublished, readExample } from "./examples.ts";
import { type Experiment, experimentSchema } from "./experiment-schema.ts";

function refusePublished(id: string): void {
  if (!isPublished(id)) return;
  throw new InputError("The published experiment stays as it was printed. Change a copy of it.", { kind: "conflict" });
}

class Experiments extends Collection<Experiment> {
  override has(workspace: Workspace, id: string): boolean {
    return isPublished(id) || super.has(workspace, id);
  }

  override async read(workspace: Workspace, id: string): Promise<Stored<Experiment>> {
    return isPublished(id) ? { id, ...(await readExample(id)) } : super.read(workspace, id);
  }

  override async update(
    workspace: Workspace,
    id: string,
    change: (experiment: Experiment) => Experiment,
  ): Promise<Stored<Experiment>> {
    refusePublished(id);
    return super.update(workspace, id, change);
  }

  override async trash(workspace: Workspace, id: string): Promise<void> {
    refusePublished(id);
    return super.trash(workspace, id);
  }
}

export const experiments = new Experiments("experiment", experimentSchema);
