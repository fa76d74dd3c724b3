import type { VNode } from "preact";
import { asAppendix, type Section } from "../../analysis/display/blocks.ts";
import { equationFit } from "../../analysis/experiment/fit/fit-result.ts";
import { missesCurve } from "../../analysis/experiment/fit/prediction.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { FitView } from "../../server/experiments/results.ts";
import { say } from "../client/language.ts";
import { viewOnly } from "../client/live.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Blocks, Sections } from "../components/blocks.tsx";
import { Card, FoldedCard } from "../components/card.tsx";
import { Editable } from "../components/fields.tsx";
import { ModelCard, ReferenceChoice } from "./model-card.tsx";
import { StarPoints } from "./plan/add-rows-card.tsx";
import { PredictionCard, SaveModel } from "./prediction-card.tsx";
import { useExperiments } from "./use-run-sheet.ts";

export function FitTab({ sheet }: { sheet: Sheet }): VNode {
  const { value: view, error } = useExperiments<FitView>(`/${sheet.id}/fit`);
  if (!view) return <Loading error={error} label={msg`Fitting`} />;
  const { fit, otherFits, needs, sections, conclusions } = view;
  const { terms, log, power, categories } = sheet.model;
  return (
    <>
      {needs && <Banner tone="info">{needs}</Banner>}
      {/* The choices come first, so that they stay under the pointer while the results change. */}
      <Editable>
        <ReferenceChoice sheet={sheet} />
        {(fit || terms || log || power || categories.length > 0) && <ModelCard sheet={sheet} view={view} />}
      </Editable>
      {conclusions.map((section) => (
        <Conclusion key={say(section.heading)} {...section} />
      ))}
      {fit && missesCurve(fit) && <StarPoints sheet={sheet} curved />}
      {fit && !fit.against && <PredictionCard fits={[fit, ...otherFits].map(equationFit)} />}
      <Sections sections={asAppendix(sections)} />
      {fit && !fit.against && !viewOnly.value && (
        <FoldedCard title={msg`Predict other dies with this fit`}>
          {view.material ? (
            <SaveModel material={view.material} conditions={sheet.common} />
          ) : (
            <p>{view.whyNoMaterial}</p>
          )}
        </FoldedCard>
      )}
    </>
  );
}

/** Its words, and beside them its charts. */
function Conclusion({ heading, blocks }: Section): VNode {
  const charts = blocks.filter(({ kind }) => kind === "chart");
  return (
    <Card title={heading}>
      <div class="row conclusion">
        <Blocks blocks={blocks.filter((block) => !charts.includes(block))} />
        {charts.length > 0 && <Blocks blocks={charts} />}
      </div>
    </Card>
  );
}
