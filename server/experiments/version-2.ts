import { z } from "zod";
import { conditionsOfVersion2 } from "../toolbox/version-2.ts";
import { firstRowId } from "./experiment-schema.ts";

const entry = z
  .looseObject({ kind: z.string(), cut: z.int().default(0) })
  .transform(({ cut, ...rest }) => (rest.kind === "run" ? { ...rest, formerCut: cut } : rest));

const row = z.looseObject({
  levels: z.record(z.string(), z.unknown()),
  conditions: conditionsOfVersion2.optional(),
  entry: entry.nullable(),
  earlier: z.array(z.looseObject({ entry })),
});

/** Rows get ids, and the levels of a factor that sets the tool get the ids that their names had. */
export const experimentOfVersion2 = z
  .looseObject({
    factors: z.array(z.looseObject({ name: z.string(), condition: z.string().nullable() })),
    conditions: conditionsOfVersion2,
    rows: z.array(row),
  })
  .transform(({ factors, rows, ...rest }) => {
    const toolsOf = (name: string): object =>
      Object.fromEntries(
        rows.map(({ levels }) => [levels[name], conditionsOfVersion2.parse({ tool: String(levels[name]) })]),
      );
    return {
      ...rest,
      factors: factors.map(({ condition, ...factor }) => ({
        ...factor,
        condition: condition === "measuredLoad" ? null : condition,
        ...(condition === "tool" && { tools: toolsOf(factor.name) }),
      })),
      rows: rows.map((each, index) => ({ id: firstRowId(index), ...each })),
    };
  });

const formerRow = z.int().transform((number) => firstRowId(number - 1));

export const runSheetOfVersion2 = z.looseObject({
  row: formerRow.nullish(),
  claims: z.array(z.looseObject({ row: formerRow })).optional(),
});
