import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { nameGeometry } from "../../analysis/display/tool/name-conditions.ts";
import { lengthCut } from "../../analysis/display/tool/wear-sections.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { localTime, msg } from "../../analysis/wording/message.ts";
import type { ToolSummary } from "../../server/tools/tool-detail.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { api, useApi } from "../client/api.ts";
import { say } from "../client/language.ts";
import { navigate, routeParts } from "../client/router.ts";
import { DamagedFiles, Loading } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { Editable } from "../components/editable.tsx";
import { TextField } from "../components/fields.tsx";
import { Table } from "../components/table.tsx";
import { showError } from "../components/toasts.tsx";
import { ToolView } from "./tool-view.tsx";

const COLUMNS = [
  { heading: msg`Tool` },
  { heading: msg`Geometry` },
  { heading: msg`Cuts`, numeric: true },
  { heading: msg`Length cut`, numeric: true },
  { heading: msg`Regrinds`, numeric: true },
  { heading: msg`Last cut` },
];

export function ToolsPage(): VNode {
  const [, id] = routeParts();
  return id ? <ToolView key={id} address={id} /> : <ToolList />;
}

function ToolList(): VNode {
  const { value: list, error } = useApi<Listing<ToolSummary>>("/tools");
  const [name, setName] = useState("");
  async function add(): Promise<void> {
    if (!name.trim()) throw new InputError(msg`Type the new tool's name first, such as Die 3.`);
    navigate(`/tools/${(await api<{ id: string }>("POST", "/tools", { name })).id}`);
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
  return (
    <>
      <div class="page-head">
        <h1>{msg`Tools`}</h1>
        <Editable>
          <form class="row" onSubmit={submit}>
            <TextField
              label={msg`A new tool's name`}
              hideLabel
              live
              placeholder={msg`A new tool's name`}
              value={name}
              onChange={setName}
            />
            <Button kind="primary" onClick={add}>{msg`Add tool`}</Button>
          </form>
        </Editable>
      </div>
      <DamagedFiles damaged={list?.damaged} />
      {!rows && <Loading error={error} label={msg`Analysing the tools' cuts`} />}
      {rows && (
        <Card>
          {rows.length > 0 ? (
            <Table columns={COLUMNS} rows={rows} />
          ) : (
            <p class="empty">
              {msg`No tools yet. Add a die or a drill here, or type its name among the conditions on the ${<a href="/">{msg`Bench`}</a>}. Its cuts are then counted, and its wear is followed.`}
            </p>
          )}
        </Card>
      )}
    </>
  );
}
