import { createHash } from "node:crypto";
import { z } from "zod";
import type { LoadKind } from "../../analysis/quantities/units.ts";
import { nameKey } from "../../analysis/tool/geometry.ts";
import { partId } from "../workspace/collection.ts";

/** The id of a tool that only its name has made, as every tool of format version 2. */
export function idOfName(name: string): string {
  const key = nameKey(name);
  const readable =
    key
      .match(/[a-z0-9]+/g)
      ?.join("-")
      .slice(0, 40) ?? "tool";
  return `${readable}-${createHash("sha256").update(key).digest("hex").slice(0, 6)}`;
}

/** What the readings are is now the channel's to say. */
export const conditionsOfVersion2 = z
  .looseObject({ tool: z.string().optional(), measuredLoad: z.unknown().optional() })
  .transform(({ measuredLoad, ...rest }) => (rest.tool?.trim() ? { ...rest, toolId: idOfName(rest.tool) } : rest));

/** What "Readings are" said, where the operation heeded it. */
export function loadOfVersion2(conditions: unknown): LoadKind | undefined {
  const { operation = "threading", measuredLoad } = (conditions ?? {}) as {
    operation?: string;
    measuredLoad?: LoadKind;
  };
  return operation === "threading" ? undefined : measuredLoad;
}

/** The ids follow from what each part was known by, so that an old backup of the tool has the same. */
export const toolOfVersion2 = z
  .looseObject({
    name: z.string(),
    regrinds: z.array(z.looseObject({ at: z.string() })).default([]),
    inspections: z.array(z.looseObject({ run: z.string(), cut: z.int() })).default([]),
  })
  .transform((tool) => ({
    ...tool,
    aliases: [idOfName(tool.name)],
    regrinds: tool.regrinds.map((each) => ({ ...each, id: partId(each.at), order: Date.parse(each.at) })),
    inspections: tool.inspections.map((each) => ({
      ...each,
      id: partId(`${each.run} ${each.cut}`),
      formerCut: each.cut,
    })),
  }));
