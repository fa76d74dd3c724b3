import { isDeepStrictEqual } from "node:util";
import type { Tool } from "../tools/tool-schema.ts";

/** One physical tool as two workspaces know it. What ours lacks is added, and where they differ ours stays. */
export function mergedTool(ours: Tool, theirs: Tool): { tool: Tool; differs: boolean } {
  let differs = false;
  const union = <Item>(own: Item[], other: Item[], keyOf: (item: Item) => string): Item[] => {
    const known = new Map(own.map((item) => [keyOf(item), item]));
    differs ||= other.some((item) => known.has(keyOf(item)) && !isDeepStrictEqual(known.get(keyOf(item)), item));
    return [...own, ...other.filter((item) => !known.has(keyOf(item)))];
  };
  const filled = <Fields extends object>(own: Fields, other: Fields): Fields =>
    Object.fromEntries(union(Object.entries(own), Object.entries(other), ([key]) => key)) as Fields;
  const tool: Tool = {
    ...ours,
    geometry: filled(ours.geometry, theirs.geometry),
    sizes: filled(ours.sizes, theirs.sizes),
    notes: ours.notes || theirs.notes,
    regrinds: union(ours.regrinds, theirs.regrinds, ({ at }) => at).sort((a, b) => Date.parse(a.at) - Date.parse(b.at)),
    inspections: union(ours.inspections, theirs.inspections, ({ run, cut }) => `${run} ${cut}`),
  };
  differs ||= (theirs.notes !== "" && theirs.notes !== tool.notes) || theirs.limitPercent !== ours.limitPercent;
  return { tool, differs };
}
