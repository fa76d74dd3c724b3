import type { VNode } from "preact";
import { significant } from "../../analysis/quantities/numbers.ts";
import { unitSymbols } from "../../analysis/quantities/units.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import type { Rig } from "../../server/bench/rig-file.ts";
import { useApi } from "../client/api.ts";
import { commandBench } from "../client/live.ts";
import { NumberField, SelectField, TextField } from "../components/fields.tsx";
import { optionsOf, settingsIn } from "./setting.ts";

type Line = Rig["line"];

const BAUDS = [
  1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200, 230_400, 250_000, 256_000, 460_800, 921_600, 2_000_000,
];

const ENCODINGS = ["utf-8", "windows-1252", "windows-1251", "gbk"];
const ON_OFF = optionsOf([true, "On"], [false, "Off"]);

const MODBUS_TYPES = optionsOf(
  ["int16", "16 bits, signed"],
  ["uint16", "16 bits, unsigned"],
  ["int32", "32 bits, signed"],
  ["uint32", "32 bits, unsigned"],
  ["float32", "32-bit float"],
);
const TABLES = optionsOf(["holding", "Holding (03)"], ["input", "Input (04)"]);
const WORD_ORDERS = optionsOf(["high-first", "High word first"], ["low-first", "Low word first"]);
const BYTE_ORDERS = optionsOf(["high-first", "High byte first"], ["low-first", "Low byte first"]);
const PARITIES = optionsOf(["none", "None"], ["even", "Even"], ["odd", "Odd"]);
const CLOCKS = optionsOf(["auto", "Detected"], ["none", "None"], ["s", "s"], ["ms", "ms"], ["us", "µs"]);
const DECIMAL_MARKS = optionsOf(["auto", "Detected"], ["point", "Point"], ["comma", "Comma"]);

const inLine = (line: object): object => ({ line });
const isSame = (one: Line, other: Line): boolean =>
  Object.entries(one).every(([key, value]) => JSON.stringify(value) === JSON.stringify(other[key as keyof Line]));

export function DeviceFields({ line }: { line: Line }): VNode {
  const { choice, number } = settingsIn(line, inLine);
  const presets = useApi<{ name: string; source: string; line: Line }[]>("/rig/presets").value ?? [];
  const preset = presets.find((each) => isSame(each.line, line));
  const isPolled = line.modbus || line.pollCommand;
  const bauds = [...new Set([...BAUDS, line.baud])].map((value) => ({ value, label: String(value) }));
  return (
    <div class="fields">
      <SelectField
        label="Device"
        wide
        hint={`No preset has been tried on hardware.${preset && preset !== presets[0] ? ` Source: ${preset.source}.` : ""}`}
        value={preset}
        options={[
          ...presets.map((value) => ({ value, label: value.name })),
          ...(preset ? [] : [{ value: undefined, label: "Own settings" }]),
        ]}
        onChange={(chosen) => chosen && commandBench("PATCH", "/rig", { line: chosen.line })}
      />
      <SelectField
        label="It speaks"
        options={optionsOf([false, "Lines of text"], [true, "Modbus RTU"])}
        value={line.modbus !== null}
        onChange={(isModbus) => commandBench("PATCH", "/rig", { line: { modbus: isModbus ? {} : null } })}
      />
      <SelectField label="Baud rate" options={bauds} {...choice("baud")} />
      <SelectField label="Data bits" options={optionsOf([8, "8"], [7, "7"])} {...choice("dataBits")} />
      <SelectField label="Parity" options={PARITIES} {...choice("parity")} />
      <SelectField label="Stop bits" options={optionsOf([1, "1"], [2, "2"])} {...choice("stopBits")} />
      <SelectField label="DTR line" options={ON_OFF} {...choice("dtr")} />
      <SelectField label="RTS line" options={ON_OFF} {...choice("rts")} />
      <NumberField
        label={isPolled ? "Poll rate" : "Sample rate"}
        unit="Hz"
        placeholder={isPolled ? "10" : "detected"}
        {...number("rateHz")}
      />
      {!line.modbus && (
        <>
          <TextField label="Opening command" placeholder="none" {...choice("startCommand")} />
          <TextField label="Poll command" placeholder="none" {...choice("pollCommand")} />
          <TextField label="Stop command" placeholder="none" {...choice("stopCommand")} />
        </>
      )}
    </div>
  );
}

function UnitField({ line }: { line: Line }): VNode {
  const units = new Set([...unitSymbols("torque"), ...unitSymbols("force"), ...(line.unit ? [line.unit] : [])]);
  const options = [null, ...units].map((value) => ({
    value,
    label: value ?? (line.modbus ? "Raw counts" : "As the lines say"),
  }));
  return <SelectField label="Its unit" options={options} {...settingsIn(line, inLine).choice("unit")} />;
}

export function FormatFields({ line, channels }: { line: Line; channels: Channel[] }): VNode {
  const { choice, number, text } = settingsIn(line, inLine);
  const names = channels.map(({ name }) => name);
  return (
    <div class="fields">
      <TextField label="Torque column" placeholder="detected" suggestions={names} {...text("column")} />
      <UnitField line={line} />
      <SelectField label="Device clock" options={CLOCKS} {...choice("clock")} />
      <SelectField label="Decimal mark" options={DECIMAL_MARKS} {...choice("decimalMark")} />
      <TextField label="Encoding" suggestions={ENCODINGS} {...choice("encoding")} />
      <TextField label="Column names" placeholder="time_ms,torque" {...text("header")} />
      <NumberField label="Saturates below" placeholder="raw reading" {...number("lowestRaw")} />
      <NumberField label="Saturates above" placeholder="raw reading" {...number("highestRaw")} />
    </div>
  );
}

export function ModbusFields({ state, modbus }: { state: BenchState; modbus: NonNullable<Line["modbus"]> }): VNode {
  const { source, latestRaw, rig } = state;
  const { choice, number } = settingsIn(modbus, (change) => inLine({ modbus: change }));
  const isLive = source.kind === "serial" && source.state === "live" && !source.problem && !state.stalled;
  return (
    <>
      <div class="fields">
        <NumberField label="Unit address" {...number("unit")} />
        <SelectField label="Table" options={TABLES} {...choice("table")} />
        <NumberField label="Register" hint="From 0: a manual's 40001 is 0." {...number("register")} />
        <SelectField label="Type" options={MODBUS_TYPES} {...choice("type")} />
        {modbus.type.endsWith("32") && (
          <SelectField label="Word order" options={WORD_ORDERS} {...choice("wordOrder")} />
        )}
        <SelectField label="Byte order" options={BYTE_ORDERS} {...choice("byteOrder")} />
        <UnitField line={rig.line} />
      </div>
      <p class="register-value">
        The register's value now: <strong>{isLive ? significant(latestRaw, 10) : "–"}</strong>
      </p>
      <p class="soft">
        It should match the device's display, but for the decimal point. If not, try another type or order.
      </p>
    </>
  );
}
