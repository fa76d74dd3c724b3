import type { VNode } from "preact";
import { unitSymbols } from "../../analysis/quantities/units.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import type { Rig } from "../../server/bench/rig-file.ts";
import { useApi } from "../client/api.ts";
import { commandBench } from "../client/live.ts";
import { NumberField, SelectField, TextField } from "../components/fields.tsx";

type Line = Rig["line"];

interface LineProps {
  line: Line;
  disabled: boolean;
}

interface Bound<Value> {
  value: Value;
  disabled: boolean;
  onChange: (value: Value) => Promise<void>;
}

function bind<Key extends keyof Line>({ line, disabled }: LineProps, key: Key): Bound<Line[Key]> {
  return { value: line[key], disabled, onChange: (value) => commandBench("PATCH", "/rig", { line: { [key]: value } }) };
}

/** A field is empty where the setting is null. */
function orEmpty<Value, Empty>({ value, onChange, disabled }: Bound<Value | null>, empty: Empty): Bound<Value | Empty> {
  return { value: value ?? empty, disabled, onChange: (typed) => onChange(typed === empty ? null : (typed as Value)) };
}

export const optionsOf = <const Value,>(...pairs: [Value, string][]): { value: Value; label: string }[] =>
  pairs.map(([value, label]) => ({ value, label }));

const BAUDS = [
  1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200, 230_400, 250_000, 256_000, 460_800, 921_600, 2_000_000,
];

const ENCODINGS = ["utf-8", "windows-1252", "windows-1251", "gbk"];
const ON_OFF = optionsOf([true, "On"], [false, "Off"]);

const isSame = (one: Line, other: Line): boolean =>
  Object.entries(one).every(([key, value]) => JSON.stringify(value) === JSON.stringify(other[key as keyof Line]));

export function DeviceFields(props: LineProps): VNode {
  const { line, disabled } = props;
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
        disabled={disabled}
        value={preset}
        options={[
          ...presets.map((value) => ({ value, label: value.name })),
          ...(preset ? [] : [{ value: undefined, label: "Own settings" }]),
        ]}
        onChange={(chosen) => chosen && commandBench("PATCH", "/rig", { line: chosen.line })}
      />
      <SelectField
        label="It speaks"
        disabled={disabled}
        options={optionsOf([false, "Lines of text"], [true, "Modbus RTU"])}
        value={line.modbus !== null}
        onChange={(isModbus) => commandBench("PATCH", "/rig", { line: { modbus: isModbus ? {} : null } })}
      />
      <SelectField label="Baud rate" options={bauds} {...bind(props, "baud")} />
      <SelectField label="Data bits" options={optionsOf([8, "8"], [7, "7"])} {...bind(props, "dataBits")} />
      <SelectField
        label="Parity"
        options={optionsOf(["none", "None"], ["even", "Even"], ["odd", "Odd"])}
        {...bind(props, "parity")}
      />
      <SelectField label="Stop bits" options={optionsOf([1, "1"], [2, "2"])} {...bind(props, "stopBits")} />
      <SelectField label="DTR line" options={ON_OFF} {...bind(props, "dtr")} />
      <SelectField label="RTS line" options={ON_OFF} {...bind(props, "rts")} />
      <NumberField
        label={isPolled ? "Poll rate" : "Sample rate"}
        unit="Hz"
        placeholder={isPolled ? "10" : "detected"}
        {...orEmpty(bind(props, "rateHz"), undefined)}
      />
      {!line.modbus && (
        <>
          <TextField label="Opening command" placeholder="none" {...bind(props, "startCommand")} />
          <TextField label="Poll command" placeholder="none" {...bind(props, "pollCommand")} />
          <TextField label="Stop command" placeholder="none" {...bind(props, "stopCommand")} />
        </>
      )}
    </div>
  );
}

export function UnitField(props: LineProps): VNode {
  const { unit, modbus } = props.line;
  const units = new Set([...unitSymbols("torque"), ...unitSymbols("force"), ...(unit ? [unit] : [])]);
  const options = [...units].map((each): [string, string] => [each, each]);
  return (
    <SelectField
      label="Its unit"
      options={optionsOf<string | null>([null, modbus ? "Raw counts" : "As the lines say"], ...options)}
      {...bind(props, "unit")}
    />
  );
}

export function FormatFields({ channels, ...props }: LineProps & { channels: Channel[] }): VNode {
  return (
    <div class="fields">
      <TextField
        label="Torque column"
        placeholder="detected"
        suggestions={channels.map(({ name }) => name)}
        {...orEmpty(bind(props, "column"), "")}
      />
      <UnitField {...props} />
      <SelectField
        label="Device clock"
        options={optionsOf(
          ["auto", "Detected"],
          ["none", "None"],
          ["s", "Seconds"],
          ["ms", "Milliseconds"],
          ["us", "Microseconds"],
        )}
        {...bind(props, "clock")}
      />
      <SelectField
        label="Decimal mark"
        options={optionsOf(["auto", "Detected"], ["point", "Point"], ["comma", "Comma"])}
        {...bind(props, "decimalMark")}
      />
      <TextField label="Encoding" suggestions={ENCODINGS} {...bind(props, "encoding")} />
      <TextField label="Column names" placeholder="time_ms,torque" {...orEmpty(bind(props, "header"), "")} />
      <NumberField
        label="Saturates below"
        placeholder="raw reading"
        {...orEmpty(bind(props, "lowestRaw"), undefined)}
      />
      <NumberField
        label="Saturates above"
        placeholder="raw reading"
        {...orEmpty(bind(props, "highestRaw"), undefined)}
      />
    </div>
  );
}
