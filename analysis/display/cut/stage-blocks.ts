import { type AnyCut, isSteady } from "../../cut/steady/steady-cut.ts";
import { advancingS } from "../../cut/threading/cut.ts";
import { significant } from "../../quantities/numbers.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { type Block, type Fact, figure, tableBlocks } from "../blocks.ts";

// What a die's cut and a steady one show alike.

export function knownFact(label: string, value: number | null | undefined, unit: string): Fact[] {
  return value == null ? [] : [{ label, cell: figure(value), unit }];
}

export function hertzFact(label: string, frequencyHz?: number | null): Fact[] {
  return frequencyHz ? [{ label, cell: { text: significant(frequencyHz, 3), value: frequencyHz }, unit: "Hz" }] : [];
}

/** One paragraph of those notes that apply. */
export function noteBlocks(notes: (string | false | null | undefined)[]): Block[] {
  return notes.some(Boolean) ? [{ kind: "paragraph", text: notes.filter(Boolean).join(" ") }] : [];
}

export function stageTables(cut: AnyCut, { rpm }: Conditions): Block[] {
  const leftOut = isSteady(cut) ? [] : cut.leftOut;
  const times = (fromS: number, toS: number) => [fromS, toS, toS - fromS].map((seconds) => figure(seconds, 2));
  const columns = ["From, s", "To, s", "Length, s"];
  return [
    ...tableBlocks(
      "Stages",
      ["Stage", ...columns, ...(rpm === undefined ? [] : ["Revolutions"])],
      cut.stages.map(({ stage, name, fromS, toS }) => [
        `${stage}. ${name}`,
        ...times(fromS, toS),
        ...(rpm === undefined ? [] : [figure((advancingS({ leftOut }, fromS, toS) * rpm) / 60, 2)]),
      ]),
    ),
    ...tableBlocks(
      "Left out of the fit, and shaded on the chart",
      ["What happened", ...columns],
      leftOut.map(({ name, fromS, toS }) => [name, ...times(fromS, toS)]),
    ),
  ];
}
