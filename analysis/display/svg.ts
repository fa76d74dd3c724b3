export type Attributes = Record<string, string | number | undefined>;

export function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => `&${{ "&": "amp", "<": "lt", ">": "gt", '"': "quot" }[sign]};`);
}

/** An element as text. Its attributes are escaped, and its content is markup. */
export function tag(name: string, attributes: Attributes, content: string = ""): string {
  let list = "";
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) list += ` ${key}="${typeof value === "number" ? +value.toFixed(6) : escaped(value)}"`;
  }
  return `<${name}${list}>${content}</${name}>`;
}

/** A line through points in pixels. One that is not finite breaks it. */
export function path(pointsPx: number[][], attributes: Attributes, content?: string): string {
  let [d, pen] = ["", "M"];
  for (const [x, y] of pointsPx) {
    const isDrawn = Number.isFinite(x + y);
    if (isDrawn) d += `${pen}${Math.round(x * 10) / 10},${Math.round(y * 10) / 10}`;
    pen = isDrawn ? "L" : "M";
  }
  return d && tag("path", { d, ...attributes }, content);
}
