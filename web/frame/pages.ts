import type { FunctionComponent } from "preact";

export interface Page {
  path: string;
  title: string;
  /** A page's code is fetched when it is first opened. */
  load: () => Promise<FunctionComponent>;
}

export const PAGES: Page[] = [
  { path: "/", title: "Bench", load: async () => (await import("../bench/bench-page.tsx")).BenchPage },
  { path: "/runs", title: "Runs", load: async () => (await import("../runs/runs-page.tsx")).RunsPage },
  {
    path: "/experiments",
    title: "Experiments",
    load: async () => (await import("../experiments/experiments-page.tsx")).ExperimentsPage,
  },
  { path: "/tools", title: "Tools", load: async () => (await import("../tools/tools-page.tsx")).ToolsPage },
  { path: "/die", title: "Die", load: async () => (await import("../die/die-page.tsx")).DiePage },
  {
    path: "/calculators",
    title: "Calculators",
    load: async () => (await import("../calculators/calculators-page.tsx")).CalculatorsPage,
  },
  { path: "/rig", title: "Rig", load: async () => (await import("../rig/rig-page.tsx")).RigPage },
];
