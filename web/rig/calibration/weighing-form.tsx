import type { VNode } from "preact";
import { significant } from "../../../analysis/quantities/numbers.ts";
import { LOAD_UNITS } from "../../../analysis/quantities/units.ts";
import { RIG_LIMIT_NM } from "../../../analysis/signal/calibration.ts";
import { Banner } from "../../components/banner.tsx";
import { Card } from "../../components/card.tsx";
import { NumberField, TextField } from "../../components/fields.tsx";
import { GivesField } from "../../components/gauge-fields.tsx";
import { changeDraft, draft, parseWeights, usualLoad, weighingSteps } from "./draft.ts";

function setArm(armMm: number | undefined): void {
  if (armMm === undefined || armMm < 5) throw new Error("Give the arm's length in millimetres, such as 500.");
  changeDraft({ armMm });
}

export function WeighingForm(): VNode {
  const { gives = usualLoad(), armMm, weightsKg, notes } = draft.value;
  const greatest = Math.max(...weighingSteps(draft.value).map(({ load }) => load));
  return (
    <Card title="Arm and weights">
      <div class="fields">
        <GivesField value={gives} onChange={(chosen) => changeDraft({ gives: chosen })} />
        {gives === "torque" && (
          <NumberField
            label="Arm"
            unit="mm"
            wide
            hint="From the axis to the hook, with the arm level."
            value={armMm}
            onChange={setArm}
          />
        )}
        <TextField
          label="Weights, in the order hung"
          unit="kg"
          wide
          hint={`With spaces between them. Together they give ${significant(greatest)} ${LOAD_UNITS[gives]}.`}
          value={weightsKg.join("  ")}
          onChange={(text) => changeDraft({ weightsKg: parseWeights(text) })}
        />
        <CertificateFields />
        <TextField label="Notes" wide multiline value={notes} onChange={(text) => changeDraft({ notes: text })} />
      </div>
      {gives === "torque" && greatest > RIG_LIMIT_NM && (
        <Banner>{`These weights would overload a D35, whose limit is ${RIG_LIMIT_NM} N·m.`}</Banner>
      )}
    </Card>
  );
}

export function CertificateFields(): VNode {
  const { instrument, operator } = draft.value;
  return (
    <>
      <TextField label="Instrument" live value={instrument} onChange={(text) => changeDraft({ instrument: text })} />
      <TextField label="Operator" live value={operator} onChange={(text) => changeDraft({ operator: text })} />
    </>
  );
}
