import type { VNode } from "preact";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { LOAD_UNITS } from "../../../analysis/quantities/units.ts";
import { significant, withUnit } from "../../../analysis/quantities/wording.ts";
import { RIG_LIMIT_NM } from "../../../analysis/signal/channel.ts";
import { msg, numeral } from "../../../analysis/wording/message.ts";
import { say } from "../../client/language.ts";
import { Banner } from "../../components/banner.tsx";
import { Card } from "../../components/card.tsx";
import { type Binder, boundTo, NumberField, TextField } from "../../components/fields.tsx";
import { GivesField } from "../../components/gauge-fields.tsx";
import { changeDraft, type Draft, draft, parseWeights, usualLoad, weighingSteps } from "./draft.ts";

const boundToDraft: Binder<Draft> = (key) => boundTo(draft.value, changeDraft)(key);

function setArm(armMm: number | undefined): void {
  if (armMm === undefined || armMm < 5) throw new InputError(msg`Give the arm's length in millimetres, such as 500.`);
  changeDraft({ armMm });
}

export function WeighingForm(): VNode {
  const { gives = usualLoad(), armMm, weightsKg } = draft.value;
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
          hint={msg`With spaces between them. Together they give ${withUnit(significant(greatest), LOAD_UNITS[gives])}.`}
          value={weightsKg.map((kg) => say(numeral(String(kg)))).join("  ")}
          onChange={(text) => changeDraft({ weightsKg: parseWeights(text) })}
        />
        <CertificateFields />
        <TextField label={msg`Notes`} wide multiline {...boundToDraft("notes")} />
      </div>
      {gives === "torque" && greatest > RIG_LIMIT_NM && (
        <Banner>{msg`These weights would overload a D35, whose limit is ${RIG_LIMIT_NM} N·m.`}</Banner>
      )}
    </Card>
  );
}

export function CertificateFields(): VNode {
  return (
    <>
      <TextField label={msg`Instrument`} live {...boundToDraft("instrument")} />
      <TextField label={msg`Operator`} live {...boundToDraft("operator")} />
    </>
  );
}
