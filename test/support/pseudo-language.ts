import { cpSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { findMessages } from "../../scripts/messages.js";
import { scratchFolder } from "./product.ts";

const PIECES = /\{\d+, plural,|\b(?:one|other) \{|([A-Za-z'])|(?<=\d)(\.)(?=\d)/g;

/** Has no Latin letter and no decimal point, so whatever shows one is no message. */
const pseudo = (key) =>
  key.split(" @@ ")[0].replace(PIECES, (piece, letter, point) => (letter ? "ж" : point ? "," : piece));

/** The `command` of a copy of the built program, in which the pseudo-language stands in for Bulgarian. */
export function pseudoProgram() {
  const folder = scratchFolder();
  for (const part of ["dist", "package.json"]) cpSync(part, join(folder, part), { recursive: true });
  for (const part of ["node_modules", "fixtures"]) symlinkSync(resolve(part), join(folder, part));
  const catalogue = Object.fromEntries([...findMessages().keys()].map((key) => [key, pseudo(key)]));
  for (const [place, exported] of [
    ["dist/node", "exports.default ="],
    ["dist/web/assets", "export default"],
  ]) {
    const name = readdirSync(join(folder, place)).find((each) => /^bg-.*\.js$/.test(each));
    writeFileSync(join(folder, place, name), `${exported} ${JSON.stringify(catalogue)};`);
  }
  return [process.execPath, join(folder, "dist/node/dietorque.js")];
}

/** The same in every language: ids, checksums, paths, threads, versions, dates, formats, devices and functions. */
const NEUTRAL =
  /\d{8}-\d{6}-\w+|\b[\da-f]{12,}\b|\/tmp\/\S+|\S+\.(?:csv|json)|M[\d.]+[x×][\d.]+|dietorque|\d+\.\d+\.\d+|\b(?:PDF|DOCX|XLSX|HTML|CSV|SVG|PNG|UTC|utf-8|VIF|III|OpenScale|Modbus RTU|English|sin|cos|tan|cot|max|min|exp)\b/g;

/** The lines that hold English or a decimal point. `own` is the user's own text, whose words may stand anywhere. */
export function unworded(text, own = "") {
  const ownWords = new Set(own.toLowerCase().match(/[a-z]+|\d+\.\d+/g));
  const isLeft = (line) =>
    (
      line.replace(NEUTRAL, "").match(/(?<![_\w])[A-Za-z]{3,}|\b(?:of|to|in|at|is|no|or|by|mm)\b|\d+\.\d+|\$msg/gi) ??
      []
    ).some((found) => !ownWords.has(found.toLowerCase()));
  return [...new Set(text.split("\n").map((line) => line.trim()))].filter(isLeft);
}
