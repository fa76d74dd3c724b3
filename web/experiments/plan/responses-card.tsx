import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { isChannelMeasure } from "../../../analysis/cut/model/channel-measure.ts";
import { axisLabel } from "../../../analysis/display/experiment/sections/cells.ts";
import { variableOf } from "../../../analysis/experiment/model/variables.ts";
import { MEASURED } from "../../../analysis/quantities/quantity.ts";
import type { Response } from "../../../server/experiments/experiment-schema.ts";
import type { Sheet } from "../../../server/experiments/read-sheet.ts";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { SelectField, TextField } from "../../components/fields.tsx";
import { Symbols } from "../../components/symbols.tsx";
import { editExperiment } from "../edit-experiment.ts";
import { responseOptions } from "./response-options.ts";

const sourceOf = ({ measure, inspection }: Response): string =>
  measure ? "from each cut" : inspection ? "from each thread's inspection, or typed" : "typed in the run sheet";

export function ResponsesCard({ sheet }: { sheet: Sheet }): VNode {
  const [chosen, setChosen] = useState("");
  const [typed, setTyped] = useState("");
  const all = [sheet.response, ...sheet.otherResponses];
  const present: (string | undefined)[] = all.map(({ measure, inspection }) =>
    measure && !isChannelMeasure(measure) ? MEASURED[measure].heading : (measure ?? inspection),
  );
  async function add(): Promise<void> {
    await editExperiment(sheet, "POST", "/responses", { name: chosen || typed });
    setChosen("");
    setTyped("");
  }
  return (
    <Card title="Responses">
      {all.map((response, index) => (
        <div key={response.name} class="row">
          <strong>
            <Symbols text={axisLabel(variableOf(response))} />
          </strong>
          <span class="soft">{sourceOf(response)}</span>
          {index > 0 && (
            <Button
              kind="quiet"
              label={`Remove ${response.name}`}
              onClick={() => editExperiment(sheet, "DELETE", "/responses", { name: response.name })}
            >
              ✕
            </Button>
          )}
        </div>
      ))}
      <div class="row bottom grows">
        <SelectField
          label="Another response"
          options={responseOptions(sheet.conditions, sheet.rows).filter(({ value }) => !present.includes(value))}
          value={chosen}
          onChange={setChosen}
        />
        {chosen === "" && (
          <TextField label="What is measured" placeholder="Ra, µm" live value={typed} onChange={setTyped} />
        )}
        <Button disabled={!chosen && !typed.trim()} onClick={add}>
          Add the response
        </Button>
      </div>
    </Card>
  );
}
