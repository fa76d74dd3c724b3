import {
  dieInputsSchema,
  INPUT_OF_CONDITION,
  searchInputsSchema,
  searchLimitsSchema,
} from "../../analysis/die/die-inputs.ts";
import type { ConditionId } from "../../analysis/quantities/quantity.ts";
import { asTyped } from "../../analysis/quantities/typed-inputs.ts";
import "./die.css";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { analyseDie, asConditions, type DieAnalysis } from "../../analysis/die/analyse-die.ts";
import type { Material } from "../../analysis/die/materials.ts";
import { fluidFactorOf } from "../../analysis/die/predict-kc.ts";
import { searchDies } from "../../analysis/die/search.ts";
import { attempt } from "../../analysis/quantities/input-error.ts";
import { checkedTyped, type TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { Listing } from "../../server/workspace/collection.ts";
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

function viewOf(tab: Words, typed: TypedInputs, materials: Material[]): { view: VNode; analysis?: DieAnalysis } {
  if (tab === "Search") {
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
  const note = leftBehind ? msg` Its prediction there uses the library's material and the usual sizing turns.` : "";
  showToast({ text: msg`The Bench's conditions now hold this die.${note}` });
}

/** Whatever the Bench's conditions do not say is cleared, so that nothing of another die lingers. */
function benchDie(): TypedInputs {
  const conditions = benchState.peek()?.conditions ?? {};
  if (!conditions.thread) throw new Error("The Bench's conditions have no thread yet. Send a die there first.");
  const given: Record<string, unknown> = {
    fluidFactor: conditions.fluid && fluidFactorOf(conditions.fluid),
    ...Object.fromEntries(
      Object.entries(conditions).map(([id, value]) => [INPUT_OF_CONDITION[id as ConditionId] ?? id, value]),
    ),
  };
  return asTyped(Object.fromEntries(Object.keys(dieInputsSchema.shape).map((key) => [key, given[key]])));
}

export function DiePage(): VNode {
  const library = useMaterials();
  return library.value ? (
    <Workbench library={library.value} reload={library.reload} />
  ) : (
    <Loading error={library.error} />
  );
}

function Workbench({ library, reload }: { library: Listing<Material>; reload: () => void }): VNode {
  const materials = library.items;
  const { typed, change } = useTypedDie();
  const tab = TABS[`/${routeParts().join("/")}` as keyof typeof TABS] ?? msg`Model`;
  const { value, refusal } = useMemo(
    () => attempt(() => viewOf(tab, typed, materials)),
    [tab, queryOf(typed), materials],
  );
  const { analysis, view } = value ?? {};
  const form = { typed, change, refusal };

  return (
    <div class="split">
      <div class="stack die-inputs">
        <div class="page-head">
          <h1>{msg`Die`}</h1>
          <div class="row">
            <Button onClick={() => change(benchDie())}>{msg`From Bench`}</Button>
            <Button
              edits
              disabled={!analysis}
              onClick={() => analysis && sendToBench(analysis)}
            >{msg`Send to Bench`}</Button>
          </div>
        </div>
        <DieForm {...form} materials={materials} />
      </div>
      <div class="stack">
        <Tabs
          label={msg`Views of the die`}
          tabs={Object.entries(TABS).map(([path, title]) => ({
            title,
            href: path + queryOf(typed),
            current: title === tab,
          }))}
        />
        <DamagedFiles damaged={library.damaged} />
        {tab === "Search" && (
          <Card class="search-limits">
            <InputsForm {...form} inputs={searchLimitsSchema} />
          </Card>
        )}
        {tab === "Materials" ? (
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
