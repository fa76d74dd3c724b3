import type { VNode } from "preact";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import { commandBench, viewOnly } from "../client/live.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";

/** These need nothing done at once. */
const MILD = ["spikes", "calibration-converted", "rig-copy"];

/** What is amiss at the bench, and what it has done by itself. */
export function BenchWarnings({ state: { warnings, news, recording } }: { state: BenchState }): VNode {
  const isNews = (code: string): boolean => news.some((each) => each.code === code);
  const button = (label: Words, method: "POST" | "DELETE", path: string): VNode | null =>
    viewOnly.value ? null : <Button onClick={() => commandBench(method, path)}>{label}</Button>;
  return (
    <>
      {warnings.map(({ code, text }, place) => (
        <Banner key={`${code} ${place}`} tone={isNews(code) || MILD.includes(code) ? "warning" : "danger"}>
          {text} {isNews(code) && button(msg`Dismiss`, "DELETE", "/bench/news")}
          {code === "calibration-suspended" &&
            !recording &&
            button(msg`Keep the calibration`, "POST", "/rig/calibration/keep")}
        </Banner>
      ))}
    </>
  );
}
