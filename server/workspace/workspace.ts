import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** The absolute path of the folder that holds a lab's data. It is made when something is first stored. */
export type Workspace = string & { readonly brand: "workspace" };

export function workspaceAt(folder?: string): Workspace {
  return resolve(folder || process.env.DIETORQUE_WORKSPACE || join(homedir(), "dietorque")) as Workspace;
}

/** What dietorque keeps in a workspace. Anything else there is the user's. */
export const OWN_FILES = ["rig.json", "run-sheet.json", "recipes.json"];
export const OWN_FOLDERS = ["runs", "experiments", "calibrations", "materials", "tools", "trash", "cache"];
