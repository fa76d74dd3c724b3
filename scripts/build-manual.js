// Sets the README and docs/ as plain pages, which the dashboard serves and the Windows folder holds.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Marked } from "marked";

const SKETCH = "daq/bridge/bridge.ino";
const STYLE = `
:root { color-scheme: light dark; font: 16px/1.55 "Segoe UI", system-ui, sans-serif; }
body { max-width: 860px; margin: 24px auto 80px; padding: 0 20px; }
h1, h2, h3 { line-height: 1.25; margin: 1.5em 0 0.5em; }
img { max-width: 100%; border: 1px solid #8884; border-radius: 6px; }
table { display: block; overflow-x: auto; border-collapse: collapse; font-size: 0.92em; }
th, td { padding: 5px 10px; border-bottom: 1px solid #8885; text-align: left; vertical-align: top; }
code { font: 0.88em ui-monospace, Consolas, monospace; }
pre { padding: 10px 14px; overflow-x: auto; border-radius: 6px; background: #8882; }`;

/** As GitHub names a heading, so that one link serves both. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{Nd}_ -]/gu, "")
    .replaceAll(" ", "-");

const markdown = new Marked({
  walkTokens(token) {
    if (token.type !== "link" && token.type !== "image") return;
    token.href = token.href
      .replace(/^docs\//, "")
      .replace(/^\.\.\/README\.md/, "index.html")
      .replace(`../${SKETCH}`, "bridge.ino")
      .replace(/^LICENSE$/, "LICENSE.txt")
      .replace(/^([\w-]+)\.md/, "$1.html");
  },
  renderer: {
    heading({ tokens, text, depth }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
  },
});

function page(source) {
  const text = readFileSync(source, "utf8");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${text.match(/^# (.*)/)[1]}</title>
<style>${STYLE}</style>
${source === "README.md" ? "" : '<nav><a href="index.html#manual">dietorque manual</a></nav>'}
<main>${markdown.parse(text)}</main>
</html>
`;
}

export function buildManual(folder) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "index.html"), page("README.md"));
  copyFileSync("LICENSE", join(folder, "LICENSE.txt"));
  copyFileSync(SKETCH, join(folder, "bridge.ino"));
  for (const name of readdirSync("docs")) {
    if (name.endsWith(".md")) writeFileSync(join(folder, name.replace(/md$/, "html")), page(join("docs", name)));
    else copyFileSync(join("docs", name), join(folder, name));
  }
}
