import type { VNode } from "preact";
import { LOAD_UNITS, type LoadKind } from "../../analysis/quantities/units.ts";
import { loadKindSchema } from "../../analysis/signal/calibration.ts";
import { SelectField } from "./fields.tsx";

export function GivesField({ value, onChange }: { value: LoadKind; onChange: (gives: LoadKind) => void }): VNode {
  const options = loadKindSchema.options.map((gives) => ({
    value: gives,
    label: `A ${gives}, in ${LOAD_UNITS[gives]}`,
  }));
  return <SelectField label="It gives" options={options} value={value} onChange={onChange} />;
}
