import type { VNode } from "preact";
import { asAppendix, type Section } from "../../analysis/display/blocks.ts";
import { equationFit, missesCurve } from "../../analysis/experiment/fit/prediction.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { FitView } from "../../server/experiments/results.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Blocks, Sections } from "../components/blocks.tsx";
import { Card } from "../components/card.tsx";
import { Editable } from "../components/editable.tsx";
import { ModelCard } from "./model-card.tsx";
import { PredictionCard } from "./prediction-card.tsx";
import { ReferenceChoice } from "./reference-choice.tsx";
import { SaveModel } from "./save-model.tsx";
import { canTakeStarPoints, StarPoints } from "./star-points.tsx";
import { useExperiments } from "./use-run-sheet.ts";

export function FitTab({ sheet }: { sheet: Sheet }): VNode {
  const { value: view, error } = useExperiments<FitView>(`/${sheet.id}/fit`);
  if (!view) return <Loading error={error} label="Fitting" />;
  const { fit, otherFits, otherResponses, needs, sections, conclusions, material } = view;
  const isCurved = fit !== null && missesCurve(fit);
  const { terms, log, power, categories } = sheet.model;
  return (
    <>
      {needs && <Banner tone="info">{needs}</Banner>}
      <Editable>
        <ReferenceChoice sheet={sheet} />
      </Editable>
      {/* The choices come first, so that they stay under the pointer while the results change. */}
      {(fit || terms || log || power || categories.length > 0) && (
        <Editable>
          <ModelCard sheet={sheet} fit={fit} otherFits={otherFits} otherResponses={otherResponses} />
        </Editable>
      )}
      {conclusions.map((section) => (
        <Conclusion key={section.heading} {...section} />
      ))}
      {isCurved && canTakeStarPoints(sheet) && (
        <Editable>
          <StarPoints sheet={sheet} curved />
        </Editable>
      )}
      {fit && !fit.against && <PredictionCard fits={[fit, ...otherFits].map(equationFit)} />}
      <Sections sections={asAppendix(sections)} />
      {material && !fit?.against && (
        <Editable>
          <SaveModel material={material} conditions={sheet.common} />
        </Editable>
      )}
    </>
  );
}

/** Its words, and beside them its charts. */
function Conclusion({ heading, blocks }: Section): VNode {
  const charts = blocks.filter(({ kind }) => kind === "chart");
  return (
    <Card title={heading}>
      <div class="conclusion">
        <Blocks blocks={blocks.filter((block) => !charts.includes(block))} />
        {charts.length > 0 && <Blocks blocks={charts} />}
      </div>
    </Card>
  );
}
