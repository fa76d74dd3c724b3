import type { VNode } from "preact";
import type { CalibrationFit } from "../../../analysis/calibration/fit-calibration.ts";
import { readingDecimals } from "../../../analysis/display/calibration/sections.ts";
import { fixed } from "../../../analysis/quantities/numbers.ts";
import { LOAD_UNITS } from "../../../analysis/quantities/units.ts";
import { capitalised } from "../../../analysis/quantities/wording.ts";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import type { WeighingStep } from "./draft.ts";
import { draft, usualLoad } from "./draft.ts";
import "./steps-table.css";

interface StepsTableProps {
  steps: WeighingStep[];
  current: WeighingStep | undefined;
  fit: CalibrationFit | null;
  onChoose: (key: string) => void;
}

export function StepsTable({ steps, current, fit, onChoose }: StepsTableProps): VNode {
  const { gives = usualLoad() } = draft.value;
  const taken = steps.filter(({ reading }) => reading);
  const decimals = readingDecimals(taken.flatMap(({ reading }) => reading?.raw ?? []));
  return (
    <Card title="Readings">
      <div class="table-frame">
        <table class="weighing-steps">
          <thead>
            <tr>
              <th scope="col">Step</th>
              {[
                "Mass, kg",
                `${capitalised(gives)}, ${LOAD_UNITS[gives]}`,
                "Reading",
                `Residual, ${LOAD_UNITS[gives]}`,
              ].map((heading) => (
                <th key={heading} scope="col" class="number">
                  {heading}
                </th>
              ))}
              <th scope="col">
                <span class="unseen">Action</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {steps.map((step, index) => (
              <tr key={step.key} aria-current={step === current ? "step" : undefined}>
                <td>{`${index + 1}\u00a0${step.changeKg < 0 ? "↓" : "↑"}`}</td>
                <td class="number">{fixed(step.massKg, 3)}</td>
                <td class="number">{fixed(step.load, 3)}</td>
                <td class="number">
                  {fixed(step.reading?.raw, decimals)}
                  {step.reading?.steady === false && <div class="badge warning">unsteady</div>}
                </td>
                <td class="number">{fixed(fit?.points[taken.indexOf(step)]?.residual, 3)}</td>
                <td class="number">
                  {step === current && <span class="badge info">Next</span>}
                  {step !== current && step.reading && (
                    <Button kind="quiet" label={`Redo step ${index + 1}`} onClick={() => onChoose(step.key)}>
                      Redo
                    </Button>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
