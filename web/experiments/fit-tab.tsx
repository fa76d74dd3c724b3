import type { VNode } from "preact";
import { missesCurve } from "../../analysis/experiment/prediction.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { FitView } from "../../server/experiments/results.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Sections } from "../components/blocks.tsx";
import { Editable } from "../components/editable.tsx";
import { ModelCard } from "./model-card.tsx";
import { PredictionCard } from "./prediction-card.tsx";
import { SaveModel } from "./save-model.tsx";
import { canTakeStarPoints, StarPoints } from "./star-points.tsx";
import { useExperiments } from "./use-run-sheet.ts";

export function FitTab({ sheet }: { sheet: Sheet }): VNode {
  const { value: view, error } = useExperiments<FitView>(`/${sheet.id}/fit`);
  if (!view) return <Loading error={error} label="Fitting" />;
  const { fit, otherFits, otherResponses, needs, sections, conclusionCount, material } = view;
  const isCurved = fit !== null && missesCurve(fit);
  const { terms, log, power, categories } = sheet.model;
  return (
    <>
      {needs && <Banner tone="info">{needs}</Banner>}
      {/* The choices come first, so that they stay under the pointer while the results change. */}
      {(fit || terms || log || power || categories.length > 0) && (
        <Editable>
          <ModelCard sheet={sheet} fit={fit} otherFits={otherFits} otherResponses={otherResponses} />
        </Editable>
      )}
      <Sections sections={sections.slice(0, conclusionCount)} />
      {isCurved && canTakeStarPoints(sheet) && (
        <Editable>
          <StarPoints sheet={sheet} curved />
        </Editable>
      )}
      {fit && <PredictionCard fits={[fit, ...otherFits]} />}
      <Sections sections={sections.slice(conclusionCount)} />
      {material && (
        <Editable>
          <SaveModel material={material} conditions={sheet.common} />
        </Editable>
      )}
    </>
  );
}
