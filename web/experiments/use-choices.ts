import { useEffect, useState } from "preact/hooks";
import { ticked } from "../../analysis/quantities/ticks.ts";
import type { ExperimentChange } from "../../server/experiments/changes/change-experiment.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { editExperiment } from "./edit-experiment.ts";

export type ChangeChoices<Choices> = (part: Partial<Choices>, ticks?: ExperimentChange["ticks"]) => Promise<void>;

/** An experiment's model or report choices. A change shows at once, and only it is sent, so that another tab's stay. */
export function useChoices<Key extends "model" | "report">(
  sheet: Sheet,
  key: Key,
): [Sheet[Key], ChangeChoices<Sheet[Key]>] {
  const [choices, setChoices] = useState(sheet[key]);
  useEffect(() => setChoices(sheet[key]), [JSON.stringify(sheet[key])]);
  const change: ChangeChoices<Sheet[Key]> = async (part, ticks = {}) => {
    const lists = Object.entries(ticks).map(([list, each]) => [
      list,
      ticked(Reflect.get(choices, list) as string[], each),
    ]);
    setChoices({ ...choices, ...part, ...Object.fromEntries(lists) });
    await editExperiment(sheet, "PATCH", "", { [key]: part, ticks }).catch((error: unknown) => {
      setChoices(sheet[key]);
      throw error;
    });
  };
  return [choices, change];
}
