import type { VNode } from "preact";
import { unitSymbols } from "../../analysis/quantities/units.ts";
import { significant, unitText } from "../../analysis/quantities/wording.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import type { Rig } from "../../server/bench/rig-file.ts";
import { useApi } from "../client/api.ts";
import { commandBench } from "../client/live.ts";
import { NumberField, SelectField, TextField } from "../components/fields.tsx";
import { boundToRig, optionsOf } from "./setting.ts";

type RigLine = Rig["line"];

const BAUDS = [
  1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200, 230_400, 250_000, 256_000, 460_800, 921_600, 2_000_000,
];

const ENCODINGS = ["utf-8", "windows-1252", "windows-1251", "gbk"];
const ON_OFF = optionsOf([true, msg`On`], [false, msg`Off`]);

const REGISTER_TYPES = optionsOf(
  ["int16", msg`16 bits, signed`],
  ["uint16", msg`16 bits, unsigned`],
  ["int32", msg`32 bits, signed`],
  ["uint32", msg`32 bits, unsigned`],
  ["float32", msg`32-bit float`],
);
const TABLES = optionsOf(["holding", msg`Holding (03)`], ["input", msg`Input (04)`]);
const WORD_ORDERS = optionsOf(["high-first", msg`High word first`], ["low-first", msg`Low word first`]);
const BYTE_ORDERS = optionsOf(["high-first", msg`High byte first`], ["low-first", msg`Low byte first`]);
const PARITIES = optionsOf(["none", msg`None`], ["even", msg`Even @@ parity`], ["odd", msg`Odd @@ parity`]);
const CLOCKS = optionsOf(["auto", msg`Detected`], ["none", msg`None`], ["s", msg`s`], ["ms", msg`ms`], ["us", msg`µs`]);
const DECIMAL_MARKS = optionsOf(
  ["auto", msg`Detected`],
  ["point", msg`Point @@ the decimal mark`],
  ["comma", msg`Comma`],
);

const inLine = (line: object): object => ({ line });
const isSame = (one: RigLine, other: RigLine): boolean =>
  Object.entries(one).every(([key, value]) => JSON.stringify(value) === JSON.stringify(other[key as keyof RigLine]));

export function DeviceFields({ line }: { line: RigLine }): VNode {
  const { choice, number } = boundToRig(line, inLine);
  const presets = useApi<{ name: Words; source: Words; line: RigLine }[]>("/rig/presets").value ?? [];
  const preset = presets.find((each) => isSame(each.line, line));
  const origin = preset && preset !== presets[0] && msg`Source: ${preset.source}.`;
  const isPolled = line.modbus || line.pollCommand;
  const bauds = [...new Set([...BAUDS, line.baud])].map((value) => ({ value, label: String(value) }));
  return (
    <div class="fields">
      <SelectField
        label={msg`Device`}
        wide
        hint={joined([msg`No preset has been tried on hardware.`, origin])}
        value={preset}
        options={[
          ...presets.map((value) => ({ value, label: value.name })),
          ...(preset ? [] : [{ value: undefined, label: msg`Own settings` }]),
        ]}
        onChange={(chosen) => chosen && commandBench("PATCH", "/rig", { line: chosen.line })}
      />
      <SelectField
        label={msg`It speaks`}
        options={optionsOf([false, msg`Lines of text`], [true, "Modbus RTU"])}
        value={line.modbus !== null}
        onChange={(isModbus) => commandBench("PATCH", "/rig", { line: { modbus: isModbus ? {} : null } })}
      />
      <SelectField label={msg`Baud rate`} options={bauds} {...choice("baud")} />
      <SelectField label={msg`Data bits`} options={optionsOf([8, "8"], [7, "7"])} {...choice("dataBits")} />
      <SelectField label={msg`Parity`} options={PARITIES} {...choice("parity")} />
      <SelectField label={msg`Stop bits`} options={optionsOf([1, "1"], [2, "2"])} {...choice("stopBits")} />
      <SelectField label={msg`DTR line`} options={ON_OFF} {...choice("dtr")} />
      <SelectField label={msg`RTS line`} options={ON_OFF} {...choice("rts")} />
      <NumberField
        label={isPolled ? msg`Poll rate` : msg`Sample rate`}
        unit={msg`Hz`}
        placeholder={isPolled ? "10" : msg`detected`}
        {...number("rateHz")}
      />
      {!line.modbus && (
        <>
          <TextField label={msg`Opening command`} placeholder={msg`none`} {...choice("startCommand")} />
          <TextField label={msg`Poll command`} placeholder={msg`none`} {...choice("pollCommand")} />
          <TextField label={msg`Stop command`} placeholder={msg`none`} {...choice("stopCommand")} />
        </>
      )}
    </div>
  );
}

function UnitField({ line }: { line: RigLine }): VNode {
  const units = new Set([...unitSymbols("torque"), ...unitSymbols("force"), ...(line.unit ? [line.unit] : [])]);
  const unstated = line.modbus ? msg`Raw counts` : msg`As the lines say`;
  const options = [null, ...units].map((value) => ({ value, label: unitText(value ?? unstated) }));
  return <SelectField label={msg`Its unit`} options={options} {...boundToRig(line, inLine).choice("unit")} />;
}

export function FormatFields({ line, channels }: { line: RigLine; channels: Channel[] }): VNode {
  const { choice, number, text } = boundToRig(line, inLine);
  const names = channels.map(({ name }) => name);
  return (
    <div class="fields">
      <TextField label={msg`Torque column`} placeholder={msg`detected`} suggestions={names} {...text("column")} />
      <UnitField line={line} />
      <SelectField label={msg`Device clock`} options={CLOCKS} {...choice("clock")} />
      <SelectField label={msg`Decimal mark`} options={DECIMAL_MARKS} {...choice("decimalMark")} />
      <TextField label={msg`Encoding`} suggestions={ENCODINGS} {...choice("encoding")} />
      <TextField label={msg`Column names`} placeholder="time_ms,torque" {...text("header")} />
      <NumberField label={msg`Saturates below`} placeholder={msg`raw reading`} {...number("lowestRaw")} />
      <NumberField label={msg`Saturates above`} placeholder={msg`raw reading`} {...number("highestRaw")} />
    </div>
  );
}

export function ModbusFields({ state, modbus }: { state: BenchState; modbus: NonNullable<RigLine["modbus"]> }): VNode {
  const { source, latestRaw, rig } = state;
  const { choice, number } = boundToRig(modbus, (change) => inLine({ modbus: change }));
  const isLive = source.kind === "serial" && source.state === "live" && !source.problem && !state.stalled;
  return (
    <>
      <div class="fields">
        <NumberField label={msg`Unit address`} {...number("unit")} />
        <SelectField label={msg`Table`} options={TABLES} {...choice("table")} />
        <NumberField label={msg`Register`} hint={msg`From 0: a manual's 40001 is 0.`} {...number("register")} />
        <SelectField label={msg`Type`} options={REGISTER_TYPES} {...choice("type")} />
        {modbus.type.endsWith("32") && (
          <SelectField label={msg`Word order`} options={WORD_ORDERS} {...choice("wordOrder")} />
        )}
        <SelectField label={msg`Byte order`} options={BYTE_ORDERS} {...choice("byteOrder")} />
        <UnitField line={rig.line} />
      </div>
      <p class="register-value">
        {msg`The register's value now:`} <strong>{isLive ? significant(latestRaw, 10) : "–"}</strong>
      </p>
      <p class="soft">{msg`It should match the device's display, but for the decimal point. If not, try another type or order.`}</p>
    </>
  );
}
