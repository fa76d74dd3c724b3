import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { needsCalibration, operationFor } from "../../analysis/cut/operations/operations.ts";
import { THREAD_SIZES } from "../../analysis/die/groove.ts";
import { describeCalibration } from "../../analysis/display/set-up.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { LOAD_UNITS, unitSymbols } from "../../analysis/quantities/units.ts";
import { significant, unitText } from "../../analysis/quantities/wording.ts";
import { likelyLoad, lineOf } from "../../analysis/signal/channel.ts";
import { cutoffHz, filterWithCutoff } from "../../analysis/signal/rc-filter.ts";
import { changedWithThread } from "../../analysis/tool/setup.ts";
import { localTime, msg } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import type { StoredCalibration } from "../../server/calibration/calibrations.ts";
import type { RunChange } from "../../server/runs/edit-run.ts";
import { api, useApi } from "../client/api.ts";
import { Button } from "../components/button.tsx";
import { Card, FoldedCard } from "../components/card.tsx";
import { ConditionsForm } from "../components/conditions-form.tsx";
import { boundTo, NumberField, orNull, positive, SelectField, TextField } from "../components/fields.tsx";
import { ChannelField, GaugeFields, GivesField } from "../components/gauge-fields.tsx";
import type { RunProps } from "./use-run.ts";

/** The choice of a line that is not one of the stored calibrations. No id can be empty. */
const OWN = "";

/** All of a run that can be changed afterwards. */
export function RunSettingsCards({ detail: { run }, edit: editRun, declare }: RunProps): VNode {
  const { filter, channels } = run;
  const [channel, setChannel] = useState(0);
  const edit = (change: RunChange): Promise<void> => editRun({ ...change, channel });
  const bound = boundTo(channels[channel], edit);
  const { calibration, tareRaw, unit } = channels[channel];
  const gives = likelyLoad(channels[channel], channel === 0 ? operationFor(run.conditions).loads[0] : "force");
  const isUncalibrated = needsCalibration(run.conditions, lineOf(channels[0]).unit);
  const stored =
    useApi<{ items: StoredCalibration[] }>("/calibrations").value?.items.filter(({ simulated }) => !simulated) ?? [];
  async function copyConditions(): Promise<void> {
    // What belongs to one blank or one cut stays behind.
    const { blankMm, areaMm2, notes, operator, toolId, ...conditions } = (await api<BenchState>("GET", "/bench"))
      .conditions;
    if (Object.keys(conditions).length === 0) throw new InputError(msg`The Bench page has no conditions yet.`);
    const copied = changedWithThread(run.conditions, conditions);
    await edit({
      conditions: { ...Object.fromEntries(THREAD_SIZES.map((id) => [id, copied[id] ?? null])), ...conditions },
    });
  }
  const line = { gives, scale: calibration?.scale ?? 1, offset: calibration?.offset ?? 0 };
  const type = (part: Partial<typeof line>): Promise<void> => edit({ calibration: { ...line, ...part } });
  function setScale(scale: number | undefined): Promise<void> {
    if (scale === 0) throw new InputError(msg`The scale cannot be zero.`);
    return scale === undefined ? edit({ calibration: null }) : type({ scale });
  }

  const options = [
    { value: null, label: describeCalibration({ ...channels[channel], calibration: null }) },
    { value: OWN, label: msg`Typed below` },
    ...stored.map(({ id, savedAt, calibration: { scale } }) => ({
      value: id,
      label: msg`Weighed ${localTime(savedAt)}, scale ${significant(scale)}`,
    })),
  ];
  // A run copied from another workspace cites a calibration that is not here.
  const unlisted = msg`Weighed, ${calibration?.id ?? ""}`;
  const choose = (id: string | null): Promise<void> =>
    id === OWN ? setScale(lineOf(channels[channel]).scale) : edit({ calibration: id });

  const units = [...new Set([null, unit, ...unitSymbols("torque"), ...unitSymbols("force")])];
  const copy = <Button kind="quiet" onClick={copyConditions}>{msg`Copy the Bench's`}</Button>;

  return (
    <div class="stack">
      <Card title={msg`Conditions`} actions={copy}>
        <TextField label={msg`Name`} value={run.name} onChange={(name) => edit({ name })} />
        <ConditionsForm conditions={run.conditions} onChange={(conditions) => edit({ conditions })} />
      </Card>
      <FoldedCard title={msg`Calibration and filter`} open={isUncalibrated}>
        <ChannelField channels={channels} value={channel} onChange={setChannel} />
        <div class="fields">
          <SelectField
            wide
            label={msg`Calibration`}
            value={calibration?.id ?? (calibration && OWN)}
            options={options}
            unlisted={unlisted}
            onChange={choose}
          />
          {calibration && !calibration.id && <GivesField value={gives} onChange={(to) => type({ gives: to })} />}
          {!calibration && (
            <SelectField
              label={msg`The readings' unit`}
              options={units.map((value) => ({ value, label: unitText(value ?? msg`None`) }))}
              {...bound("unit")}
            />
          )}
          <NumberField
            label={msg`Scale`}
            unit={msg`${unitText(LOAD_UNITS[gives])}/raw`}
            placeholder={msg`none`}
            value={calibration?.scale}
            onChange={setScale}
          />
          <NumberField
            label={msg`Offset`}
            unit={LOAD_UNITS[gives]}
            hint={tareRaw === null ? undefined : msg`The tare takes its place.`}
            disabled={!calibration}
            value={calibration?.offset}
            onChange={(offset = 0) => type({ offset })}
          />
          <NumberField label={msg`Tare`} unit={msg`raw`} placeholder={msg`none`} {...orNull(bound("tareRaw"))} />
          <NumberField
            label={msg`Filter cutoff`}
            unit="Hz"
            hint={msg`${significant(filter.resistanceOhm / 1e3, 3)} kΩ, ${significant(filter.capacitanceF * 1e6, 3)} µF`}
            value={Number(cutoffHz(filter).toPrecision(4))}
            onChange={(value) => edit({ filter: filterWithCutoff(positive(value), filter.capacitanceF) })}
          />
        </div>
        <GaugeFields channel={channels[0]} onChange={declare} />
        <p class="soft">{msg`The raw readings never change, so any of these can be set back.`}</p>
      </FoldedCard>
    </div>
  );
}
