import type { VNode } from "preact";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { ResultView } from "../../server/experiments/results.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Sections } from "../components/blocks.tsx";
import { useExperiments } from "./use-run-sheet.ts";

export function ComparisonTab({ sheet }: { sheet: Sheet }): VNode {
  const { value: view, error } = useExperiments<ResultView>(`/${sheet.id}/comparison`);
  if (!view) return <Loading error={error} label="Comparing" />;
  return (
    <>
      {view.needs && <Banner tone="info">{view.needs}</Banner>}
      <Sections sections={view.sections} />
    </>
  );
}
