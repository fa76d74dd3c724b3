import type { ComponentChildren, VNode } from "preact";
import { variableOf } from "../../analysis/experiment/model/variables.ts";
import { joined, localTime, msg } from "../../analysis/wording/message.ts";
import type { ExperimentListing, ListedExperiment } from "../../server/experiments/list-experiments.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { api } from "../client/api.ts";
import { say } from "../client/language.ts";
import { navigate } from "../client/router.ts";
import { DamagedFiles, Loading, SimulatedBadge } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { UnpackButton } from "../components/packs.tsx";
import { PageHead } from "../components/page-head.tsx";
import { Paragraph, Symbols } from "../components/symbols.tsx";
import { Table } from "../components/table.tsx";
import { deleteExperiment } from "./edit-experiment.ts";
import { dieDraft, requestOf } from "./plan/plan-draft.ts";
import { activate, runSheet, useExperiments } from "./use-run-sheet.ts";

async function startDieExperiment(): Promise<void> {
  const { id } = await api<Sheet>("POST", "/experiments", requestOf(dieDraft()));
  await activate(id);
  navigate(`/experiments/${id}`);
}

const trashButton = (id: string): VNode | false =>
  /^[\w-]+$/.test(id) && (
    <Button kind="quiet" onClick={() => deleteExperiment(id, id)}>{msg`Move to the trash`}</Button>
  );

export function ExperimentList(): VNode {
  const { value: list, error } = useExperiments<ExperimentListing>("");
  return (
    <>
      <PageHead title={msg`Experiments`}>
        <UnpackButton />
        <a class="button" href="/experiments/import">{msg`Import a table`}</a>
        <a class="button" href="/experiments/new">{msg`New plan`}</a>
      </PageHead>
      <Card
        title={msg`The die experiment`}
        actions={<Button kind="primary" edits onClick={startDieExperiment}>{msg`Start the die experiment`}</Button>}
      >
        <Paragraph
          text={msg`How k_c depends on a die's lands (4 and 8), chamfer (16° and 30°) and rake (0° and 20°): eight corners and three centre runs, in random order, with M32×1.5 dies on D16T. The bench names each die, and each cut fills its row. With no rig, the simulator makes the cuts.`}
        />
      </Card>
      <DamagedFiles damaged={list?.damaged} remedy={trashButton} />
      {list ? (
        <Card class="experiment-list">
          <Table columns={COLUMNS} rows={[...list.items, ...list.examples].map(listCells)} />
        </Card>
      ) : (
        <Loading error={error} />
      )}
    </>
  );
}

const COLUMNS = [
  { heading: msg`Experiment` },
  { heading: msg`Response and factors` },
  { heading: msg`Rows done`, numeric: true },
  { heading: msg`Begun` },
  { heading: msg`Actions`, numeric: true },
];

function listCells(experiment: ListedExperiment): ComponentChildren[] {
  const { id, name, title, published, simulated, origin, response, factors, rowCount, openRows } = experiment;
  const labels = factors.map((factor) => (factor.condition ? variableOf(factor).label : factor.name));
  const remove = (): Promise<void> => deleteExperiment(id, name);
  return [
    <div class="row">
      <a href={`/experiments/${id}`}>
        <strong>{title}</strong>
      </a>
      {published && <span class="badge" title={say(origin ?? "")}>{msg`Published`}</span>}
      {simulated && <SimulatedBadge />}
      {runSheet.value?.experiment === id && openRows > 0 && <span class="badge info">{msg`At the bench`}</span>}
    </div>,
    <Symbols text={msg`${variableOf(response).label} against ${joined(labels, ", ")}`} />,
    msg`${rowCount - openRows} of ${rowCount}`,
    !published && localTime(experiment.createdAt),
    !published && <Button kind="quiet" edits label={msg`Delete ${name}`} onClick={remove}>{msg`Delete`}</Button>,
  ];
}
