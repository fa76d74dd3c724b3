import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { CALCULATOR_GROUPS, CALCULATORS } from "../../analysis/calculators/registry.ts";
import { type Calculator, type Outcome, runCalculator } from "../../analysis/calculators/working/working.ts";
import { attempt } from "../../analysis/quantities/input-error.ts";
import { readTypedInputs, type TypedInputs, typedExample } from "../../analysis/quantities/typed-inputs.ts";
import { navigate, route, routeParts } from "../client/router.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { InputsForm, LastResult } from "../components/inputs-form.tsx";
import { Tabs } from "../components/page-head.tsx";
import { OutcomeView } from "./outcome-view.tsx";
import { RunComparison } from "./run-comparison.tsx";
import "./calculators.css";

export function CalculatorsPage(): VNode {
  const name = routeParts()[1] ?? CALCULATORS[0].name;
  const calculator = CALCULATORS.find((each) => each.name === name);
  return (
    <>
      <div class="calculator-list">
        {CALCULATOR_GROUPS.map(({ title, calculators }) => (
          <div key={title}>
            <span class="soft">{title}</span>
            <Tabs
              label={title}
              tabs={calculators.map((each) => ({
                title: each.title,
                href: `/calculators/${each.name}`,
                current: each === calculator,
              }))}
            />
          </div>
        ))}
      </div>
      {calculator ? (
        <CalculatorView key={name} calculator={calculator} />
      ) : (
        <Banner>There is no such calculator. Choose one above.</Banner>
      )}
    </>
  );
}

/** The address holds every input as it was typed. One that holds none shows the example. */
function CalculatorView({ calculator }: { calculator: Calculator }): VNode {
  const path = `/calculators/${calculator.name}`;
  const query = Object.fromEntries(route.value.searchParams);
  const given = Object.entries(query).filter(([key]) => Object.hasOwn(calculator.inputs.shape, key));
  const typed = given.length > 0 ? Object.fromEntries(given) : typedExample(calculator);
  const calculate = (): Outcome => runCalculator(calculator, readTypedInputs(calculator, typed));
  const { value: outcome, refusal } = useMemo(() => attempt(calculate), [JSON.stringify(typed)]);

  function change(changed: TypedInputs): void {
    const next = Object.entries({ ...query, ...typed, ...changed });
    const kept = next.filter(([key, text]) => text !== "" || key in calculator.example);
    navigate(`${path}?${new URLSearchParams(kept)}`, { replace: true });
  }

  return (
    <>
      <div class="page-head calculator-head">
        <h1>{calculator.title}</h1>
        <p class="soft">{calculator.summary}</p>
      </div>
      <div class="split">
        <Card
          title="Inputs"
          actions={
            <Button kind="quiet" onClick={() => navigate(path)}>
              Reset to the example
            </Button>
          }
        >
          <InputsForm inputs={calculator.inputs} typed={typed} refusal={refusal} change={change} />
          <small class="soft">After {calculator.source}.</small>
        </Card>
        <div class="stack">
          <LastResult refusal={refusal}>
            {outcome && (
              <OutcomeView path={path} outcome={outcome}>
                <RunComparison predictions={outcome.predictions ?? []} query={query} onChange={change} />
              </OutcomeView>
            )}
          </LastResult>
        </div>
      </div>
    </>
  );
}
