import type { VNode } from "preact";
import type { CalibrationFit } from "../../../analysis/calibration/fit-calibration.ts";
import { readingDecimals } from "../../../analysis/display/calibration/sections.ts";
import { fixed } from "../../../analysis/quantities/numbers.ts";
import { LOAD_UNITS } from "../../../analysis/quantities/units.ts";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { Table } from "../../components/table.tsx";
import { draft, usualLoad, type WeighingStep } from "./draft.ts";
import "./steps-table.css";
import { labelWithUnit } from "../../../analysis/quantities/wording.ts";
import { loadName } from "../../../analysis/signal/channel.ts";
import { msg } from "../../../analysis/wording/message.ts";

interface StepsTableProps {
  steps: WeighingStep[];
  current: WeighingStep | undefined;
  fit: CalibrationFit | undefined;
  onChoose: (key: string) => void;
}

export function StepsTable({ steps, current, fit, onChoose }: StepsTableProps): VNode {
  const { gives = usualLoad() } = draft.value;
  const taken = steps.filter(({ reading }) => reading);
  const decimals = readingDecimals(taken.flatMap(({ reading }) => reading?.raw ?? []));
  const unit = LOAD_UNITS[gives];
  const [load, residual] = [loadName(unit), msg`Residual`].map((label) => labelWithUnit(label, unit));
  const headings = [msg`Step`, msg`Mass, kg`, load, msg`Reading`, residual, msg`To do`];
  const rows = steps.map((step, index) => [
    `${index + 1}\u00a0${step.changeKg < 0 ? "↓" : "↑"}`,
    fixed(step.massKg, 3),
    fixed(step.load, 3),
    <>
      {fixed(step.reading?.raw, decimals)}
      {step.reading?.steady === false && <div class="badge warning">{msg`unsteady`}</div>}
    </>,
    fixed(fit?.points[taken.indexOf(step)]?.residual, 3),
    step === current ? (
      <span class="badge info" aria-current="step">{msg`Next @@ step`}</span>
    ) : (
      step.reading && (
        <Button kind="quiet" label={msg`Redo step ${index + 1}`} onClick={() => onChoose(step.key)}>{msg`Redo`}</Button>
      )
    ),
  ]);
  return (
    <Card title={msg`Readings`} class="weighing-steps">
      <Table columns={headings.map((heading, index) => ({ heading, numeric: index > 0 }))} rows={rows} />
    </Card>
  );
}
