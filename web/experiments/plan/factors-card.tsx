import type { VNode } from "preact";
import { levelsInRows } from "../../../analysis/experiment/plan/at-the-bench.ts";
import { parseLevels } from "../../../analysis/experiment/plan/plan-factor.ts";
import { msg } from "../../../analysis/wording/message.ts";
import type { Sheet } from "../../../server/experiments/read-sheet.ts";
import { say } from "../../client/language.ts";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { TextField, useTyped } from "../../components/fields.tsx";
import { editExperiment, levelShown, levelTyped } from "../edit-experiment.ts";
import { StoredLink } from "../factor-link.tsx";
import { addRows } from "./add-rows-card.tsx";
import { BENCH_NAMES } from "./factor-fields.tsx";

/** A table of measured settings may have as many levels as rows. Those are mended in the run sheet. */
const MOST_LEVELS_SHOWN = 12;

export function FactorsCard({ sheet }: { sheet: Sheet }): VNode {
  const [name, levels] = [useTyped(), useTyped()];
  async function add(): Promise<void> {
    await addRows(sheet, "/factors", { name: name.value, levels: parseLevels(levels.value) });
    for (const field of [name, levels]) field.onChange("");
  }
  return (
    <Card title={msg`Factors`}>
      {sheet.factors.map((_, index) => (
        <StoredFactor key={index} sheet={sheet} number={index + 1} />
      ))}
      <div class="row bottom grows">
        <TextField label={msg`Another factor`} suggestions={BENCH_NAMES} {...name} />
        <TextField label={msg`Its levels, the present one first`} placeholder={msg`dry, oil`} {...levels} />
        <Button disabled={!name.value.trim() || !levels.value.trim()} onClick={add}>{msg`Add the factor`}</Button>
      </div>
    </Card>
  );
}

function StoredFactor({ sheet, number }: { sheet: Sheet; number: number }): VNode {
  const factor = sheet.factors[number - 1];
  const change = (part: object): Promise<unknown> =>
    editExperiment(sheet, "PATCH", "/factors", { factor: factor.name, ...part });
  const addLevel = (text: string): unknown =>
    text.trim() && addRows(sheet, "/rows", { kind: "level", factor: factor.name, level: levelTyped(text) });
  const levels = levelsInRows(sheet, factor.name);
  levels.sort((one, other) => Number(one) - Number(other) || String(one).localeCompare(String(other)));
  return (
    <fieldset class="stored-factor" aria-label={say(msg`Factor ${number}`)}>
      <div class="row bottom grows">
        <TextField label={msg`Factor ${number}`} value={factor.name} onChange={(name) => change({ name })} />
        {sheet.takesCuts && <StoredLink sheet={sheet} factor={factor} />}
      </div>
      {levels.length > MOST_LEVELS_SHOWN ? (
        <p class="soft">{msg`Its levels are many. Change them row by row in the run sheet.`}</p>
      ) : (
        <div class="row level-list">
          {levels.map((from, index) => (
            <TextField
              key={from}
              label={msg`Level ${index + 1}`}
              value={levelShown(from)}
              onChange={(text) => change({ level: { from, to: levelTyped(text) } })}
            />
          ))}
          <TextField key={`new ${levels.length}`} label={msg`Add a level`} value="" onChange={addLevel} />
        </div>
      )}
    </fieldset>
  );
}
