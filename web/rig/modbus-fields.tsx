import type { VNode } from "preact";
import { significant } from "../../analysis/quantities/numbers.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import type { Rig } from "../../server/bench/rig-file.ts";
import { commandBench } from "../client/live.ts";
import { NumberField, SelectField } from "../components/fields.tsx";
import { optionsOf, UnitField } from "./line-fields.tsx";

type Modbus = NonNullable<Rig["line"]["modbus"]>;

function whole(value: number | undefined, from: number, to: number): number {
  if (value !== undefined && Number.isInteger(value) && value >= from && value <= to) return value;
  throw new Error(`It must be a whole number from ${from} to ${to}.`);
}

export function ModbusFields({ state, modbus }: { state: BenchState; modbus: Modbus }): VNode {
  const { source, latestRaw, rig } = state;
  const disabled = state.recording !== null;
  const change = (part: Partial<Modbus>): Promise<void> => commandBench("PATCH", "/rig", { line: { modbus: part } });
  const isLive = source.kind === "serial" && source.state === "live" && !source.problem && !state.stalled;
  return (
    <>
      <div class="fields">
        <NumberField
          label="Unit address"
          disabled={disabled}
          value={modbus.unit}
          onChange={(unit) => change({ unit: whole(unit, 1, 255) })}
        />
        <SelectField
          label="Table"
          disabled={disabled}
          options={optionsOf(["holding", "Holding (03)"], ["input", "Input (04)"])}
          value={modbus.table}
          onChange={(table) => change({ table })}
        />
        <NumberField
          label="Register"
          hint="From 0: a manual's 40001 is 0."
          disabled={disabled}
          value={modbus.register}
          onChange={(register) => change({ register: whole(register, 0, 65_535) })}
        />
        <SelectField
          label="Type"
          disabled={disabled}
          options={optionsOf(
            ["int16", "16 bits, signed"],
            ["uint16", "16 bits, unsigned"],
            ["int32", "32 bits, signed"],
            ["uint32", "32 bits, unsigned"],
            ["float32", "32-bit float"],
          )}
          value={modbus.type}
          onChange={(type) => change({ type })}
        />
        {modbus.type.endsWith("32") && (
          <SelectField
            label="Word order"
            disabled={disabled}
            options={optionsOf(["high-first", "High word first"], ["low-first", "Low word first"])}
            value={modbus.wordOrder}
            onChange={(wordOrder) => change({ wordOrder })}
          />
        )}
        <SelectField
          label="Byte order"
          disabled={disabled}
          options={optionsOf(["high-first", "High byte first"], ["low-first", "Low byte first"])}
          value={modbus.byteOrder}
          onChange={(byteOrder) => change({ byteOrder })}
        />
        <UnitField line={rig.line} disabled={disabled} />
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
