import type { VNode } from "preact";
import { significant } from "../../../analysis/quantities/numbers.ts";
import { unitNamed, unitSymbols } from "../../../analysis/quantities/units.ts";
import { unitText } from "../../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import type { FileChoices } from "../../../server/recipes/recipes.ts";
import type { ImportPreview } from "../../../server/runs/import-run.ts";
import { say } from "../../client/language.ts";
import { NumberField } from "../../components/fields.tsx";
import type { ColumnRole } from "../../components/recipe/file-grid.tsx";
import { FileChoice, RecipeFields } from "../../components/recipe/recipe-fields.tsx";

const labelled = (units: string[]): Record<string, Words> =>
  Object.fromEntries(units.map((unit) => [unit, unitText(unit)]));
const READING_UNITS = labelled([...unitSymbols("torque"), ...unitSymbols("force"), "V", "mV", "mV/V", "counts"]);
const TIME_UNITS = labelled(unitSymbols("time"));

type ChoiceKey = "column" | "unit" | "timeColumn" | "timeUnit";

interface ImportChoicesProps {
  preview: ImportPreview;
  choices: FileChoices;
  onChange: (choices: FileChoices) => void;
}

export function ImportChoices({ preview, choices, onChange }: ImportChoicesProps): VNode {
  const found = preview.outcome.kind === "understood" ? preview.outcome : undefined;
  const { timing, channel } = found ?? {};
  const { columns, recipe } = preview;

  function change(part: FileChoices): void {
    // Other headings give other columns, and a time column takes the place of a rate.
    const renames = ["sheet", "headerRow", "separator", "encoding"].some((key) => key in part);
    const stale = renames && { column: undefined, timeColumn: undefined };
    onChange({ ...choices, ...stale, ...((part.timeColumn ?? part.timeUnit) && { rateHz: undefined }), ...part });
  }
  const choice = (
    label: Words,
    key: ChoiceKey,
    values: string[] | Record<string, Words>,
    found?: string | null,
  ): VNode => (
    <FileChoice {...{ label, values, found }} chosen={choices[key]} onChange={(value) => change({ [key]: value })} />
  );
  const role = (label: Words, key: "column" | "timeColumn"): ColumnRole => ({
    label,
    names: [choices[key] ?? recipe[key]],
    choose: (name) => change({ [key]: name }),
  });
  const roles = [role(msg`Torque`, "column"), role(msg`Time`, "timeColumn")];
  return (
    <>
      <div class="fields import-choices">
        {choice(msg`Torque column`, "column", columns, channel?.name)}
        {choice(msg`Its unit`, "unit", READING_UNITS, unitNamed(channel?.unit)?.symbol ?? channel?.unit)}
        {choice(msg`Time column`, "timeColumn", columns, recipe.timeColumn)}
        {choice(msg`Time unit`, "timeUnit", TIME_UNITS, timing?.kind === "column" ? say(timing.unit) : undefined)}
        <NumberField
          label={msg`Sample rate`}
          unit="Hz"
          placeholder={timing?.kind === "rate" ? msg`${significant(timing.rateHz, 6)} (found)` : msg`if no time`}
          live
          value={choices.rateHz}
          onChange={(rateHz) => change({ rateHz: rateHz || undefined })}
        />
      </div>
      <RecipeFields preview={preview} choices={choices} roles={roles} onChange={change} />
    </>
  );
}
