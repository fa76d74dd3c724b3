// Finds every message in the source. Its key is made here as `msg` makes it when the program runs.
import { readdirSync, readFileSync } from "node:fs";
import { parseSync } from "@swc/core";

const sourceFiles = () =>
  ["analysis", "daq", "server", "web"].flatMap((top) =>
    readdirSync(top, { recursive: true })
      .filter((name) => /\.tsx?$/.test(name))
      .sort()
      .map((name) => `${top}/${name.replaceAll("\\", "/")}`),
  );

const isPlural = (node) => node.type === "CallExpression" && ["plural", "counted"].includes(node.callee.value);

function slotOf(node, place, file) {
  if (!isPlural(node)) return `{${place}}`;
  const forms = node.arguments.slice(1).map(({ expression }) => expression);
  if (forms.some(({ type }) => type !== "StringLiteral")) throw new Error(`${file}: write a plural's forms out.`);
  const [first, second] = forms.map(({ value }) => value);
  const [one, other] = node.callee.value === "counted" ? [`# ${first}`, `# ${first}s`] : [first, second];
  return `{${place}, plural, one {${one}} other {${other}}}`;
}

/** Only letters and decimals differ between languages. */
export const needsTranslation = (key) => /\p{L}|\d\.\d/u.test(key);

/** Each key with the first file that has it. The symbols of the units are keys too. */
export function findMessages() {
  const found = new Map();
  for (const file of sourceFiles()) {
    const add = (key) => needsTranslation(key) && !found.has(key) && found.set(key, file);
    const visit = (node) => {
      if (typeof node !== "object" || node === null) return;
      if (node.type === "TaggedTemplateExpression" && node.tag.value === "msg") {
        const { quasis, expressions } = node.template;
        add(
          quasis
            .map(({ cooked }, at) => cooked + (at < expressions.length ? slotOf(expressions[at], at, file) : ""))
            .join(""),
        );
        return visit(expressions.map((each) => (isPlural(each) ? each.arguments : each)));
      }
      if (isPlural(node) && !file.startsWith("analysis/wording/"))
        throw new Error(`${file}: a plural must stand directly in its message.`);
      if (node.type === "VariableDeclarator" && node.id.value === "UNITS" && file.endsWith("registry.ts")) {
        const rows = node.init.expression.properties.flatMap(({ value }) => value.elements);
        for (const { expression } of rows) add(expression.elements[0].expression.value);
      }
      for (const inner of Object.values(node)) visit(inner);
    };
    visit(parseSync(readFileSync(file, "utf8"), { syntax: "typescript", tsx: file.endsWith(".tsx") }));
  }
  return found;
}
