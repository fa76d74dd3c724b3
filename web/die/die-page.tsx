import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { analyseDie, asConditions, type DieAnalysis } from "../../analysis/die/analyse-die.ts";
import {
  dieInputsSchema,
  INPUT_OF_CONDITION,
  searchInputsSchema,
  searchLimitsSchema,
} from "../../analysis/die/die-inputs.ts";
import type { Material } from "../../analysis/die/materials.ts";
import { fluidFactorOf } from "../../analysis/die/predict-kc.ts";
import { type Search, searchDies } from "../../analysis/die/search.ts";
import { asBlocks } from "../../analysis/display/blocks.ts";
import { curveChart, grooveChart, landChart, phaseChart } from "../../analysis/display/die/charts.ts";
import { drawGroove } from "../../analysis/display/die/draw-groove.ts";
import { dieSections, imbalanceText, searchSections } from "../../analysis/display/die/sections.ts";
import { attempt, InputError } from "../../analysis/quantities/input-error.ts";
import type { ConditionId } from "../../analysis/quantities/quantity.ts";
import { asTyped, checkedTyped, type TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { fixed } from "../../analysis/quantities/wording.ts";
import { joined, msg } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { api, useMaterials } from "../client/api.ts";
import { benchState, commandBench } from "../client/live.ts";
import { routeParts } from "../client/router.ts";
import { DamagedFiles, Loading } from "../components/banner.tsx";
import { Blocks, Sections } from "../components/blocks.tsx";
import { Button } from "../components/button.tsx";
import { Card, Stat } from "../components/card.tsx";
import { ChartView } from "../components/chart-view.tsx";
import { type FormProps, InputsForm, LastResult } from "../components/inputs-form.tsx";
import { PageHead, Tabs } from "../components/page-head.tsx";
import { showToast } from "../components/toasts.tsx";
import { DieForm } from "./die-form.tsx";
import { MaterialsView } from "./materials-view.tsx";
import { changeDie, queryOf, typedDie } from "./typed-die.ts";
import "./die.css";

const TABS = [
  { path: "/die", title: msg`Model` },
  { path: "/die/search", title: msg`Search` },
  { path: "/die/materials", title: msg`Materials` },
];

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

export default function DiePage(): VNode {
  const { value, error, reload } = useMaterials();
  return value ? <Workbench library={value} reload={reload} /> : <Loading error={error} />;
}

function Workbench({ library, reload }: { library: Listing<Material>; reload: () => void }): VNode {
  const materials = library.items;
  const typed = typedDie();
  const tab = TABS.find(({ path }) => path === `/${routeParts().join("/")}`)?.path ?? "/die";
  const { value, refusal } = useMemo(
    () => attempt(() => viewOf(tab, typed, materials)),
    [tab, queryOf(typed), materials],
  );
  const { analysis, view } = value ?? {};
  const form = { typed, change: changeDie, refusal };
  const send = (): unknown => analysis && sendToBench(analysis);

  return (
    <div class="split">
      <div class="stack die-inputs">
        <PageHead title={msg`Die`}>
          <Button onClick={() => benchDie().then(changeDie)}>{msg`From Bench`}</Button>
          <Button edits disabled={!analysis} onClick={send}>{msg`Send to Bench`}</Button>
        </PageHead>
        <DieForm {...form} materials={materials} />
      </div>
      <div class="stack">
        <Tabs label={msg`Views of the die`} tabs={TABS} current={tab} query={queryOf(typed)} />
        <DamagedFiles damaged={library.damaged} />
        {tab === "/die/search" && (
          <Card class="search-limits">
            <InputsForm {...form} inputs={searchLimitsSchema} />
          </Card>
        )}
        {tab === "/die/materials" ? (
          <MaterialsView materials={materials} reload={reload} />
        ) : (
          <LastResult key={tab} refusal={refusal}>
            {view}
          </LastResult>
        )}
      </div>
    </div>
  );
}

function ModelView({ analysis }: { analysis: DieAnalysis }): VNode {
  const { figures, sweep, teeth, warnings } = analysis;
  return (
    <>
      <Card>
        <div class="stats">
          <Stat label={msg`M_cut`} value={fixed(figures.cuttingTorqueNm, 2)} unit="N·m" />
          <Stat label={msg`M_total`} value={fixed(figures.totalTorqueNm, 2)} unit="N·m" />
          <Stat label="k_c" value={fixed(figures.kc, 0)} unit="N/mm²" />
          <Stat label={msg`Groove area f`} value={fixed(figures.areaMm2, 4)} unit="mm²" />
          <Stat label={msg`Teeth`} value={String(teeth.length)} />
          <Stat label={msg`Imbalance`} value={imbalanceText(figures.imbalance)} unit="%" />
          <Stat label={msg`Worst phase`} value={imbalanceText(sweep.worst.imbalance)} unit="%" />
        </div>
      </Card>
      <div class="die-pictures">
        <Card class="groove">
          <ChartView chart={grooveChart(analysis)} draw={(canvas) => drawGroove(analysis.die, teeth, canvas)} />
        </Card>
        {[landChart, curveChart, phaseChart].map((chartOf, index) => (
          <Card key={index}>
            <ChartView chart={chartOf(analysis)} />
          </Card>
        ))}
        {warnings.length > 0 && (
          <div class="stack die-warnings">
            <Blocks blocks={asBlocks(warnings)} />
          </div>
        )}
      </div>
      <Sections sections={dieSections(analysis)} />
    </>
  );
}

function SearchView({ search, typed }: Pick<FormProps, "typed"> & { search: Search }): VNode {
  // A given k_c belongs to one die, so each link takes the value that was carried to its own.
  const sections = searchSections(search, ({ lands, chamferDeg, rakeDeg, kc }) => {
    const die = { lands, chamferDeg, rakeDeg, ...(typed.kc && { kc: kc.toFixed(1) }) };
    return `/die${queryOf({ ...typed, ...asTyped(die) })}`;
  });
  return (
    <>
      <Blocks blocks={asBlocks(search.warnings)} />
      <Sections sections={sections} />
    </>
  );
}
