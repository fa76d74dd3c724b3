import type { VNode } from "preact";
import { significant } from "../../../analysis/quantities/numbers.ts";
import { unitNamed, unitSymbols } from "../../../analysis/quantities/units.ts";
import type { ImportOptions, ImportPreview } from "../../../server/runs/import-run.ts";
import { NumberField, SelectField } from "../../components/fields.tsx";

const READING_UNITS = [...unitSymbols("torque"), ...unitSymbols("force"), "V", "mV", "mV/V", "counts"];

interface ImportChoicesProps {
  preview: ImportPreview | undefined;
  options: ImportOptions;
  disabled: boolean;
  onChange: (options: ImportOptions) => void;
}

/** Each choice shows what was found in the file, until the user makes another. */
export function ImportChoices({ preview, options, disabled, onChange }: ImportChoicesProps): VNode {
  const found = preview?.outcome.kind === "understood" ? preview.outcome : undefined;
  const timing = found?.timing;
  const { columns = [], sheets = [] } = preview ?? {};

  function select(
    label: string,
    key: Exclude<keyof ImportOptions, "rateHz">,
    values: string[],
    foundText?: string | null,
  ): VNode {
    const chosen = options[key];
    const listed = chosen === undefined || values.includes(chosen) ? values : [...values, chosen];
    const automatic = chosen === undefined && foundText ? `${foundText} (found)` : "As the file says";
    // A sheet has its own columns, and a time column takes the place of a rate.
    const kept =
      key === "sheet"
        ? { unit: options.unit, rateHz: options.rateHz }
        : key.startsWith("time")
          ? { ...options, rateHz: undefined }
          : options;
    return (
      <SelectField
        label={label}
        disabled={disabled}
        value={chosen}
        options={[{ value: undefined, label: automatic }, ...listed.map((value) => ({ value, label: value }))]}
        onChange={(value) => onChange({ ...kept, [key]: value })}
      />
    );
  }

  const unit = found?.channel.unit;
  return (
    <div class="fields import-choices">
      {(sheets.length > 1 || options.sheet) && (
        <div class="whole">{select("Sheet", "sheet", sheets, preview?.sheet)}</div>
      )}
      {select("Torque column", "column", columns, found?.channel.name)}
      {select("Its unit", "unit", READING_UNITS, unitNamed(unit)?.symbol ?? unit)}
      {select("Time column", "timeColumn", columns, timing?.kind === "column" ? timing.column : undefined)}
      {select("Time unit", "timeUnit", unitSymbols("time"), timing?.kind === "column" ? timing.unit : undefined)}
      <NumberField
        label="Sample rate"
        unit="Hz"
        placeholder={timing?.kind === "rate" ? `${significant(timing.rateHz, 6)} (found)` : "if there is no time"}
        live
        disabled={disabled}
        value={options.rateHz}
        onChange={(rateHz) => onChange({ ...options, rateHz: rateHz || undefined })}
      />
    </div>
  );
}
