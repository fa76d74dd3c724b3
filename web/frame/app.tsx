import type { FunctionComponent, VNode } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { fixed } from "../../analysis/quantities/numbers.ts";
import { benchState, connectionLost, viewOnly } from "../client/live.ts";
import { routeParts } from "../client/router.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Tabs } from "../components/page-head.tsx";
import { Toasts } from "../components/toasts.tsx";

export interface Page {
  path: string;
  title: string;
  /** A page's code is fetched when it is first opened. */
  load: () => Promise<FunctionComponent>;
}

const PAGES: Page[] = [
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

export function App(): VNode {
  const path = `/${routeParts()[0] ?? ""}`;
  const page = PAGES.find((candidate) => candidate.path === path);
  return (
    <>
      <header class="top">
        <span class="brand">
          <img src="/icon.svg" alt="" width={22} height={22} />
          dietorque
        </span>
        <Tabs
          label="Pages"
          tabs={PAGES.map((each) => ({ title: each.title, href: each.path, current: each === page }))}
        />
        <BenchStatus />
        <a class="manual-link" href="/manual/index.html" target="_blank" rel="noopener">
          Manual
        </a>
      </header>
      <main>
        <ConnectionNotice />
        {page ? <PageView key={path} page={page} /> : <Banner>There is no such page.</Banner>}
      </main>
      <Toasts />
    </>
  );
}

function PageView({ page }: { page: Page }): VNode {
  const [{ View, failure }, setLoaded] = useState<{ View?: FunctionComponent; failure?: unknown }>({});
  const [crash] = useErrorBoundary((error) => console.error(error));
  useEffect(() => {
    document.title = `${page.title} · dietorque`;
    page.load().then(
      (loaded) => setLoaded({ View: loaded }),
      (error) => setLoaded({ failure: error }),
    );
  }, [page]);
  if (crash || failure) {
    return (
      <Banner tone="danger">
        This page could not be shown ({messageOf(crash ?? failure)}). Reload it; a recording goes on regardless.
      </Banner>
    );
  }
  return View ? <View /> : <Loading />;
}

/** What the bench is doing, on every page. */
function BenchStatus(): VNode {
  const state = connectionLost.value ? null : benchState.value;
  const troubled = state && (state.source.problem || state.stalled || state.failure);
  return (
    <div class="row bench-status">
      {viewOnly.value && <span class="badge">View only</span>}
      {troubled && routeParts().length > 0 && (
        <a class="badge danger" href="/">
          Check the bench
        </a>
      )}
      {state?.recording ? (
        <span class="badge danger">● Recording {fixed(state.recording.durationS, 0)} s</span>
      ) : (
        state?.armed && <span class="badge info">Armed</span>
      )}
      {state && (
        <span class="soft workspace" title={`Workspace: ${state.workspace}`}>
          <span class="unseen">Workspace: </span>
          <bdi>{state.workspace}</bdi>
        </span>
      )}
    </div>
  );
}

function ConnectionNotice(): VNode | null {
  if (!connectionLost.value) return null;
  return (
    <Banner tone="danger">
      The connection to dietorque is lost, so nothing here is current. If dietorque is still running, so is any
      recording, and this page will catch up by itself. If it was started again, another computer needs its new link.
    </Banner>
  );
}
