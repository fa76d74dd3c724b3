import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Fit } from "../../analysis/experiment/fit-result.ts";
import { finalModel } from "../../analysis/experiment/prediction.ts";
import { factorialTerms, orderOf, type Powers, termName } from "../../analysis/experiment/terms.ts";
import { MEASURED, MEASURES } from "../../analysis/quantities/quantity.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { Checkbox, SelectField } from "../components/fields.tsx";
import { editExperiment } from "./edit-experiment.ts";

/** With more terms than this, the interactions of three and more factors are folded away. */
const MOST_SHOWN = 20;

interface Candidate {
  term: string;
  label: string;
  order: number;
}

function candidatesOf({ factors, curvature }: Fit): Candidate[] {
  const squares = factors.flatMap(({ curved }, index) =>
    curved ? [factors.map((_, other) => (other === index ? 2 : 0))] : [],
  );
  const named = (powers: Powers, key: "name" | "symbol"): string =>
    termName(
      powers,
      factors.map((factor) => factor[key]),
    );
  const effects = [...factorialTerms(factors.length), ...squares].map((powers) => ({
    term: named(powers, "name"),
    label: named(powers, "symbol").replaceAll("*", " · ").replace("^2", "²"),
    order: orderOf(powers),
  }));
  return curvature ? [...effects, { term: "curvature", label: "curvature", order: 0 }] : effects;
}

export function ModelCard({ sheet, fit }: { sheet: Sheet; fit: Fit | null }): VNode {
  // Held here too, so that quick clicks build on each other.
  const [model, setModel] = useState(sheet.model);
  useEffect(() => setModel(sheet.model), [JSON.stringify(sheet.model)]);
  async function change(part: Partial<Sheet["model"]>): Promise<void> {
    setModel({ ...model, ...part });
    await editExperiment(sheet, "PATCH", "", { model: { ...model, ...part } }).catch((error: unknown) => {
      setModel(sheet.model);
      throw error;
    });
  }

  const candidates = fit ? candidatesOf(fit) : [];
  const chosen = model.terms ?? (fit ? finalModel(fit).terms.map(({ term }) => term) : []);
  function toggle(term: string, wanted: boolean): Promise<void> {
    const terms = candidates
      .map((each) => each.term)
      .filter((each) => (each === term ? wanted : chosen.includes(each)));
    return change({ terms: terms.length > 0 ? terms : ["intercept"] });
  }
  const boxes = (shown: Candidate[]): VNode => (
    <fieldset class="terms" aria-label="Terms">
      {shown.map(({ term, label }) => (
        <Checkbox key={term} label={label} value={chosen.includes(term)} onChange={(wanted) => toggle(term, wanted)} />
      ))}
    </fieldset>
  );
  const isOfCuts = sheet.rows.every((row) => [row, ...row.earlier].every(({ entry }) => entry?.kind !== "typed"));
  const folded = candidates.length > MOST_SHOWN ? candidates.filter(({ order }) => order > 2) : [];

  return (
    <Card
      title={model.terms ? "Terms, chosen by hand" : "Terms, chosen by the tests"}
      actions={
        <>
          {isOfCuts && (
            <SelectField
              label="Response"
              hideLabel
              value={sheet.response.measure}
              options={MEASURES.map((value) => ({ value, label: MEASURED[value].label }))}
              onChange={(measure) => editExperiment(sheet, "PATCH", "", { measure })}
            />
          )}
          <Checkbox label="Fit the logarithm" value={model.log} onChange={(log) => change({ log })} />
          <Button disabled={!model.terms} onClick={() => change({ terms: null })}>
            Let the tests choose
          </Button>
        </>
      }
    >
      {fit && boxes(candidates.filter((each) => !folded.includes(each)))}
      {folded.length > 0 && (
        <details>
          <summary>Higher interactions: {folded.filter(({ term }) => chosen.includes(term)).length} chosen</summary>
          {boxes(folded)}
        </details>
      )}
    </Card>
  );
}
