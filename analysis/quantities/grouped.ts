import { group } from "d3-array";

/** In the order of first appearance. */
export function groupedBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  return [...group(items, keyOf).values()];
}
