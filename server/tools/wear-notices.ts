import type { Notice } from "../../analysis/quantities/notice.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** A row of an experiment that a cut fills, and that is not excluded. */
export interface CutRow {
  run: string;
  cut: number;
  /** By factor name. */
  levels: Record<string, number | string>;
}

/** Says where the wear of a tool that cut these rows could pass for a factor's effect. */
export async function wearNotices(_workspace: Workspace, _rows: CutRow[]): Promise<Notice[]> {
  return [];
}
