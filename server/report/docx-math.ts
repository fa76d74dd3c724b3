import { escaped } from "../../analysis/display/svg.ts";
import { spansOf, widthEm } from "../../analysis/display/symbols.ts";

/** LibreOffice, unlike Word, does not break an equation that is wider than its place. */
const LINE_EM = 36;
/** A run of small digits, a number, a word, or one sign. */
const TOKEN = /[₀-₉]+|[⁰¹²³⁴-⁹]+|\d+(?:[.,]\d+)?(?:e[+−-]?\d+)?|\p{L}[\p{L}\d_]*|./gu;

/** A lone letter is a variable. A word or a bracket is marked as text, since LibreOffice would read it as a command. */
function run(token: string): string {
  const look = /^(?:\p{L}|[\d.]+|[=+−·])$/u.test(token) ? "" : "<m:rPr><m:nor/></m:rPr>";
  return `<m:r>${look}<m:t xml:space="preserve">${escaped(token)}</m:t></m:r>`;
}

function mathOf(text: string): string {
  const atoms: string[] = [];
  const attach = (kind: "Sub" | "Sup", script: string): void => {
    const slot = `m:${kind.toLowerCase()}`;
    atoms.push(`<m:s${kind}><m:e>${atoms.pop() ?? ""}</m:e><${slot}>${mathOf(script)}</${slot}></m:s${kind}>`);
  };
  // Word sets its own room around a sign.
  for (const span of spansOf(text.replace(/ ?([=+−·]) ?/g, "$1"))) {
    if (span.shift) attach(span.shift === "sub" ? "Sub" : "Sup", span.text);
    else {
      for (const [token] of span.text.matchAll(TOKEN)) {
        if (/^\p{No}/u.test(token) && /^\d+$/.test(token.normalize("NFKC")))
          attach(/[₀-₉]/.test(token) ? "Sub" : "Sup", token.normalize("NFKC"));
        else atoms.push(run(token));
      }
    }
  }
  return atoms.join("");
}

/** An equation as Word's own (OMML), in lines that each fit the page. */
export function equationLines(text: string): string[] {
  const lines = [""];
  for (const term of text.split(/(?= [+−] )/)) {
    if (lines[0] && widthEm(lines[lines.length - 1] + term) > LINE_EM) lines.push("");
    lines[lines.length - 1] += term;
  }
  return lines.map((line) => `<m:oMathPara><m:oMath>${mathOf(line)}</m:oMath></m:oMathPara>`);
}
