import type { VNode } from "preact";
import { ALPHA } from "../../analysis/statistics/distributions.ts";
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
  const { fit, needs, sections, material } = view;
  const isCurved = (fit?.curvature?.test?.p ?? 1) < ALPHA;
  return (
    <>
      {needs && <Banner tone="info">{needs}</Banner>}
      {/* The choices come first, so that they stay under the pointer while the results change. */}
      {(fit || sheet.model.terms || sheet.model.log) && (
        <Editable>
          <ModelCard sheet={sheet} fit={fit} />
        </Editable>
      )}
      <Sections sections={sections.slice(0, 1)} />
      {isCurved && canTakeStarPoints(sheet) && (
        <Editable>
          <StarPoints sheet={sheet} curved />
        </Editable>
      )}
      {fit && <PredictionCard fit={fit} curved={isCurved} />}
      <Sections sections={sections.slice(1)} />
      {material && (
        <Editable>
          <SaveModel material={material} conditions={sheet.conditions} />
        </Editable>
      )}
    </>
  );
}
