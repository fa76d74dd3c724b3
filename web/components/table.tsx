import type { ComponentChildren, VNode } from "preact";
import { useRef } from "preact/hooks";
import { escaped } from "../../analysis/display/svg.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { language } from "../client/language.ts";
import { Button } from "./button.tsx";
import { Symbols } from "./symbols.tsx";
import { showToast } from "./toasts.tsx";

/** A table of few columns stays narrow, so that the eye can follow a row. */
const COLUMN_PX = 150;

export interface TableColumn {
  heading: Words;
  numeric?: boolean;
}

export const textColumns = (...headings: Words[]): TableColumn[] => headings.map((heading) => ({ heading }));
export const numberColumns = (...headings: Words[]): TableColumn[] =>
  headings.map((heading) => ({ heading, numeric: true }));

export function TableHead({ columns }: { columns: TableColumn[] }): VNode {
  return (
    <thead>
      <tr>
        {columns.map(({ heading, numeric }, index) => (
          <th key={index} scope="col" class={numeric ? "number" : undefined}>
            <Symbols text={heading} />
          </th>
        ))}
      </tr>
    </thead>
  );
}

interface TableProps {
  caption?: Words;
  columns: TableColumn[];
  rows: ComponentChildren[][];
  /** Stands in for a table with no rows. */
  empty?: Words;
}

export function Table({ caption, columns, rows, empty }: TableProps): VNode {
  if (empty && rows.length === 0) return <p class="empty">{empty}</p>;
  const classes = columns.map(({ numeric }) => (numeric ? "number" : undefined));
  return (
    <div class="copyable">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a long table */}
      <div class="table-frame" tabIndex={0}>
        <table style={{ minWidth: `min(100%, ${columns.length * COLUMN_PX}px)` }}>
          {caption && (
            <caption>
              <Symbols text={caption} />
            </caption>
          )}
          <TableHead columns={columns} />
          <tbody>
            {rows.map((row, rowIndex) => (
              <tr key={rowIndex}>
                {row.map((cell, index) => (
                  <td key={index} class={classes[index]}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <CopyTable />
    </div>
  );
}

/** A button that copies the nearest table or list of facts, or the one in `from`, so that Word and Excel paste it as a table. */
export function CopyTable({ from }: { from?: () => Element }): VNode {
  const self = useRef<HTMLSpanElement>(null);
  function copy(): void {
    let holder: Element | null | undefined = from?.() ?? self.current;
    while (holder && !holder.querySelector("table, dl")) holder = holder.parentElement;
    const rows = [...(holder?.querySelector("table, dl")?.querySelectorAll("tr, dl > div") ?? [])];
    toClipboard(rows.map((row) => [...row.children].map(cellOf)));
    showToast({ text: msg`Copied. Paste it into Word or Excel.` });
  }
  return (
    <span class="aside-action" ref={self}>
      <Button kind="quiet" onClick={copy}>{msg`Copy table`}</Button>
    </span>
  );
}

interface CopiedCell {
  text: string;
  html: string;
}

/** A field gives its value, and what is only there to be pressed or heard gives nothing. */
function partsOf(node: Node): CopiedCell[] {
  const plain = (text: string): CopiedCell[] => [{ text, html: escaped(text) }];
  if (node instanceof HTMLInputElement) return plain(node.type === "checkbox" ? "" : node.value);
  if (node instanceof HTMLSelectElement) return plain(node.selectedOptions[0]?.text ?? "");
  if (!(node instanceof Element)) return plain(node.textContent ?? "");
  if (node.matches("svg, .unseen, td button")) return [];
  const inner = [...node.childNodes].flatMap(partsOf);
  const name = node.localName;
  if (name !== "sub" && name !== "sup")
    return node.matches("div, p, small, .badge") ? [...plain(" "), ...inner] : inner;
  return inner.map(({ text, html }) => ({
    text: (name === "sub" ? "_" : "^") + text,
    html: `<${name}>${html}</${name}>`,
  }));
}

function cellOf(cell: Element): CopiedCell {
  const parts = partsOf(cell);
  const whole = (key: keyof CopiedCell): string => parts.map((part) => part[key]).join("");
  const text = whole("text").replace(/\s+/g, " ").trim();
  const name = cell.localName === "th" ? "th" : "td";
  const span = cell.getAttribute("colspan") ?? 1;
  const number = text.replaceAll("−", "-");
  const digits = number.replace(language.decimalMark, ".");
  if (/^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/.test(digits)) {
    // x:num gives Excel the value whatever its decimal mark, where 1.5 might otherwise become the first of May.
    return { text: number, html: `<${name} align="right" x:num="${Number(digits)}">${number}</${name}>` };
  }
  // Text stays text: "=1+1" is no formula.
  const html = `<${name} colspan="${span}" style='mso-number-format:"\\@"'>${whole("html").trim()}</${name}>`;
  return { text: text.replace(/^(?=[=+\-@])/, "'"), html };
}

/** The newer clipboard interface is closed to a page on a lab's plain-HTTP network. */
function toClipboard(rows: CopiedCell[][]): void {
  const fill = (event: ClipboardEvent): void => {
    const body = rows.map((row) => `<tr>${row.map(({ html }) => html).join("")}</tr>`).join("");
    event.clipboardData?.setData(
      "text/html",
      `<meta charset="utf-8"><table border="1" style="border-collapse:collapse">${body}</table>`,
    );
    event.clipboardData?.setData("text/plain", rows.map((row) => row.map(({ text }) => text).join("\t")).join("\n"));
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  if (!copied) throw new InputError(msg`The browser did not allow copying. Select the table and press Ctrl-C.`);
}
