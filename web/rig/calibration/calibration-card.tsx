import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { lineEquation } from "../../../analysis/display/set-up.ts";
import { LOAD_UNITS } from "../../../analysis/quantities/units.ts";
import { parseTyped, significant, withUnit } from "../../../analysis/quantities/wording.ts";
import type { Calibration } from "../../../analysis/signal/channel.ts";
import { localTime, msg, numeral, type Words } from "../../../analysis/wording/message.ts";
import type { BenchState } from "../../../server/bench/bench-state.ts";
import type { StoredCalibration } from "../../../server/calibration/calibrations.ts";
import type { Listing } from "../../../server/workspace/collection.ts";
import { useApi } from "../../client/api.ts";
import { say } from "../../client/language.ts";
import { commandBench } from "../../client/live.ts";
import { Banner, DamagedFiles } from "../../components/banner.tsx";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { boundTo, TextField, useValues } from "../../components/fields.tsx";
import { ChannelField, GaugeFields, GivesField } from "../../components/gauge-fields.tsx";
import { numberColumns, Table } from "../../components/table.tsx";
import { showToast } from "../../components/toasts.tsx";
import { changeDraft, chosenChannel, putInForce, usualLoad } from "./draft.ts";
import { CalibrationUse } from "./saved-calibration.tsx";

const loadRangeText = ({ range, gives }: Calibration): Words =>
  withUnit(range ? msg`${significant(range[0], 3)} to ${significant(range[1], 3)}` : "–", LOAD_UNITS[gives]);

async function remove({ id, gives, scale, offset }: Calibration): Promise<void> {
  const { index } = chosenChannel();
  await commandBench("DELETE", `/rig/calibration?channel=${index}`);
  const undo = (): Promise<void> => putInForce(id ? { id } : { gives, scale, offset }, index);
  showToast({ text: msg`The rig now has no calibration.`, undo });
}

export function CalibrationCard({ state: { channels, source, rig } }: { state: BenchState }): VNode {
  const [typing, setTyping] = useState(false);
  const { index, channel } = chosenChannel();
  const inForce = channel.calibration ?? null;
  const { value: stored, error } = useApi<Listing<StoredCalibration>>("/calibrations");
  return (
    <Card title={msg`Calibration`}>
      <ChannelField
        channels={source.kind === "serial" ? channels : []}
        value={index}
        onChange={(to) => changeDraft({ channel: to, gives: undefined, readings: {}, source: null })}
      />
      {inForce ? (
        <>
          <p class="equation">{lineEquation(inForce)}</p>
          <p class="soft">
            {inForce.id
              ? msg`From known loads of ${loadRangeText(inForce)}.`
              : msg`Typed in, so its range and uncertainty are not known.`}{" "}
            {source.kind !== "serial" && msg`It applies to the serial device, not to the simulator or a replay.`}
          </p>
        </>
      ) : (
        <p class="soft">{msg`None. A device's readings stay raw, and its runs are marked as uncalibrated, unless it states a unit of torque or force.`}</p>
      )}
      {typing ? (
        <TypedCalibration key={index} from={inForce} onClose={() => setTyping(false)} />
      ) : (
        <div class="row">
          <a class="button" href="/rig/calibrate">{msg`Calibrate with weights`}</a>
          <a class="button" href="/rig/calibrate?from=table">{msg`From a table`}</a>
          <Button onClick={() => setTyping(true)}>{msg`Type scale and offset`}</Button>
          {inForce && <Button kind="quiet" onClick={() => remove(inForce)}>{msg`Use none`}</Button>}
        </div>
      )}
      <p class="row">
        <Button onClick={() => commandBench("PUT", "/rig/tare", { channel: index, tared: channel.tareRaw == null })}>
          {channel.tareRaw == null ? msg`Tare @@ verb` : msg`Clear the tare`}
        </Button>
        {channel.tareRaw != null && msg`The raw reading ${significant(channel.tareRaw, 6)} counts as zero.`}
      </p>
      {index === 0 && (
        <details>
          <summary>{msg`The gauge's zero, and N·cm`}</summary>
          <GaugeFields
            channel={{ ...channel, ...rig.gauge }}
            onChange={(gauge) => commandBench("PATCH", "/rig", { gauge })}
          />
        </details>
      )}
      {error && <Banner tone="danger">{error}</Banner>}
      <DamagedFiles damaged={stored?.damaged} />
      {stored && stored.items.length > 0 && <StoredTable items={stored.items} />}
    </Card>
  );
}

function StoredTable({ items }: { items: StoredCalibration[] }): VNode {
  const numbers = numberColumns(msg`Scale @@ of a calibration`, msg`Range`, msg`Uncertainty`, msg`Use @@ the noun`);
  const rows = items.map((item) => [
    <>
      <a href={`/rig/calibrate?id=${item.id}`}>{localTime(item.savedAt)}</a>
      <div class="soft">{item.instrument}</div>
    </>,
    significant(item.calibration.scale, 5),
    loadRangeText(item.calibration),
    withUnit(significant(item.calibration.uncertainty, 2), LOAD_UNITS[item.gives]),
    <CalibrationUse stored={item} />,
  ]);
  return <Table columns={[{ heading: msg`Saved @@ when` }, ...numbers]} rows={rows} />;
}

/** The fields hold text, so that a half-typed number can never be applied as the last whole one. */
function TypedCalibration({ from, onClose }: { from: Calibration | null; onClose: () => void }): VNode {
  const [texts, type] = useValues({
    scale: say(numeral(from?.scale.toPrecision(6) ?? "1")),
    offset: say(numeral(from?.offset.toPrecision(6) ?? "0")),
  });
  const [gives, setGives] = useState(usualLoad);
  const [scale, offset] = [texts.scale, texts.offset].map(parseTyped);
  const field = (key: keyof typeof texts, label: Words, error: Words | undefined): VNode => (
    <TextField numeric live unit={LOAD_UNITS[gives]} {...{ label, error }} {...boundTo(texts, type)(key)} />
  );
  const use = (): unknown => putInForce({ gives, scale: Number(scale), offset: Number(offset) }).then(onClose);
  return (
    <>
      <div class="fields">
        <GivesField value={gives} onChange={setGives} />
        {field("scale", msg`Scale, per unit read`, scale ? undefined : msg`Give a number other than zero.`)}
        {field("offset", msg`Offset`, offset === undefined ? msg`Give a number.` : undefined)}
      </div>
      <div class="row">
        <Button kind="primary" disabled={!scale || offset === undefined} onClick={use}>{msg`Use this line`}</Button>
        <Button kind="quiet" onClick={onClose}>{msg`Cancel`}</Button>
      </div>
    </>
  );
}
