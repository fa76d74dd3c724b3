import "./experiments.css";
import type { VNode } from "preact";
import { routeParts } from "../client/router.ts";
import { ExperimentList } from "./experiment-list.tsx";
import { ExperimentView } from "./experiment-view.tsx";
import { ImportTable } from "./import-table.tsx";
import { NewPlan } from "./plan/new-plan.tsx";
import { useRunSheet } from "./use-run-sheet.ts";

export function ExperimentsPage(): VNode {
  useRunSheet();
  const [, id, tab = ""] = routeParts();
  if (id === "new") return <NewPlan />;
  if (id === "import") return <ImportTable />;
  return id ? <ExperimentView key={id} id={id} tab={tab} /> : <ExperimentList />;
}
