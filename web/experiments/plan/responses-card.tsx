import type { VNode } from "preact";
import { useState } from "preact/hooks";
import {
  type ChannelMeasure,
  channelMeasures,
  isChannelMeasure,
  measureWords,
} from "../../../analysis/cut/model/channel-measure.ts";
import { operationFor } from "../../../analysis/cut/operations/operations.ts";
import { axisLabel } from "../../../analysis/display/experiment/sections/cells.ts";
import { variableOf } from "../../../analysis/experiment/model/variables.ts";
import { type Conditions, MEASURED } from "../../../analysis/quantities/quantity.ts";
import { valueHeading } from "../../../analysis/signal/channel.ts";
import { INSPECTED, INSPECTED_KEYS } from "../../../analysis/tool/inspection.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import type { Response } from "../../../server/experiments/experiment-schema.ts";
import type { Sheet } from "../../../server/experiments/read-sheet.ts";
import type { SheetRow } from "../../../server/experiments/sheet-rows.ts";
import { benchState } from "../../client/live.ts";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { type FieldProps, SelectField, type SelectOption, TextField, useTyped } from "../../components/fields.tsx";
import { Symbols } from "../../components/symbols.tsx";
import { editExperiment } from "../edit-experiment.ts";

function sourceOf({ measure, inspection }: Response): Words {
  if (measure) return msg`from each cut`;
  return inspection ? msg`from each thread's inspection, or typed` : msg`typed in the run sheet`;
}

export function ResponsesCard({ sheet }: { sheet: Sheet }): VNode {
  const name = useTyped();
  const all = [sheet.response, ...sheet.otherResponses];
  const present: (string | undefined)[] = all.map(({ measure, inspection }) =>
    measure && !isChannelMeasure(measure) ? MEASURED[measure].heading : (measure ?? inspection),
  );
  const options = responseOptions(sheet.conditions, sheet.rows).filter(({ value }) => !present.includes(value));
  const edit = (method: "POST" | "DELETE", body: object): Promise<Sheet> =>
    editExperiment(sheet, method, "/responses", body);
  const remove = (response: Response): Promise<Sheet> => edit("DELETE", { name: response.name });
  const add = (): Promise<unknown> => edit("POST", { name: name.value }).then(() => name.onChange(""));
  return (
    <Card title={msg`Responses`}>
      {all.map((response, index) => (
        <div key={response.name} class="row">
          <strong>
            <Symbols text={axisLabel(variableOf(response))} />
          </strong>
          <span class="soft">{sourceOf(response)}</span>
          {index > 0 && (
            <Button kind="quiet" label={msg`Remove ${response.name}`} onClick={() => remove(response)}>
              ✕
            </Button>
          )}
        </div>
      ))}
      <div class="row bottom grows">
        <ResponseFields key={all.length} label={msg`Another response`} options={options} {...name} />
        <Button disabled={!name.value.trim()} onClick={add}>{msg`Add the response`}</Button>
      </div>
    </Card>
  );
}

type ResponseFieldsProps = FieldProps<string> & { options: SelectOption<string>[] };

/** One of the options, or else a name that is typed. */
export function ResponseFields({ label, options, error, value, onChange }: ResponseFieldsProps): VNode {
  // The field stays while what is typed passes through an option's name.
  const [typed, setTyped] = useState("");
  const isOwn = value === typed || !options.some((option) => option.value === value);
  const type = (name: string): void => {
    setTyped(name);
    onChange(name);
  };
  return (
    <>
      <SelectField label={label} options={options} value={isOwn ? "" : value} onChange={onChange} />
      {isOwn && (
        <TextField label={msg`What is measured`} placeholder={msg`Ra, µm`} live {...{ value, error }} onChange={type} />
      )}
    </>
  );
}

/** The figures that this operation's cuts give, then a thread's inspection. An empty value is one that is typed. */
export function responseOptions(conditions: Conditions, rows: SheetRow[] = []): SelectOption<string>[] {
  const { measures, makesThread } = operationFor(conditions);
  const inspected = INSPECTED_KEYS.map((value) => ({ value, label: msg`${INSPECTED[value].label}, inspected` }));
  return [
    ...measures.map((key) => ({ value: MEASURED[key].heading, label: MEASURED[key].label })),
    ...channelOptions(rows),
    ...(makesThread ? inspected : []),
    { value: "", label: msg`Something else, typed` },
  ];
}

/** The figures of each channel of the rows' cuts; where there are none yet, of the Bench's channels. */
export function channelOptions(rows: SheetRow[]): SelectOption<ChannelMeasure>[] {
  const ofBench = (benchState.peek()?.channels ?? []).map(valueHeading);
  const ofRows = rows.flatMap(({ channels }) => channelMeasures(channels));
  const measures = rows.some(({ channels }) => channels.length > 0) ? ofRows : channelMeasures(ofBench);
  return [...new Set(measures)].map((value) => ({ value, label: measureWords(value).label }));
}
