import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Chart } from "../../../analysis/display/chart.ts";
import { nameConditions } from "../../../analysis/display/tool/name-conditions.ts";
import { CONDITION_IDS } from "../../../analysis/quantities/quantity.ts";
import { loadIn, unitNamed, unitSymbols } from "../../../analysis/quantities/units.ts";
import { labelWithUnit, significant, unitText } from "../../../analysis/quantities/wording.ts";
import { loadName } from "../../../analysis/signal/channel.ts";
import { counted, msg, type Words } from "../../../analysis/wording/message.ts";
import type { FileChoices } from "../../../server/recipes/recipes.ts";
import type { ImportPreview } from "../../../server/runs/import-run.ts";
import { say } from "../../client/language.ts";
import { Banner, Loading, SimulatedBadge } from "../../components/banner.tsx";
import { ChartView } from "../../components/chart-view.tsx";
import { boundTo, NumberField } from "../../components/fields.tsx";
import { type ColumnRole, FileChoice, RecipeFields } from "../../components/recipe/recipe-fields.tsx";

type Understood = Extract<ImportPreview["outcome"], { kind: "understood" }>;

export const describeSamples = ({ samples, durationS }: Understood): Words =>
  msg`${counted(samples, "sample")} in ${significant(durationS)} s`;

interface PreviewProps<Outcome> {
  name: string;
  outcome: Outcome;
  isBatch: boolean;
}

/** The curve as it would be stored, with all that was assumed; or why there is none. */
export function FilePreview({ name, outcome, isBatch }: PreviewProps<ImportPreview["outcome"] | undefined>): VNode {
  if (!outcome) return <Loading label={msg`Reading ${name}`} />;
  if (outcome.kind === "understood") return <UnderstoodFile name={name} outcome={outcome} isBatch={isBatch} />;
  return (
    <Banner tone={outcome.field ? "warning" : "danger"}>
      <span>
        <b>{name}.</b> {outcome.text}
      </span>
    </Banner>
  );
}

function UnderstoodFile({ name, outcome, isBatch }: PreviewProps<Understood>): VNode {
  const { channel, points, unit, warnings, simulated, conditions } = outcome;
  const statedIds = CONDITION_IDS.filter((id) => id in conditions);
  const stated = nameConditions(conditions, statedIds);
  const chart = useMemo(
    (): Chart => ({
      title: msg`${name}: ${describeSamples(outcome)}`,
      x: { label: msg`Time, s` },
      y: { label: labelWithUnit(loadName(unit), unit ?? msg`no unit`) },
      marks: [{ kind: "line", tone: "accent", thin: true, points }],
      heightPx: 200,
    }),
    [outcome],
  );
  return (
    <div class="stack">
      <ChartView chart={chart} />
      {simulated && (
        <div>
          <SimulatedBadge />
        </div>
      )}
      {stated && (
        <Banner tone="info">
          {isBatch
            ? msg`The file states these conditions, which its run keeps: ${stated}.`
            : msg`The file states these conditions, which hold unless you give others: ${stated}.`}
        </Banner>
      )}
      {!loadIn(unit) && (
        <Banner tone="info">
          {channel.unit === null
            ? msg`The file does not say what these readings are in. If they are torques, choose their unit. Otherwise they give no k_c until the run is given a calibration.`
            : msg`These readings are no torques yet. They give no k_c until the run is given a calibration, on its own page.`}
        </Banner>
      )}
      {warnings.map(({ code, text }) => (
        <Banner key={say(text)} tone={code === "recipe-recalled" ? "info" : "warning"}>
          <span>{text}</span>
        </Banner>
      ))}
    </div>
  );
}

const unitLabels = (units: string[]): Record<string, Words> =>
  Object.fromEntries(units.map((unit) => [unit, unitText(unit)]));
const READING_UNITS = unitLabels([...unitSymbols("torque"), ...unitSymbols("force"), "V", "mV", "mV/V", "counts"]);
const TIME_UNITS = unitLabels(unitSymbols("time"));

interface ImportChoicesProps {
  preview: ImportPreview;
  choices?: FileChoices;
  onChange: (choices: FileChoices) => void;
}

export function ImportChoices({ preview, choices = {}, onChange }: ImportChoicesProps): VNode {
  const found = preview.outcome.kind === "understood" ? preview.outcome : undefined;
  const { timing, channel } = found ?? {};
  const { columns, recipe } = preview;

  function change(part: FileChoices): void {
    // Other headings give other columns, and a time column takes the place of a rate.
    const renames = ["sheet", "headerRow", "separator", "encoding"].some((key) => key in part);
    const stale = renames && { column: undefined, timeColumn: undefined };
    onChange({ ...choices, ...stale, ...((part.timeColumn ?? part.timeUnit) && { rateHz: undefined }), ...part });
  }
  const bound = boundTo(choices, change);
  const foundUnit = unitNamed(channel?.unit)?.symbol ?? channel?.unit;
  const foundTimeUnit = timing?.kind === "column" ? say(timing.unit) : undefined;
  const role = (label: Words, key: "column" | "timeColumn"): ColumnRole => ({
    label,
    names: [choices[key] ?? recipe[key]],
    choose: (name) => change({ [key]: name }),
  });
  const roles = [role(msg`Torque`, "column"), role(msg`Time`, "timeColumn")];
  return (
    <>
      <div class="fields import-choices">
        <FileChoice label={msg`Torque column`} values={columns} found={channel?.name} {...bound("column")} />
        <FileChoice label={msg`Its unit`} values={READING_UNITS} found={foundUnit} {...bound("unit")} />
        <FileChoice label={msg`Time column`} values={columns} found={recipe.timeColumn} {...bound("timeColumn")} />
        <FileChoice label={msg`Time unit`} values={TIME_UNITS} found={foundTimeUnit} {...bound("timeUnit")} />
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
