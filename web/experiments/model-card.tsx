import type { VNode } from "preact";
import { operationFor } from "../../analysis/cut/operations/operations.ts";
import type { Fit } from "../../analysis/experiment/fit/fit-result.ts";
import { equationFit, finalModel } from "../../analysis/experiment/fit/prediction.ts";
import { factorialTerms, orderOf, type Powers, termName } from "../../analysis/experiment/model/terms.ts";
import { MEASURED } from "../../analysis/quantities/quantity.ts";
import { superscript } from "../../analysis/quantities/wording.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { FitView } from "../../server/experiments/results.ts";
import { Button } from "../components/button.tsx";
import { FoldedCard } from "../components/card.tsx";
import { Checkbox, SelectField } from "../components/fields.tsx";
import { Symbols } from "../components/symbols.tsx";
import { editExperiment } from "./edit-experiment.ts";
import { ModelChoices } from "./model-choices.tsx";
import { channelOptions } from "./plan/response-options.ts";
import { useChoices } from "./use-choices.ts";

/** With more terms than this, the interactions of three and more factors are folded away. */
const MOST_SHOWN = 20;

interface Candidate {
  term: string;
  label: string;
  order: number;
}

function candidatesOf({ factors, curvature, full, layout }: Fit): Candidate[] {
  const squares = factors.flatMap(({ curved }, index) =>
    curved ? [factors.map((_, other) => (other === index ? 2 : 0))] : [],
  );
  const fitted = full.terms.filter(({ kind }) => kind === "effect").map(({ powers }) => powers);
  const all =
    layout === "power" ? factorialTerms(factors.length, 1) : [...factorialTerms(factors.length), ...squares, ...fitted];
  const named = (powers: Powers, key: "name" | "symbol"): string =>
    termName(
      powers,
      factors.map((factor) => factor[key]),
    );
  const effects = [...new Map(all.map((powers) => [String(powers), powers])).values()].map((powers) => ({
    term: named(powers, "name"),
    label: named(powers, "symbol")
      .replaceAll("*", " · ")
      .replace(/\^(\d+)/g, (_, power) => superscript(Number(power))),
    order: orderOf(powers),
  }));
  return curvature ? [...effects, { term: "curvature", label: "curvature", order: 0 }] : effects;
}

/** `terms` is null while the tests choose them. */
function TermBoxes(props: { fit: Fit; terms: string[] | null; onChange: (terms: string[]) => Promise<void> }): VNode {
  const { fit, onChange } = props;
  const candidates = candidatesOf(fit);
  const names = fit.factors.map(({ name }) => name);
  const chosen =
    props.terms ??
    finalModel(equationFit(fit)).terms.map(({ kind, term, powers }) =>
      kind === "effect" ? termName(powers, names) : term,
    );
  function toggle(term: string, wanted: boolean): Promise<void> {
    const terms = candidates
      .map((each) => each.term)
      .filter((each) => (each === term ? wanted : chosen.includes(each)));
    return onChange(terms.length > 0 ? terms : ["intercept"]);
  }
  const boxes = (shown: Candidate[]): VNode => (
    <fieldset class="terms" aria-label="Terms">
      {shown.map(({ term, label }) => (
        <Checkbox key={term} label={label} value={chosen.includes(term)} onChange={(wanted) => toggle(term, wanted)} />
      ))}
    </fieldset>
  );
  const folded = candidates.length > MOST_SHOWN ? candidates.filter(({ order }) => order > 2) : [];
  return (
    <>
      {boxes(candidates.filter((each) => !folded.includes(each)))}
      {folded.length > 0 && (
        <details>
          <summary>Higher terms: {folded.filter(({ term }) => chosen.includes(term)).length} chosen</summary>
          {boxes(folded)}
        </details>
      )}
    </>
  );
}

export function ModelCard({
  sheet,
  ...view
}: { sheet: Sheet } & Pick<FitView, "fit" | "otherFits" | "otherResponses">): VNode {
  const { fit, otherFits } = view;
  const [model, change] = useChoices(sheet, "model");
  const isOfCuts = sheet.rows.every((row) => [row, ...row.earlier].every(({ entry }) => entry?.kind !== "typed"));
  const byTests = {
    terms: null,
    otherTerms: Object.fromEntries(Object.keys(model.otherTerms).map((name) => [name, null])),
  };
  const isByHand = [model.terms, ...Object.values(model.otherTerms)].some(Boolean);

  return (
    <FoldedCard title={isByHand ? "Change the model (terms chosen by hand)" : "Change the model"} open={!fit}>
      <div class="row">
        {isOfCuts && (
          <SelectField
            label="Response"
            hideLabel
            value={sheet.response.measure}
            options={[
              ...operationFor(sheet.conditions).measures.map((value) => ({
                value,
                label: MEASURED[value].label,
              })),
              ...channelOptions(sheet.rows),
            ]}
            onChange={(measure) => editExperiment(sheet, "PATCH", "", { measure })}
          />
        )}
        <Checkbox
          label="Fit the logarithm"
          value={model.log || model.power || model.reference !== null}
          disabled={model.power || model.reference !== null}
          onChange={(log) => change({ log })}
        />
        <Checkbox label="Power law" value={model.power} onChange={(power) => change({ power, ...byTests })} />
        <Button disabled={!isByHand} onClick={() => change(byTests)}>
          Let the tests choose
        </Button>
      </div>
      {fit && <TermBoxes fit={fit} terms={model.terms} onChange={(terms) => change({ terms })} />}
      {otherFits.map((other) => {
        const { name, label } = other.response;
        return (
          <details key={name}>
            <summary>
              <Symbols text={`Terms of ${label}`} />
            </summary>
            <TermBoxes
              fit={other}
              terms={model.otherTerms[name] ?? null}
              onChange={(terms) => change({ otherTerms: { [name]: terms } })}
            />
          </details>
        );
      })}
      <ModelChoices sheet={sheet} {...view} model={model} onChange={change} />
    </FoldedCard>
  );
}
