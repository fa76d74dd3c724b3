import type { VNode } from "preact";
import { mean } from "simple-statistics";
import { operationFor } from "../../analysis/cut/operations/operations.ts";
import { equationFit, type Fit, finalModel } from "../../analysis/experiment/fit/fit-result.ts";
import { isCategory } from "../../analysis/experiment/model/factor.ts";
import { factorialTerms, orderOf, termName } from "../../analysis/experiment/model/terms.ts";
import { variableOf } from "../../analysis/experiment/model/variables.ts";
import { levelsInRows } from "../../analysis/experiment/plan/at-the-bench.ts";
import type { Goal } from "../../analysis/experiment/table/fit-options.ts";
import { groupedBy } from "../../analysis/quantities/grouped.ts";
import { readHeading } from "../../analysis/quantities/headings.ts";
import { MEASURED } from "../../analysis/quantities/quantity.ts";
import { ticked } from "../../analysis/quantities/ticks.ts";
import { superscript } from "../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { FitView } from "../../server/experiments/results.ts";
import { say } from "../client/language.ts";
import { Button } from "../components/button.tsx";
import { FoldedCard } from "../components/card.tsx";
import { Checkbox, NumberField, optionsOf, SelectField } from "../components/fields.tsx";
import { Symbols } from "../components/symbols.tsx";
import { changeExperiment, useChoices } from "./edit-experiment.ts";
import { channelOptions } from "./plan/responses-card.tsx";

/** With more terms than this, the interactions of three and more factors are folded away. */
const MOST_SHOWN = 20;

interface TermChoice {
  term: string;
  label: Words;
  order: number;
}

function termChoices({ factors, curvature, full, layout }: Fit): TermChoice[] {
  const squares = factors.flatMap(({ curved }, index) =>
    curved ? [factors.map((_, other) => (other === index ? 2 : 0))] : [],
  );
  const fitted = full.terms.filter(({ kind }) => kind === "effect").map(({ powers }) => powers);
  const all =
    layout === "power" ? factorialTerms(factors.length, 1) : [...factorialTerms(factors.length), ...squares, ...fitted];
  const [names, symbols] = [factors.map(({ name }) => name), factors.map(({ symbol }) => say(symbol))];
  const effects = groupedBy(all, String).map(([powers]) => ({
    term: termName(powers, names),
    label: termName(powers, symbols)
      .replaceAll("*", " · ")
      .replace(/\^(\d+)/g, (_, power) => superscript(Number(power))),
    order: orderOf(powers),
  }));
  return curvature ? [...effects, { term: "curvature", label: msg`curvature`, order: 0 }] : effects;
}

/** `terms` is null while the tests choose them. */
function TermBoxes(props: { fit: Fit; terms: string[] | null; onChange: (terms: string[]) => Promise<void> }): VNode {
  const { fit, onChange } = props;
  const candidates = termChoices(fit);
  const names = fit.factors.map(({ name }) => name);
  const { terms: tested } = finalModel(equationFit(fit));
  const chosen =
    props.terms ?? tested.map(({ kind, term, powers }) => (kind === "effect" ? termName(powers, names) : term));
  function toggle(term: string, wanted: boolean): Promise<void> {
    const wished = ticked(chosen, { [term]: wanted });
    const terms = candidates.map((each) => each.term).filter((each) => wished.includes(each));
    return onChange(terms.length > 0 ? terms : ["intercept"]);
  }
  const boxes = (shown: TermChoice[]): VNode => (
    <fieldset class="row terms" aria-label={say(msg`Terms`)}>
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
          <summary>{msg`Higher terms: ${folded.filter(({ term }) => chosen.includes(term)).length} chosen`}</summary>
          {boxes(folded)}
        </details>
      )}
    </>
  );
}

/** The form of the equation, its terms, numbers that are names, further responses, and which way each is better. */
export function ModelCard({ sheet, view: { fit, otherFits, otherResponses } }: { sheet: Sheet; view: FitView }): VNode {
  const [model, change] = useChoices(sheet, "model");
  const isOfCuts = sheet.rows.every((row) => [row, ...row.earlier].every(({ entry }) => entry?.kind !== "typed"));
  const otherTerms = Object.fromEntries(Object.keys(model.otherTerms).map((name) => [name, null]));
  const byTests = { terms: null, otherTerms };
  const figures = operationFor(sheet.conditions).measures.map((value) => ({ value, label: MEASURED[value].label }));
  const numeric = sheet.factors.filter(({ name }) => levelsInRows(sheet, name).every(Number.isFinite));
  const isNamedSo = (name: string): boolean =>
    !model.categories.includes(name) && (fit?.factors.some((each) => each.name === name && isCategory(each)) ?? false);
  const isByHand = [model.terms, ...Object.values(model.otherTerms)].some(Boolean);

  return (
    <FoldedCard title={isByHand ? msg`Change the model (terms chosen by hand)` : msg`Change the model`} open={!fit}>
      <div class="row">
        {isOfCuts && (
          <SelectField
            label={msg`Response`}
            hideLabel
            value={sheet.response.measure}
            options={[...figures, ...channelOptions(sheet.rows)]}
            onChange={(measure) => measure && changeExperiment(sheet, { measure })}
          />
        )}
        <Checkbox
          label={msg`Fit the logarithm`}
          value={model.log || model.power || model.reference !== null}
          disabled={model.power || model.reference !== null}
          onChange={(log) => change({ log })}
        />
        <Checkbox label={msg`Power law`} value={model.power} onChange={(power) => change({ power, ...byTests })} />
        <Button disabled={!isByHand} onClick={() => change(byTests)}>{msg`Let the tests choose`}</Button>
      </div>
      {fit && <TermBoxes fit={fit} terms={model.terms} onChange={(terms) => change({ terms })} />}
      {otherFits.map((other) => (
        <details key={other.response.name}>
          <summary>
            <Symbols text={msg`Terms of ${other.response.label}`} />
          </summary>
          <TermBoxes
            fit={other}
            terms={model.otherTerms[other.response.name] ?? null}
            onChange={(terms) => change({ otherTerms: { [other.response.name]: terms } })}
          />
        </details>
      ))}
      {numeric.length > 0 && (
        <fieldset class="row terms">
          <legend class="soft">{msg`Categories, whose numbers are only names`}</legend>
          {numeric.map((factor) => (
            <Checkbox
              key={factor.name}
              label={msg`${variableOf(factor).label} is a category`}
              value={model.categories.includes(factor.name) || isNamedSo(factor.name)}
              disabled={isNamedSo(factor.name)}
              onChange={(wanted) => change({ terms: null }, { categories: { [factor.name]: wanted } })}
            />
          ))}
        </fieldset>
      )}
      {otherResponses.length > 0 && (
        <fieldset class="row terms">
          <legend class="soft">{msg`Further responses, for the best compromise`}</legend>
          {otherResponses.map((name) => (
            <Checkbox
              key={name}
              label={msg`Also fit ${variableOf(readHeading(name)).label}`}
              value={model.responses.includes(name)}
              onChange={(wanted) => change({}, { responses: { [name]: wanted } })}
            />
          ))}
        </fieldset>
      )}
      <div class="fields">
        {(fit ? [fit, ...otherFits] : []).map((each) => (
          <GoalFields
            key={each.response.name}
            fit={each}
            goal={model.goals[each.response.name] ?? each.goal}
            onChange={(goal) => change({ goals: { [each.response.name]: goal } })}
          />
        ))}
      </div>
    </FoldedCard>
  );
}

function GoalFields(props: { fit: Fit; goal: Goal | null; onChange: (goal: Goal) => Promise<void> }): VNode {
  const { fit, goal, onChange } = props;
  const { label, unit } = fit.response;
  const middle = mean(fit.rows.map(({ measured }) => measured));
  const target = typeof goal === "number" ? goal : Number(middle.toPrecision(3));
  return (
    <>
      <SelectField
        label={msg`Goal of ${label}`}
        value={goal}
        options={optionsOf<Goal>(["lowest", msg`Lowest`], ["highest", msg`Highest`], [target, msg`A target`])}
        unlisted={msg`Not set`}
        onChange={onChange}
      />
      {typeof goal === "number" && (
        <NumberField
          label={msg`Target of ${label}`}
          unit={unit ?? undefined}
          value={goal}
          onChange={(typed) => typed !== undefined && onChange(typed)}
        />
      )}
    </>
  );
}

/** Nothing, where no factor is a category. */
export function ReferenceChoice({ sheet }: { sheet: Sheet }): VNode | null {
  const [{ reference, runIn, categories }, change] = useChoices(sheet, "model");
  const levels = sheet.factors.flatMap((factor) => {
    const own = levelsInRows(sheet, factor.name);
    const isCategory = categories.includes(factor.name) || own.some((level) => typeof level === "string");
    return isCategory ? own.map((level) => ({ factor, level: String(level) })) : [];
  });
  const options = levels.map(({ factor, level }) =>
    levels.some((other) => other.level === level && other.factor !== factor)
      ? { value: `${factor.name}=${level}`, label: msg`${variableOf(factor).label}: ${level}` }
      : { value: level, label: level },
  );
  if (options.length === 0 && reference === null && runIn === 0) return null;
  return (
    <div class="row bottom">
      <SelectField<string | null>
        label={msg`Compare against`}
        value={reference}
        options={[{ value: null, label: msg`No reference` }, ...options]}
        unlisted={reference ?? ""}
        onChange={(chosen) => change({ reference: chosen })}
      />
      {(reference !== null || runIn > 0) && (
        <NumberField
          label={msg`Run-in cuts a block`}
          value={runIn}
          onChange={(typed = 0) => change({ runIn: typed })}
        />
      )}
    </div>
  );
}
