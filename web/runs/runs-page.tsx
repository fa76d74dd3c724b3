import "./runs.css";
import type { VNode } from "preact";
import { route, routeParts } from "../client/router.ts";
import { RunList } from "./list/run-list.tsx";
import { RunOverlay } from "./list/run-overlay.tsx";
import { Trash } from "./list/trash.tsx";
import { RunView } from "./run-view.tsx";

export default function RunsPage(): VNode {
  const [, id] = routeParts();
  const overlay = route.value.searchParams.get("overlay");
  if (id) return <RunView key={id} id={id} />;
  if (route.value.searchParams.has("trash")) return <Trash />;
  return overlay ? <RunOverlay key={overlay} keys={[...new Set(overlay.split(","))]} /> : <RunList />;
}
