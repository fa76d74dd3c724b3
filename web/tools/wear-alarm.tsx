import type { VNode } from "preact";
import { msg } from "../../analysis/wording/message.ts";
import type { ToolDetail } from "../../server/tools/tool-detail.ts";
import { useApi } from "../client/api.ts";
import { Banner } from "../components/banner.tsx";

/** Shows nothing, and asks for nothing, unless a tool is named. It looks again after each run. */
export function WearAlarm({ tool, lastRunId }: { tool?: string; lastRunId: string | null }): VNode | null {
  const path = tool ? `/tools/alarm?name=${encodeURIComponent(tool)}` : null;
  const { value } = useApi<Pick<ToolDetail, "id" | "alarm"> | null>(path, lastRunId);
  if (!value?.alarm) return null;
  return (
    <Banner tone="danger">
      {value.alarm.text} <a href={`/tools/${value.id}`}>{msg`Open its wear chart`}</a>
    </Banner>
  );
}
