import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { textOf } from "../../analysis/display/blocks.ts";
import { responseCells } from "../../analysis/display/experiment/sections/cells.ts";
import type { Level } from "../../analysis/experiment/factor.ts";
import { actualLevel, type Factor, isText } from "../../analysis/experiment/factor.ts";
import type { Fit } from "../../analysis/experiment/fit-result.ts";
import { predictAt } from "../../analysis/experiment/prediction.ts";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { capitalised } from "../../analysis/quantities/wording.ts";
import { Banner } from "../components/banner.tsx";
import { Card, Stat } from "../components/card.tsx";
import { NumberField, SelectField } from "../components/fields.tsx";

type Setting = Record<string, Level | undefined>;

function middleOf(factor: Factor): Level {
  const middle = actualLevel(factor, 0);
  return factor.role === "lands" ? Math.round(Number(middle)) : middle;
}

export function PredictionCard({ fit, curved }: { fit: Fit; curved: boolean }): VNode {
  const [typed, setTyped] = useState<Setting>({});
  const setting = { ...Object.fromEntries(fit.factors.map((factor) => [factor.name, middleOf(factor)])), ...typed };
  return (
    <Card title="Predict at a setting">
      <div class="fields">
        {fit.factors.map((factor) => {
          const { name, label, unit, low, high } = factor;
          const field = {
            label: capitalised(label),
            onChange: (level?: Level) => setTyped({ ...typed, [name]: level }),
          };
          return isText(factor) ? (
            <SelectField
              key={name}
              {...field}
              value={setting[name]}
              options={[low, high].map((value) => ({ value, label: `${value}` }))}
            />
          ) : (
            <NumberField
              key={name}
              {...field}
              live
              unit={unit ?? undefined}
              value={setting[name] as number | undefined}
            />
          );
        })}
      </div>
      <Predicted fit={fit} setting={setting} />
      {curved && (
        <Banner>The response is curved, so these figures and their intervals hold only near the corners.</Banner>
      )}
    </Card>
  );
}

function Predicted({ fit, setting }: { fit: Fit; setting: Setting }): VNode {
  const warned = (text: string): VNode => <Banner>{text}</Banner>;
  try {
    const { value, confidence, prediction, outside } = predictAt(fit, setting);
    const shown = (each: number): string => textOf(responseCells(fit)(each));
    const unit = fit.response.unit ?? undefined;
    const labels = fit.factors.filter(({ name }) => outside.includes(name)).map(({ label }) => label);
    return (
      <>
        <div class="stats" role="status">
          <Stat label={fit.response.label} value={shown(value)} unit={unit} />
          {confidence && <Stat label="The mean there, 95%" value={confidence.map(shown).join(" to ")} unit={unit} />}
          {prediction && (
            <Stat label="One new measurement, 95%" value={prediction.map(shown).join(" to ")} unit={unit} />
          )}
        </div>
        {!confidence && warned("There are no intervals, since the model leaves no residual.")}
        {labels.length > 0 &&
          warned(`Outside the tested range, where the equation may not hold: ${labels.join(", ")}.`)}
      </>
    );
  } catch (error) {
    return warned(messageOf(error));
  }
}
