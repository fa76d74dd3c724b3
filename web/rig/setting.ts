import type { Words } from "../../analysis/wording/message.ts";
import { commandBench } from "../client/live.ts";

type Bound<Value> = { value: Value; onChange: (value: Value) => Promise<void> };

/** Ties fields to one part of the rig's settings. An empty field is null, and the server says what it refuses. */
export function boundToRig<Part extends object>(part: Part, wrap: (change: object) => object) {
  const send = (key: keyof Part) => (value: unknown) => commandBench("PATCH", "/rig", wrap({ [key]: value ?? null }));
  return {
    choice: <Key extends keyof Part>(key: Key): Bound<Part[Key]> => ({ value: part[key], onChange: send(key) }),
    number: (key: keyof Part): Bound<number | undefined> => ({
      value: (part[key] as number | null) ?? undefined,
      onChange: send(key),
    }),
    text: (key: keyof Part): Bound<string> => ({
      value: String(part[key] ?? ""),
      onChange: (text) => send(key)(text || null),
    }),
  };
}

export const optionsOf = <const Value>(...pairs: [Value, Words][]): { value: Value; label: Words }[] =>
  pairs.map(([value, label]) => ({ value, label }));
