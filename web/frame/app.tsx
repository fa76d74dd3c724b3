import type { FunctionComponent, VNode } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { routeParts } from "../client/router.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Tabs } from "../components/tabs.tsx";
import { Toasts } from "../components/toasts.tsx";
import { BenchStatus, ConnectionNotice } from "./bench-status.tsx";
import { PAGES, type Page } from "./pages.ts";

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
