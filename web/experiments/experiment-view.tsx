import type { FunctionComponent, VNode } from "preact";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { routeParts } from "../client/router.ts";
import { Banner, Loading, SimulatedBadge } from "../components/banner.tsx";
import { PackButton } from "../components/carry/pack-buttons.tsx";
import { ReportButtons } from "../components/report-buttons.tsx";
import { Tabs } from "../components/tabs.tsx";
import { ComparisonTab } from "./comparison-tab.tsx";
import { FitTab } from "./fit-tab.tsx";
import { PlanTab } from "./plan/plan-tab.tsx";
import { ReportTab } from "./report-tab.tsx";
import { SheetTab } from "./sheet-tab.tsx";
import { useExperiments } from "./use-run-sheet.ts";

const TABS: { path: string; title: string; View: FunctionComponent<{ sheet: Sheet }> }[] = [
  { path: "plan", title: "Plan", View: PlanTab },
  { path: "", title: "Run sheet", View: SheetTab },
  { path: "fit", title: "Fit", View: FitTab },
  { path: "comparison", title: "Comparison", View: ComparisonTab },
  { path: "report", title: "Report", View: ReportTab },
];

/** By experiment: which columns an import chose, and what it left out. */
export const importNotes = new Map<string, string[]>();

export function ExperimentView({ id, tab }: { id: string; tab: string }): VNode {
  const { value: sheet, error } = useExperiments<Sheet>(`/${id}`);
  if (!sheet) return <Loading error={error} />;
  const View = TABS.find(({ path }) => path === tab)?.View;
  return (
    <>
      <div class="page-head">
        <div class="row">
          <h1>
            <a href="/experiments">Experiments</a> / {sheet.name}
          </h1>
          {sheet.simulated && <SimulatedBadge />}
        </div>
        <div class="row page-actions">
          {!sheet.published && <PackButton experiment={id} />}
          <ReportButtons path={`/experiments/${id}/export`} label="Rows" formats={["csv", "xlsx"]} />
          <ReportButtons path={() => `/experiments/${routeParts()[1]}/report`} />
        </div>
      </div>
      {sheet.published && <p class="soft">Published measurements: {sheet.origin}.</p>}
      <Tabs
        label="Views of the experiment"
        tabs={TABS.map(({ path, title }) => ({
          title,
          href: `/experiments/${id}${path && `/${path}`}`,
          current: path === tab,
        }))}
      />
      {tab === "" &&
        importNotes.get(id)?.map((note, index) => (
          <Banner key={note} tone={index === 0 ? "info" : "warning"}>
            {note}
          </Banner>
        ))}
      {View ? <View sheet={sheet} /> : <Banner>An experiment has no such view. Choose one above.</Banner>}
    </>
  );
}
