import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { lengthCut, wearSections } from "../../analysis/display/tool/wear-sections.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { ToolDetail } from "../../server/tools/tool-detail.ts";
import { api, useApi } from "../client/api.ts";
import { say } from "../client/language.ts";
import { benchState, commandBench } from "../client/live.ts";
import { navigate } from "../client/router.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Sections } from "../components/blocks.tsx";
import { Button } from "../components/button.tsx";
import { Card, Stat } from "../components/card.tsx";
import { Editable } from "../components/editable.tsx";
import { PageHead } from "../components/page-head.tsx";
import { showToast } from "../components/toasts.tsx";
import { ToolCuts } from "./tool-cuts.tsx";
import { CuttingOrder, Regrinds } from "./tool-history.tsx";
import { ToolSettings } from "./tool-settings.tsx";

/** `address` is its id, another that it answers to, or its name. */
export function ToolView({ address }: { address: string }): VNode {
  const { value: tool, error, reload } = useApi<ToolDetail>(`/tools/${address}`, benchState.value?.lastRunId);
  const sections = useMemo(() => (tool?.cuts.length ? wearSections(tool.wear) : []), [tool]);

  if (!tool) return <Loading error={error} />;
  const { id, name, cuts, wear } = tool;
  const sinceGround = cuts.length - (wear.regroundAfter.at(-1) ?? 0);

  async function use(): Promise<void> {
    await commandBench("PATCH", "/bench/conditions", { tool: name });
    navigate("/");
  }
  async function remove(): Promise<void> {
    await api("DELETE", `/tools/${id}`);
    navigate("/tools");
    const undo = (): Promise<void> => api("POST", `/tools/${id}/restore`).then(() => navigate(`/tools/${id}`));
    showToast({ text: msg`Moved ${name} to the trash.`, undo });
  }
  return (
    <>
      <PageHead under={[msg`Tools`, "/tools"]} title={name} simulated={cuts.some(({ simulated }) => simulated)}>
        <a class="button" href={`/runs?tool=${encodeURIComponent(name)}`}>{msg`Find its runs`}</a>
        <Button edits kind="danger" onClick={remove}>{msg`Delete`}</Button>
        <Button edits kind="primary" onClick={use}>{msg`Use on the Bench`}</Button>
      </PageHead>
      <div class={cuts.length > 0 ? "split results-first" : "split"}>
        <div class="stack">
          <Editable>
            <ToolSettings tool={tool} onChanged={reload} />
            <Regrinds tool={tool} onChanged={reload} />
            {cuts.length > 1 && <CuttingOrder tool={tool} onChanged={reload} />}
          </Editable>
        </div>
        <div class="stack">
          {tool.warnings.map(({ text }) => (
            <Banner key={say(text)}>{text}</Banner>
          ))}
          <Card>
            <div class="stats">
              <Stat label={msg`Cuts`} value={String(cuts.length)} />
              <Stat label={msg`Length cut`} value={lengthCut(tool)} />
              <Stat label={msg`Regrinds`} value={String(tool.regrindCount)} />
              <Stat label={msg`Cuts since it was ground`} value={String(sinceGround)} />
            </div>
            {tool.cutsOfUnknownLength > 0 && (
              <p class="soft">
                {msg`Cuts of unknown length: ${tool.cutsOfUnknownLength}. A thread's length is the blank's; that of another cut takes its feed and spindle speed.`}
              </p>
            )}
            {cuts.length === 0 && (
              <p class="soft">{msg`It has no cuts yet. Use it on the Bench, or give it to stored runs in their list.`}</p>
            )}
          </Card>
          <Sections sections={sections} />
          {cuts.length > 0 && <ToolCuts tool={tool} onChanged={reload} />}
        </div>
      </div>
    </>
  );
}
