import type { VNode } from "preact";
import { againstRun } from "../../analysis/calculators/working/against-run.ts";
import type { PredictedLoad } from "../../analysis/calculators/working/working.ts";
import { labelWithUnit, parseTyped } from "../../analysis/quantities/wording.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { RunDetail } from "../../server/runs/run-detail.ts";
import type { RunSamples } from "../../server/runs/run-samples.ts";
import type { ListedRun } from "../../server/search/run-list.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { useApi } from "../client/api.ts";
import { say } from "../client/language.ts";
import { route, setInAddress } from "../client/router.ts";
import { Loading, SimulatedBadge } from "../components/banner.tsx";
import { Blocks } from "../components/blocks.tsx";
import { Card } from "../components/card.tsx";
import { NumberField, SelectField } from "../components/fields.tsx";

function chooseRun(id: string): void {
  setInAddress("run", id);
  setInAddress("contactS", null);
}

/** The address holds its `run`, `curve` and `contactS`. */
export function RunComparison({ predictions }: { predictions: PredictedLoad[] }): VNode {
  const { value: list, error } = useApi<Listing<ListedRun>>("/runs");
  const query = Object.fromEntries(route.value.searchParams);
  const { run: id = "", curve = "0" } = query;
  const prediction = predictions[Number(curve)] ?? predictions[0];
  const contactS = parseTyped(query.contactS ?? "");
  const runs = list?.items ?? [];
  return (
    <Card title={msg`Against a run`}>
      {error && <Loading error={error} />}
      {list && runs.length === 0 && (
        <p class="soft">{msg`Record this cut, or import it on the ${<a href="/runs">{msg`Runs`}</a>} page, to lay it over the prediction.`}</p>
      )}
      {runs.length > 0 && (
        <div class="fields calculator-run">
          <SelectField
            label={msg`Run`}
            value={id}
            options={[
              { value: "", label: msg`None` },
              ...runs.map((run) => ({ value: run.id, label: `${run.name} (${run.id})` })),
            ]}
            onChange={chooseRun}
          />
          <SelectField
            label={msg`Prediction`}
            value={predictions.indexOf(prediction)}
            options={predictions.map(({ name, unit }, index) => ({
              value: index,
              label: labelWithUnit(say(name).replace(/ \S_\S+$/, ""), unit),
            }))}
            onChange={(index) => setInAddress("curve", String(index))}
          />
          <NumberField
            label={msg`First contact`}
            unit="s"
            placeholder={msg`found`}
            value={contactS}
            onChange={(atS) => setInAddress("contactS", atS?.toString())}
          />
        </div>
      )}
      {id && <Overlay key={id} id={id} prediction={prediction} contactS={contactS} />}
    </Card>
  );
}

function Overlay({ id, prediction, contactS }: { id: string; prediction: PredictedLoad; contactS?: number }): VNode {
  const path = `/runs/${encodeURIComponent(id)}`;
  const detail = useApi<RunDetail>(path);
  const samples = useApi<RunSamples>(`${path}/samples?points=4000`);
  if (!detail.value || !samples.value) return <Loading error={detail.error ?? samples.error} />;
  const { run, analysis } = detail.value;
  const { timeS, filtered, further } = samples.value;
  const channels = [
    { unit: analysis.unit, values: filtered },
    ...further.map((values, index) => ({ unit: run.channels[index + 1].unit, values })),
  ];
  return (
    <>
      <div class="row">
        <a href={path}>{msg`Open the run`}</a>
        {run.source.simulated && <SimulatedBadge />}
      </div>
      <Blocks blocks={againstRun(prediction, { timeS, channels, gaps: run.gaps }, contactS)} />
    </>
  );
}
