/** A list with some names ticked into it, or out of it. */
export function ticked<Name extends string>(list: Name[], ticks: Record<string, boolean> = {}): Name[] {
  return [...new Set([...list, ...(Object.keys(ticks) as Name[])])].filter((name) => ticks[name] !== false);
}
