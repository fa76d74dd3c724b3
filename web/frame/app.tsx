import type { FunctionComponent, VNode } from "preact";
import { useEffect, useErrorBoundary } from "preact/hooks";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { fixed } from "../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { useLoaded } from "../client/api.ts";
import { chooseLanguage, language, say } from "../client/language.ts";
import { benchState, connectionLost, viewOnly } from "../client/live.ts";
import { routeParts } from "../client/router.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { LanguageField } from "../components/fields.tsx";
import { Tabs } from "../components/page-head.tsx";
import { Toasts } from "../components/toasts.tsx";

interface Page {
  path: string;
  title: Words;
  /** A page's code is fetched when it is first opened. */
  load: () => Promise<{ default: FunctionComponent }>;
}

const PAGES: Page[] = [
  { path: "/", title: msg`Bench`, load: () => import("../bench/bench-page.tsx") },
  { path: "/runs", title: msg`Runs`, load: () => import("../runs/runs-page.tsx") },
  { path: "/experiments", title: msg`Experiments`, load: () => import("../experiments/experiments-page.tsx") },
  { path: "/tools", title: msg`Tools`, load: () => import("../tools/tools-page.tsx") },
  { path: "/die", title: msg`Die`, load: () => import("../die/die-page.tsx") },
  { path: "/calculators", title: msg`Calculators`, load: () => import("../calculators/calculators-page.tsx") },
  { path: "/rig", title: msg`Rig`, load: () => import("../rig/rig-page.tsx") },
];

const CONNECTION_LOST = msg`The connection to dietorque is lost, so nothing here is current. If dietorque is still running, so is any recording, and this page will catch up by itself. If it was started again, another computer needs its new link.`;

export function App(): VNode {
  const path = `/${routeParts()[0] ?? ""}`;
  const page = PAGES.find((candidate) => candidate.path === path);
  return (
    <>
      <header class="row top">
        <span class="row brand">
          <img src="/icon.svg" alt="" width={22} height={22} />
          dietorque
        </span>
        <Tabs label={msg`Pages`} tabs={PAGES} current={path} />
        <BenchStatus />
        <a class="manual-link" href="/manual/index.html" target="_blank" rel="noopener">{msg`Manual`}</a>
        <div class="language">
          <LanguageField label={msg`Language`} hideLabel value={language.code} onChange={chooseLanguage} />
        </div>
      </header>
      <main>
        {connectionLost.value && <Banner tone="danger">{CONNECTION_LOST}</Banner>}
        {page ? <PageView key={path} page={page} /> : <Banner>{msg`There is no such page.`}</Banner>}
      </main>
      <Toasts />
    </>
  );
}

function PageView({ page }: { page: Page }): VNode {
  const { value: loaded, error: failure } = useLoaded(page.load);
  const [crash] = useErrorBoundary((error) => console.error(error));
  useEffect(() => {
    document.title = `${say(page.title)} · dietorque`;
  }, [page]);
  if (crash || failure) {
    return (
      <Banner tone="danger">{msg`This page could not be shown (${failure ?? messageOf(crash)}). Reload it; a recording goes on regardless.`}</Banner>
    );
  }
  return loaded ? <loaded.default /> : <Loading />;
}

/** What the bench is doing, on every page. */
function BenchStatus(): VNode {
  const state = connectionLost.value ? null : benchState.value;
  const troubled = state && (state.source.problem || state.stalled || state.failure);
  return (
    <div class="row bench-status">
      {viewOnly.value && <span class="badge">{msg`View only`}</span>}
      {troubled && routeParts().length > 0 && <a class="badge danger" href="/">{msg`Check the bench`}</a>}
      {state?.recording ? (
        <span class="badge danger">{msg`● Recording ${fixed(state.recording.durationS, 0)} s`}</span>
      ) : (
        state?.armed && <span class="badge info">{msg`Armed`}</span>
      )}
      {state && (
        <span class="fine clipped workspace" title={say(msg`Workspace: ${state.workspace}`)}>
          <span class="unseen">{msg`Workspace:`} </span>
          <bdi>{state.workspace}</bdi>
        </span>
      )}
    </div>
  );
}
