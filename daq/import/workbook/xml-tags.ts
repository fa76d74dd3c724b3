import { SaxesParser } from "saxes";

const STEP_BYTES = 1 << 16;

export interface Tag {
  /** Without its namespace; a closing tag's begins with a slash. */
  name: string;
  attributes: Record<string, string | undefined>;
  /** The text just before it. */
  text: string;
}

/** The tags of a workbook's part, in order. XML that is damaged or cut short throws. */
export function* tagsOf(xml: Buffer | undefined): Generator<Tag> {
  if (!xml) return;
  const parser = new SaxesParser({ position: false, xmlns: false });
  const decoder = new TextDecoder();
  const tags: Tag[] = [];
  let text = "";
  const add = (slash: string, { name, attributes }: Omit<Tag, "text">): void => {
    tags.push({ name: slash + name.slice(name.indexOf(":") + 1), attributes, text });
    text = "";
  };
  parser.on("text", (more) => {
    text += more;
  });
  parser.on("opentag", (tag) => add("", tag));
  parser.on("closetag", (tag) => add("/", tag));
  for (let at = 0; at < xml.length; at += STEP_BYTES) {
    parser.write(decoder.decode(xml.subarray(at, at + STEP_BYTES), { stream: true }));
    yield* tags.splice(0);
  }
  parser.close();
}

/** Excel writes a control character as _x000D_. */
export function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}
