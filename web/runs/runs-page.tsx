import "./runs.css";
import type { VNode } from "preact";
import { route, routeParts } from "../client/router.ts";
import { RunList } from "./run-list.tsx";
import { RunOverlay } from "./run-overlay.tsx";
import { RunView } from "./run-view.tsx";

export function RunsPage(): VNode {
  const [, id] = routeParts();
  const overlay = route.value.searchParams.get("overlay");
  if (id) return <RunView key={id} id={id} />;
  return overlay ? <RunOverlay key={overlay} ids={[...new Set(overlay.split(","))]} /> : <RunList />;
}
