import { useEffect, useState } from "preact/hooks";
import type { Level } from "../../analysis/experiment/model/variables.ts";
import { ticked } from "../../analysis/quantities/ticks.ts";
import { parseTyped } from "../../analysis/quantities/wording.ts";
import { msg, numeral } from "../../analysis/wording/message.ts";
import type { RowChangeRequest } from "../../server/experiments/change-rows.ts";
import type { ExperimentChange } from "../../server/experiments/changes/change-experiment.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { SheetRow } from "../../server/experiments/sheet-rows.ts";
import { api, type Method } from "../client/api.ts";
import { say } from "../client/language.ts";
import { navigate, route } from "../client/router.ts";
import { showToast } from "../components/toasts.tsx";
import { activate, refreshRunSheet, runSheet } from "./use-run-sheet.ts";

/** Makes an experiment by a route under /experiments, and goes to it. */
export async function openNew(path: string, body: object): Promise<void> {
  const { id } = await api<Sheet>("POST", `/experiments${path}`, body);
  navigate(`/experiments/${id}`);
}

/** Sends a change to a route under the experiment's own. A change to the published one goes to a new copy. */
export async function editExperiment(sheet: Sheet, method: Method, path: string, body: object): Promise<Sheet> {
  const { id } = sheet.published ? await api<Sheet>("POST", `/experiments/${sheet.id}/copy`, { values: true }) : sheet;
  try {
    return await api<Sheet>(method, `/experiments/${id}${path}`, body);
  } finally {
    await refreshRunSheet();
    if (sheet.published) {
      navigate(route.value.pathname.replace(sheet.id, id));
      showToast({ text: msg`The published experiment stays as it was printed. You are now in your own copy of it.` });
    }
  }
}

export function changeExperiment(sheet: Sheet, change: ExperimentChange): Promise<Sheet> {
  return editExperiment(sheet, "PATCH", "", change);
}

export function changeRows(sheet: Sheet, changes: RowChangeRequest[]): Promise<Sheet> {
  return editExperiment(sheet, "PATCH", "/rows", changes);
}

/** Opens a row again. At the bench it is then the next to be cut. */
export async function redoRow(sheet: Sheet, { row, id: rowId }: SheetRow, reason?: string): Promise<void> {
  const { id } = await changeRows(sheet, [{ row: rowId, entry: null, exclusion: null, reason }]);
  if (runSheet.value?.experiment === id) await activate(id, row);
}

export async function deleteExperiment(id: string, name: string): Promise<void> {
  await api("DELETE", `/experiments/${id}`);
  navigate("/experiments", { replace: true });
  await refreshRunSheet();
  showToast({
    text: msg`Moved “${name}” to the trash. Its runs are kept.`,
    undo: () => api("POST", `/experiments/${id}/restore`).then(refreshRunSheet),
  });
}

type ChangeChoices<Choices> = (part: Partial<Choices>, ticks?: ExperimentChange["ticks"]) => Promise<void>;

/** An experiment's model or report choices. A change shows at once, and only it is sent, so that another tab's stay. */
export function useChoices<Key extends "model" | "report">(
  sheet: Sheet,
  key: Key,
): [Sheet[Key], ChangeChoices<Sheet[Key]>] {
  const [choices, setChoices] = useState(sheet[key]);
  useEffect(() => setChoices(sheet[key]), [JSON.stringify(sheet[key])]);
  const change: ChangeChoices<Sheet[Key]> = async (part, ticks = {}) => {
    const listOf = (name: string): string[] => Reflect.get(choices, name) as string[];
    const lists = Object.entries(ticks).map(([name, each]) => [name, ticked(listOf(name), each)]);
    setChoices({ ...choices, ...part, ...Object.fromEntries(lists) });
    await changeExperiment(sheet, { [key]: part, ticks }).catch((error: unknown) => {
      setChoices(sheet[key]);
      throw error;
    });
  };
  return [choices, change];
}

/** A typed level is a number where it can be. */
export const levelTyped = (text: string): Level => parseTyped(text) ?? text.trim();

/** For a field: every digit, with the page's decimal mark. */
export const levelShown = (level: Level): string => (typeof level === "number" ? say(numeral(String(level))) : level);
