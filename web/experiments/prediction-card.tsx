import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Material, MaterialData } from "../../analysis/die/materials.ts";
import { asBlocks } from "../../analysis/display/blocks.ts";
import { predictionDoubts, predictionTable } from "../../analysis/display/experiment/sections/predictions.ts";
import type { Fit } from "../../analysis/experiment/fit/fit-result.ts";
import { predictAt } from "../../analysis/experiment/fit/prediction.ts";
import { actualLevel, type Factor, isCategory } from "../../analysis/experiment/model/factor.ts";
import { type Level, levelText } from "../../analysis/experiment/model/variables.ts";
import { EXAMPLE_CONDITIONS } from "../../analysis/quantities/conditions.ts";
import { attempt, messageOf } from "../../analysis/quantities/input-error.ts";
import { type Conditions, quantity } from "../../analysis/quantities/quantity.ts";
import { asTyped } from "../../analysis/quantities/typed-inputs.ts";
import { capitalised, msg } from "../../analysis/wording/message.ts";
import { api } from "../client/api.ts";
import { Banner } from "../components/banner.tsx";
import { Blocks } from "../components/blocks.tsx";
import { Button } from "../components/button.tsx";
import { FoldedCard } from "../components/card.tsx";
import { NumberField, SelectField, TextField, useValues } from "../components/fields.tsx";
import { queryOf } from "../die/typed-die.ts";

type LevelsByName = Record<string, Level | undefined>;

function middleOf(factor: Factor): Level {
  const middle = actualLevel(factor, 0);
  if (isCategory(factor)) return middle;
  return factor.role && quantity(factor.role).range?.whole
    ? Math.round(Number(middle))
    : Number(Number(middle).toPrecision(factor.scale === "log" ? 3 : 12));
}

export function PredictionCard({ fits }: { fits: Fit[] }): VNode {
  const [fit] = fits;
  const [typed, type] = useValues<LevelsByName>({});
  const setting = { ...Object.fromEntries(fit.factors.map((factor) => [factor.name, middleOf(factor)])), ...typed };
  return (
    <FoldedCard title={msg`Predict at a setting`}>
      <div class="fields">
        {fit.factors.map((factor) => {
          const { name, label, unit, labels } = factor;
          const field = { label: capitalised(label), onChange: (level?: Level) => type({ [name]: level }) };
          const options = labels.map((value) => ({ value, label: levelText(factor, value) }));
          const value = setting[name];
          if (isCategory(factor)) return <SelectField key={name} {...field} value={value} options={options} />;
          return (
            <NumberField key={name} {...field} live unit={unit ?? undefined} value={value as number | undefined} />
          );
        })}
      </div>
      {fits.map((each) => (
        <Predicted key={each.response.name} fit={each} setting={setting} />
      ))}
    </FoldedCard>
  );
}

function Predicted({ fit, setting }: { fit: Fit; setting: LevelsByName }): VNode {
  const { value: predicted, refusal } = attempt(() => predictAt(fit, setting));
  if (!predicted) return <Banner>{messageOf(refusal)}</Banner>;
  const lacksIntervals = !predicted.confidence && !predicted.fault;
  return (
    <div class="stack" role="status">
      <Blocks blocks={asBlocks(predictionTable(fit, predicted), predictionDoubts(fit, predicted))} />
      {lacksIntervals && <Banner>{msg`There are no intervals, since the model leaves no residual.`}</Banner>}
    </div>
  );
}

export function SaveModel({ material, conditions }: { material: MaterialData; conditions: Conditions }): VNode {
  const [typed, type] = useValues<Partial<Pick<MaterialData, "name" | "kM">>>({});
  const [saved, setSaved] = useState<Material>();
  const { thread, lands, chamferDeg, rakeDeg } = { ...EXAMPLE_CONDITIONS, ...conditions };
  const body = { ...material, ...typed };
  const save = async (): Promise<void> => setSaved(await api("POST", "/materials", body));
  return (
    <>
      <p>{msg`The equation joins the material library as it is now, for the Die page, the Bench and the simulator.`}</p>
      <div class="row bottom">
        <TextField label={msg`Material's name`} live value={body.name} onChange={(name) => type({ name })} />
        <NumberField label={msg`K_M = M_total / M_cut`} live value={body.kM} onChange={(kM) => type({ kM })} />
        <Button onClick={save}>{msg`Save as the Die page's model`}</Button>
      </div>
      {saved && (
        <Banner tone="info">
          <span role="status">
            {msg`Saved as the material ${<code>{saved.id}</code>}.`}{" "}
            <a
              href={`/die${queryOf(asTyped({ thread, lands, chamferDeg, rakeDeg, material: saved.id }))}`}
            >{msg`Open it on the Die page`}</a>
          </span>
        </Banner>
      )}
    </>
  );
}
