import type { VNode } from "preact";
import { msg } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import { commandBench } from "../client/live.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";

/** These need nothing done at once. */
const MILD = ["spikes", "calibration-converted", "rig-copy"];

/** What is amiss at the bench, and what it has done by itself. */
export function BenchWarnings({ state: { warnings, news, recording } }: { state: BenchState }): VNode {
  const isNews = (code: string): boolean => news.some((each) => each.code === code);
  const dismiss = <Button edits onClick={() => commandBench("DELETE", "/bench/news")}>{msg`Dismiss`}</Button>;
  const keepIt = (): Promise<void> => commandBench("POST", "/rig/calibration/keep");
  const keep = <Button edits onClick={keepIt}>{msg`Keep the calibration`}</Button>;

  return (
    <>
      {warnings.map(({ code, text }, place) => (
        <Banner key={`${code} ${place}`} tone={isNews(code) || MILD.includes(code) ? "warning" : "danger"}>
          {text} {isNews(code) && dismiss}
          {code === "calibration-suspended" && !recording && keep}
        </Banner>
      ))}
    </>
  );
}
