import { readFile } from "node:fs/promises";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { Collection, type Stored } from "../workspace/collection.ts";
import { packageFile } from "../workspace/package-files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Experiment, experimentSchema } from "./experiment-schema.ts";

/** Every workspace has the published experiment under this id, though no file of it. */
export const PUBLISHED_ID = "published";

let published: Promise<Experiment> | undefined;

async function readPublished(): Promise<Experiment> {
  const { experimentOfFile } = await import("./import-experiment.ts");
  const path = packageFile("fixtures/factorial-d16t.csv");
  return {
    ...(await experimentOfFile(await readFile(path), path)).experiment,
    name: "M32×1.5 dies on D16T (Ivanov 2010)",
    origin:
      "K. A. Ivanov, Development and study of a new design of cutting-deforming threading dies, doctoral thesis, Ruse, 2010, table 5.10",
    conditions: { thread: "M32x1.5", material: "D16T" },
  };
}

function refusePublished(id: string): void {
  if (id !== PUBLISHED_ID) return;
  throw new InputError("The published experiment stays as it was printed. Change a copy of it.", { kind: "conflict" });
}

class Experiments extends Collection<Experiment> {
  override has(workspace: Workspace, id: string): boolean {
    return id === PUBLISHED_ID || super.has(workspace, id);
  }

  override async read(workspace: Workspace, id: string): Promise<Stored<Experiment>> {
    if (id !== PUBLISHED_ID) return super.read(workspace, id);
    published ??= readPublished();
    return { id, ...(await published) };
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
