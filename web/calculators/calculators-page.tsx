import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { CALCULATOR_GROUPS, CALCULATORS } from "../../analysis/calculators/registry.ts";
import { factOf, resultTable, stepsTable } from "../../analysis/calculators/working/sections.ts";
import { type Calculation, type Calculator, runCalculator } from "../../analysis/calculators/working/working.ts";
import { asBlocks, textOf } from "../../analysis/display/blocks.ts";
import { attempt } from "../../analysis/quantities/input-error.ts";
import { asTyped, readTypedInputs, type TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { navigate, route, routeParts } from "../client/router.ts";
import { Banner } from "../components/banner.tsx";
import { Blocks } from "../components/blocks.tsx";
import { Button } from "../components/button.tsx";
import { Card, FoldedCard, Stat } from "../components/card.tsx";
import { InputsForm, LastResult } from "../components/inputs-form.tsx";
import { PageHead, Tabs } from "../components/page-head.tsx";
import { ReportButtons } from "../components/report-buttons.tsx";
import { RunComparison } from "./run-comparison.tsx";

import "./calculators.css";
import { msg } from "../../analysis/wording/message.ts";
import { say } from "../client/language.ts";

const tabOf = ({ title, name }: Calculator) => ({ title, path: `/calculators/${name}` });

export default function CalculatorsPage(): VNode {
  const name = routeParts()[1] ?? CALCULATORS[0].name;
  const calculator = CALCULATORS.find((each) => each.name === name);
  return (
    <>
      <div class="calculator-list">
        {CALCULATOR_GROUPS.map(({ title, calculators }) => (
          <div key={say(title)}>
            <span class="soft">{title}</span>
            <Tabs label={title} tabs={calculators.map(tabOf)} current={`/calculators/${name}`} />
          </div>
        ))}
      </div>
      {calculator ? (
        <CalculatorView key={name} calculator={calculator} />
      ) : (
        <Banner>{msg`There is no such calculator. Choose one above.`}</Banner>
      )}
    </>
  );
}

/** The address holds every input as it was typed. One that holds none shows the example. */
function CalculatorView({ calculator }: { calculator: Calculator }): VNode {
  const path = `/calculators/${calculator.name}`;
  const query = Object.fromEntries(route.value.searchParams);
  const given = Object.entries(query).filter(([key]) => Object.hasOwn(calculator.inputs.shape, key));
  const typed = given.length > 0 ? Object.fromEntries(given) : asTyped(calculator.example);
  const calculate = (): Calculation => runCalculator(calculator, readTypedInputs(calculator, typed));
  const { value: outcome, refusal } = useMemo(() => attempt(calculate), [JSON.stringify(typed)]);

  function change(changed: TypedInputs): void {
    const next = Object.entries({ ...query, ...typed, ...changed });
    const kept = next.filter(([key, text]) => text !== "" || key in calculator.example);
    navigate(`${path}?${new URLSearchParams(kept)}`, { replace: true });
  }

  return (
    <>
      <PageHead title={calculator.title} class="calculator-head">
        <p class="soft">{calculator.summary}</p>
      </PageHead>
      <div class="split">
        <Card
          title={msg`Inputs`}
          actions={<Button kind="quiet" onClick={() => navigate(path)}>{msg`Reset to the example`}</Button>}
        >
          <InputsForm inputs={calculator.inputs} typed={typed} refusal={refusal} change={change} />
          <small>{msg`After ${calculator.source}.`}</small>
        </Card>
        <div class="stack">
          <LastResult refusal={refusal}>{outcome && <OutcomeView path={path} outcome={outcome} />}</LastResult>
        </div>
      </div>
    </>
  );
}

/** `path` is the calculator's route. */
function OutcomeView({ path, outcome }: { path: string; outcome: Calculation }): VNode {
  const { inputs, warnings, steps, charts } = outcome;
  const results = Object.values(outcome.results);
  const main = results.filter((each) => each.main).map(factOf);
  const others = results.filter((each) => !each.main).map(factOf);
  return (
    <>
      <Card title={msg`Results`} actions={<ReportButtons path={path} body={inputs} />}>
        <div class="stats" role="status">
          {main.map(({ label, cell, unit }, index) => (
            <Stat key={index} label={label} value={textOf(cell)} unit={unit} />
          ))}
        </div>
        <Blocks blocks={asBlocks(warnings, charts, others)} />
      </Card>
      {outcome.predictions.length > 0 && <RunComparison predictions={outcome.predictions} />}
      {Object.entries(outcome.tables).map(([key, table], index) => (
        <Card
          key={key}
          title={table.caption}
          actions={index === 0 && <ReportButtons path={path} body={inputs} label={msg`Export`} formats={["csv"]} />}
        >
          <Blocks blocks={resultTable({ ...table, caption: "" })} />
        </Card>
      ))}
      {steps.length > 0 && (
        <FoldedCard title={msg`Steps @@ of a calculation`}>
          <div class="calculator-steps">
            <Blocks blocks={stepsTable(steps)} />
          </div>
        </FoldedCard>
      )}
    </>
  );
}
