import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { textOf } from "../../analysis/display/blocks.ts";
import { responseCells } from "../../analysis/display/experiment/sections/cells.ts";
import { predictionDoubts } from "../../analysis/display/experiment/sections/predictions.ts";
import type { Fit } from "../../analysis/experiment/fit/fit-result.ts";
import { predictAt } from "../../analysis/experiment/fit/prediction.ts";
import type { Level } from "../../analysis/experiment/model/factor.ts";
import { actualLevel, type Factor, isCategory, levelText } from "../../analysis/experiment/model/factor.ts";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { quantity } from "../../analysis/quantities/quantity.ts";
import { capitalised } from "../../analysis/quantities/wording.ts";
import { Banner } from "../components/banner.tsx";
import { FoldedCard, Stat } from "../components/card.tsx";
import { NumberField, SelectField } from "../components/fields.tsx";

type Setting = Record<string, Level | undefined>;

function middleOf(factor: Factor): Level {
  const middle = actualLevel(factor, 0);
  if (isCategory(factor)) return middle;
  return factor.role && quantity(factor.role).range?.whole
    ? Math.round(Number(middle))
    : Number(Number(middle).toPrecision(factor.scale === "log" ? 3 : 12));
}

export function PredictionCard({ fits }: { fits: Fit[] }): VNode {
  const [fit] = fits;
  const [typed, setTyped] = useState<Setting>({});
  const setting = { ...Object.fromEntries(fit.factors.map((factor) => [factor.name, middleOf(factor)])), ...typed };
  return (
    <FoldedCard title="Predict at a setting">
      <div class="fields">
        {fit.factors.map((factor) => {
          const { name, label, unit, labels } = factor;
          const field = {
            label: capitalised(label),
            onChange: (level?: Level) => setTyped({ ...typed, [name]: level }),
          };
          return isCategory(factor) ? (
            <SelectField
              key={name}
              {...field}
              value={setting[name]}
              options={labels.map((value) => ({ value, label: levelText(factor, value) }))}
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
      {fits.map((each) => (
        <Predicted key={each.response.name} fit={each} setting={setting} />
      ))}
    </FoldedCard>
  );
}

function Predicted({ fit, setting }: { fit: Fit; setting: Setting }): VNode {
  const warned = (text: string): VNode => <Banner>{text}</Banner>;
  try {
    const predicted = predictAt(fit, setting);
    const { value, confidence, prediction } = predicted;
    const shown = (each: number): string => textOf(responseCells(fit)(each));
    const unit = fit.response.unit ?? undefined;
    return (
      <>
        <div class="stats" role="status">
          <Stat label={fit.response.label} value={shown(value)} unit={unit} />
          {confidence && <Stat label="The mean there, 95%" value={confidence.map(shown).join(" to ")} unit={unit} />}
          {prediction && (
            <Stat label="One new measurement, 95%" value={prediction.map(shown).join(" to ")} unit={unit} />
          )}
        </div>
        {!confidence && !predicted.fault && warned("There are no intervals, since the model leaves no residual.")}
        {predictionDoubts(fit, predicted).map(warned)}
      </>
    );
  } catch (error) {
    return warned(messageOf(error));
  }
}
