import {
  dieInputsSchema,
  INPUT_OF_CONDITION,
  searchInputsSchema,
  searchLimitsSchema,
} from "../../analysis/die/die-inputs.ts";
import type { ConditionId } from "../../analysis/quantities/quantity.ts";
import { asTyped, checkedTyped, type TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import "./die.css";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { analyseDie, asConditions, type DieAnalysis } from "../../analysis/die/analyse-die.ts";
import type { Material } from "../../analysis/die/materials.ts";
import { fluidFactorOf } from "../../analysis/die/predict-kc.ts";
import { searchDies } from "../../analysis/die/search.ts";
import { attempt, InputError } from "../../analysis/quantities/input-error.ts";
import { joined, msg } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { api } from "../client/api.ts";
import { benchState, commandBench } from "../client/live.ts";
import { routeParts } from "../client/router.ts";
import { useMaterials } from "../client/use-materials.ts";
import { DamagedFiles, Loading } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { InputsForm, LastResult } from "../components/inputs-form.tsx";
import { Tabs } from "../components/page-head.tsx";
import { showToast } from "../components/toasts.tsx";
import { DieForm } from "./die-form.tsx";
import { MaterialsView } from "./materials-view.tsx";
import { ModelView, SearchView } from "./result-views.tsx";
import { queryOf, useTypedDie } from "./typed-die.ts";

const TABS = { "/die": msg`Model`, "/die/search": msg`Search`, "/die/materials": msg`Materials` };

function viewOf(tab: string, typed: TypedInputs, materials: Material[]): { view: VNode; analysis?: DieAnalysis } {
  if (tab === "/die/search") {
    const search = searchDies(checkedTyped(searchInputsSchema, typed), materials);
    return { view: <SearchView search={search} typed={typed} /> };
  }
  const analysis = analyseDie(checkedTyped(dieInputsSchema, typed), materials);
  return { analysis, view: <ModelView analysis={analysis} /> };
}

async function sendToBench(analysis: DieAnalysis): Promise<void> {
  await commandBench("PATCH", "/bench/conditions", asConditions(analysis));
  const { kc, kM, sizingTurns, sizingStartMm, sizingShares } = analysis.inputs;
  const leftBehind = (kc ?? kM ?? sizingTurns ?? sizingStartMm ?? sizingShares) !== undefined;
  const note = leftBehind && msg`Its prediction there uses the library's material and the usual sizing turns.`;
  showToast({ text: joined([msg`The Bench's conditions now hold this die.`, note]) });
}

/** Whatever the Bench's conditions do not say is cleared, so that nothing of another die lingers. */
async function benchDie(): Promise<TypedInputs> {
  // Just after the page is loaded, the socket has not yet told the bench's state.
  const { conditions } = benchState.peek() ?? (await api<BenchState>("GET", "/bench"));
  if (!conditions.thread) throw new InputError(msg`The Bench's conditions have no thread yet. Send a die there first.`);
  const given: Record<string, unknown> = {
    fluidFactor: conditions.fluid && fluidFactorOf(conditions.fluid),
    ...Object.fromEntries(
      Object.entries(conditions).map(([id, value]) => [INPUT_OF_CONDITION[id as ConditionId] ?? id, value]),
    ),
  };
  return asTyped(Object.fromEntries(Object.keys(dieInputsSchema.shape).map((key) => [key, given[key]])));
}

export function DiePage(): VNode {
  const { value, error, reload } = useMaterials();
  return value ? <Workbench library={value} reload={reload} /> : <Loading error={error} />;
}

function Workbench({ library, reload }: { library: Listing<Material>; reload: () => void }): VNode {
  const materials = library.items;
  const { typed, change } = useTypedDie();
  const tab = Object.keys(TABS).find((path) => path === `/${routeParts().join("/")}`) ?? "/die";
  const { value, refusal } = useMemo(
    () => attempt(() => viewOf(tab, typed, materials)),
    [tab, queryOf(typed), materials],
  );
  const { analysis, view } = value ?? {};
  const form = { typed, change, refusal };
  const tabs = Object.entries(TABS).map(([at, title]) => ({ title, href: at + queryOf(typed), current: at === tab }));
  const send = (): unknown => analysis && sendToBench(analysis);

  return (
    <div class="split">
      <div class="stack die-inputs">
        <div class="page-head">
          <h1>{msg`Die`}</h1>
          <div class="row">
            <Button onClick={() => benchDie().then(change)}>{msg`From Bench`}</Button>
            <Button edits disabled={!analysis} onClick={send}>{msg`Send to Bench`}</Button>
          </div>
        </div>
        <DieForm {...form} materials={materials} />
      </div>
      <div class="stack">
        <Tabs label={msg`Views of the die`} tabs={tabs} />
        <DamagedFiles damaged={library.damaged} />
        {tab === "/die/search" && (
          <Card class="search-limits">
            <InputsForm {...form} inputs={searchLimitsSchema} />
          </Card>
        )}
        {tab === "/die/materials" ? (
          <MaterialsView {...form} materials={materials} reload={reload} />
        ) : (
          <LastResult key={tab} refusal={refusal}>
            {view}
          </LastResult>
        )}
      </div>
    </div>
  );
}
