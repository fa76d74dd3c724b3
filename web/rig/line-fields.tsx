import type { VNode } from "preact";
import { unitSymbols } from "../../analysis/quantities/units.ts";
import { significant, unitText } from "../../analysis/quantities/wording.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import type { Rig } from "../../server/bench/rig-file.ts";
import { useApi } from "../client/api.ts";
import { commandBench } from "../client/live.ts";
import { boundTo, NumberField, optionsOf, orNull, SelectField, TextField } from "../components/fields.tsx";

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

const changeLine = (line: object): Promise<void> => commandBench("PATCH", "/rig", { line });
const isSame = (one: RigLine, other: RigLine): boolean =>
  Object.entries(one).every(([key, value]) => JSON.stringify(value) === JSON.stringify(other[key as keyof RigLine]));

export function DeviceFields({ line }: { line: RigLine }): VNode {
  const bound = boundTo(line, changeLine);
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
        options={presets.map((value) => ({ value, label: value.name }))}
        unlisted={msg`Own settings`}
        onChange={(chosen) => changeLine(chosen.line)}
      />
      <SelectField
        label={msg`It speaks`}
        options={optionsOf([false, msg`Lines of text`], [true, "Modbus RTU"])}
        value={line.modbus !== null}
        onChange={(isModbus) => changeLine({ modbus: isModbus ? {} : null })}
      />
      <SelectField label={msg`Baud rate`} options={bauds} {...bound("baud")} />
      <SelectField label={msg`Data bits`} options={optionsOf([8, "8"], [7, "7"])} {...bound("dataBits")} />
      <SelectField label={msg`Parity`} options={PARITIES} {...bound("parity")} />
      <SelectField label={msg`Stop bits`} options={optionsOf([1, "1"], [2, "2"])} {...bound("stopBits")} />
      <SelectField label={msg`DTR line`} options={ON_OFF} {...bound("dtr")} />
      <SelectField label={msg`RTS line`} options={ON_OFF} {...bound("rts")} />
      <NumberField
        label={isPolled ? msg`Poll rate` : msg`Sample rate`}
        unit={msg`Hz`}
        placeholder={isPolled ? "10" : msg`detected`}
        {...orNull(bound("rateHz"))}
      />
      {!line.modbus && (
        <>
          <TextField label={msg`Opening command`} placeholder={msg`none`} {...bound("startCommand")} />
          <TextField label={msg`Poll command`} placeholder={msg`none`} {...bound("pollCommand")} />
          <TextField label={msg`Stop command`} placeholder={msg`none`} {...bound("stopCommand")} />
        </>
      )}
    </div>
  );
}

function UnitField({ line }: { line: RigLine }): VNode {
  const units = new Set([...unitSymbols("torque"), ...unitSymbols("force"), ...(line.unit ? [line.unit] : [])]);
  const unstated = line.modbus ? msg`Raw counts` : msg`As the lines say`;
  const options = [null, ...units].map((value) => ({ value, label: unitText(value ?? unstated) }));
  return <SelectField label={msg`Its unit`} options={options} {...boundTo(line, changeLine)("unit")} />;
}

export function FormatFields({ line, channels }: { line: RigLine; channels: Channel[] }): VNode {
  const bound = boundTo(line, changeLine);
  const names = channels.map(({ name }) => name);
  return (
    <div class="fields">
      <TextField
        label={msg`Torque column`}
        placeholder={msg`detected`}
        suggestions={names}
        {...orNull(bound("column"))}
      />
      <UnitField line={line} />
      <SelectField label={msg`Device clock`} options={CLOCKS} {...bound("clock")} />
      <SelectField label={msg`Decimal mark`} options={DECIMAL_MARKS} {...bound("decimalMark")} />
      <TextField label={msg`Encoding`} suggestions={ENCODINGS} {...bound("encoding")} />
      <TextField label={msg`Column names`} placeholder="time_ms,torque" {...orNull(bound("header"))} />
      <NumberField label={msg`Saturates below`} placeholder={msg`raw reading`} {...orNull(bound("lowestRaw"))} />
      <NumberField label={msg`Saturates above`} placeholder={msg`raw reading`} {...orNull(bound("highestRaw"))} />
    </div>
  );
}

export function ModbusFields({ state, modbus }: { state: BenchState; modbus: NonNullable<RigLine["modbus"]> }): VNode {
  const { source, latestRaw, rig } = state;
  const bound = boundTo(modbus, (change) => changeLine({ modbus: change }));
  const isLive = source.kind === "serial" && source.state === "live" && !source.problem && !state.stalled;
  return (
    <>
      <div class="fields">
        <NumberField label={msg`Unit address`} {...orNull(bound("unit"))} />
        <SelectField label={msg`Table`} options={TABLES} {...bound("table")} />
        <NumberField label={msg`Register`} hint={msg`From 0: a manual's 40001 is 0.`} {...orNull(bound("register"))} />
        <SelectField label={msg`Type`} options={REGISTER_TYPES} {...bound("type")} />
        {modbus.type.endsWith("32") && (
          <SelectField label={msg`Word order`} options={WORD_ORDERS} {...bound("wordOrder")} />
        )}
        <SelectField label={msg`Byte order`} options={BYTE_ORDERS} {...bound("byteOrder")} />
        <UnitField line={rig.line} />
      </div>
      <p class="register-value">
        {msg`The register's value now:`} <strong>{isLive ? significant(latestRaw, 10) : "–"}</strong>
      </p>
      <p class="soft">{msg`It should match the device's display, but for the decimal point. If not, try another type or order.`}</p>
    </>
  );
}
