import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { nameGeometry } from "../../analysis/display/tool/name-conditions.ts";
import { lengthCut, wearSections } from "../../analysis/display/tool/wear-sections.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { localTime, msg } from "../../analysis/wording/message.ts";
import type { ToolDetail, ToolSummary } from "../../server/tools/tool-detail.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { api, useApi, workspaceChanges } from "../client/api.ts";
import { say } from "../client/language.ts";
import { benchState, commandBench } from "../client/live.ts";
import { navigate, routeParts } from "../client/router.ts";
import { Banner, DamagedFiles, Loading } from "../components/banner.tsx";
import { Sections } from "../components/blocks.tsx";
import { Button } from "../components/button.tsx";
import { Card, Stat } from "../components/card.tsx";
import { Editable, TextField, useTyped } from "../components/fields.tsx";
import { PageHead } from "../components/page-head.tsx";
import { numberColumns, Table, textColumns } from "../components/table.tsx";
import { showError, showToast } from "../components/toasts.tsx";
import { ToolCuts } from "./tool-cuts.tsx";
import { CuttingOrder, Regrinds, ToolSettings } from "./tool-settings.tsx";

const COLUMNS = [
  ...textColumns(msg`Tool`, msg`Geometry`),
  ...numberColumns(msg`Cuts`, msg`Length cut`, msg`Regrinds`),
  ...textColumns(msg`Last cut`),
];

export default function ToolsPage(): VNode {
  const [, id] = routeParts();
  return id ? <ToolView key={id} address={id} /> : <ToolList />;
}

function ToolList(): VNode {
  const { value: list, error } = useApi<Listing<ToolSummary>>("/tools");
  const name = useTyped();
  async function add(): Promise<void> {
    if (!name.value.trim()) throw new InputError(msg`Type the new tool's name first, such as Die 3.`);
    navigate(`/tools/${(await api<{ id: string }>("POST", "/tools", { name: name.value })).id}`);
  }
  function submit(event: Event): void {
    event.preventDefault();
    add().catch(showError);
  }
  const rows = list?.items.map((tool) => [
    <div class="row">
      <a href={`/tools/${tool.id}`}>{tool.name}</a>
      {tool.alarm && <span class="badge danger" title={say(tool.alarm.text)}>{msg`Worn`}</span>}
    </div>,
    nameGeometry(tool.geometry),
    tool.cutCount,
    lengthCut(tool),
    tool.regrindCount,
    tool.lastCutAt ? localTime(tool.lastCutAt) : "–",
  ]);
  const none = msg`No tools yet. Add a die or a drill here, or type its name among the conditions on the ${<a href="/">{msg`Bench`}</a>}. Its cuts are then counted, and its wear is followed.`;
  return (
    <>
      <PageHead title={msg`Tools`}>
        <Editable>
          <form class="row" onSubmit={submit}>
            <TextField label={msg`A new tool's name`} hideLabel placeholder={msg`A new tool's name`} {...name} />
            <Button kind="primary" onClick={add}>{msg`Add tool`}</Button>
          </form>
        </Editable>
      </PageHead>
      <DamagedFiles damaged={list?.damaged} />
      {rows ? (
        <Card>
          <Table columns={COLUMNS} rows={rows} empty={none} />
        </Card>
      ) : (
        <Loading error={error} label={msg`Analysing the tools' cuts`} />
      )}
    </>
  );
}

/** `address` is its id, another that it answers to, or its name. */
function ToolView({ address }: { address: string }): VNode {
  const lastRunId = benchState.value?.lastRunId;
  const { value: tool, error } = useApi<ToolDetail>(`/tools/${address}`, lastRunId, workspaceChanges.value);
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
            <ToolSettings tool={tool} />
            <Regrinds tool={tool} />
            {cuts.length > 1 && <CuttingOrder tool={tool} />}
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
          {cuts.length > 0 && <ToolCuts tool={tool} />}
        </div>
      </div>
    </>
  );
}
