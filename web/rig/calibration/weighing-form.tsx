import type { VNode } from "preact";
import { significant } from "../../../analysis/quantities/numbers.ts";
import { LOAD_UNITS } from "../../../analysis/quantities/units.ts";
import { RIG_LIMIT_NM } from "../../../analysis/signal/calibration.ts";
import { msg } from "../../../analysis/wording/message.ts";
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
    <Card title={msg`Arm and weights`}>
      <div class="fields">
        <GivesField value={gives} onChange={(chosen) => changeDraft({ gives: chosen })} />
        {gives === "torque" && (
          <NumberField
            label={msg`Arm`}
            unit="mm"
            wide
            hint={msg`From the axis to the hook, with the arm level.`}
            value={armMm}
            onChange={setArm}
          />
        )}
        <TextField
          label={msg`Weights, in the order hung`}
          unit="kg"
          wide
          hint={msg`With spaces between them. Together they give ${significant(greatest)} ${LOAD_UNITS[gives]}.`}
          value={weightsKg.join("  ")}
          onChange={(text) => changeDraft({ weightsKg: parseWeights(text) })}
        />
        <CertificateFields />
        <TextField label={msg`Notes`} wide multiline value={notes} onChange={(text) => changeDraft({ notes: text })} />
      </div>
      {gives === "torque" && greatest > RIG_LIMIT_NM && (
        <Banner>{msg`These weights would overload a D35, whose limit is ${RIG_LIMIT_NM} N·m.`}</Banner>
      )}
    </Card>
  );
}

export function CertificateFields(): VNode {
  const { instrument, operator } = draft.value;
  return (
    <>
      <TextField
        label={msg`Instrument`}
        live
        value={instrument}
        onChange={(text) => changeDraft({ instrument: text })}
      />
      <TextField label={msg`Operator`} live value={operator} onChange={(text) => changeDraft({ operator: text })} />
    </>
  );
}
