import { PageHead, Tabs } from "../components/page-head.tsx";
import { ImportTable, importNotes } from "./import-table.tsx";
import { Notes } from "./paste-card.tsx";
import "./experiments.css";
import type { FunctionComponent, VNode } from "preact";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { ComparisonView } from "../../server/experiments/results.ts";
import { routeParts } from "../client/router.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Sections } from "../components/blocks.tsx";
import { PackButton } from "../components/packs.tsx";
import { ReportButtons } from "../components/report-buttons.tsx";
import { ExperimentList } from "./experiment-list.tsx";
import { FitTab } from "./fit-tab.tsx";
import { NewPlan } from "./plan/new-plan.tsx";
import { PlanTab } from "./plan/plan-tab.tsx";
import { ReportTab } from "./report-tab.tsx";
import { SheetTab } from "./sheet-tab.tsx";
import { useExperiments, useRunSheet } from "./use-run-sheet.ts";

export default function ExperimentsPage(): VNode {
  useRunSheet();
  const [, id, tab = ""] = routeParts();
  if (id === "new") return <NewPlan />;
  if (id === "import") return <ImportTable />;
  return id ? <ExperimentView key={id} id={id} tab={tab} /> : <ExperimentList />;
}

const TABS: { path: string; title: Words; View: FunctionComponent<{ sheet: Sheet }> }[] = [
  { path: "plan", title: msg`Plan`, View: PlanTab },
  { path: "", title: msg`Run sheet`, View: SheetTab },
  { path: "fit", title: msg`Fit`, View: FitTab },
  { path: "comparison", title: msg`Comparison`, View: ComparisonTab },
  { path: "report", title: msg`Report`, View: ReportTab },
];

function ExperimentView({ id, tab }: { id: string; tab: string }): VNode {
  const { value: sheet, error } = useExperiments<Sheet>(`/${id}`);
  if (!sheet) return <Loading error={error} />;
  const View = TABS.find(({ path }) => path === tab)?.View;
  const tabs = TABS.map(({ path, title }) => ({ title, path: `/experiments/${id}${path && `/${path}`}` }));
  return (
    <>
      <PageHead under={[msg`Experiments`, "/experiments"]} title={sheet.title} simulated={sheet.simulated}>
        {!sheet.published && <PackButton experiment={id} />}
        <ReportButtons path={`/experiments/${id}/export`} label={msg`Rows`} formats={["csv", "xlsx"]} />
        <ReportButtons path={() => `/experiments/${routeParts()[1]}/report`} />
      </PageHead>
      {sheet.published && <p class="soft">{msg`Published measurements: ${sheet.origin ?? ""}.`}</p>}
      <Tabs label={msg`Views of the experiment`} tabs={tabs} current={`/${routeParts().join("/")}`} />
      {tab === "" && <Notes notes={importNotes.get(id)} />}
      {View ? <View sheet={sheet} /> : <Banner>{msg`An experiment has no such view. Choose one above.`}</Banner>}
    </>
  );
}

function ComparisonTab({ sheet }: { sheet: Sheet }): VNode {
  const { value: view, error } = useExperiments<ComparisonView>(`/${sheet.id}/comparison`);
  if (!view) return <Loading error={error} label={msg`Comparing`} />;
  return (
    <>
      {view.needs && <Banner tone="info">{view.needs}</Banner>}
      <Sections sections={view.sections} />
    </>
  );
}
