import { escaped, tag } from "../../analysis/display/svg.ts";
import { spansOf } from "../../analysis/display/symbols.ts";
import {
  figureSvg,
  type Item,
  type PrintedCell,
  type PrintedFigure,
  type ReportLayout,
  TEXT_WIDTH_PT,
} from "./layout.ts";
import STYLE from "./report.css?raw";
import { type FittedTable, fitTable } from "./table-parts.ts";

/** One file with its style and charts inside. Its policy forbids scripts and any request. */
export async function write(layout: ReportLayout): Promise<Uint8Array> {
  const { title, subtitle, language, simulated, imprint, sections } = layout;
  const body = sections.map(
    ({ heading, items }) => `${heading && `<h2>${markup(heading)}</h2>`}\n${items.map(itemHtml).join("\n")}`,
  );
  return Buffer.from(`<!doctype html>
<html lang="${language.code}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escaped(title)}</title>
<style>${STYLE}${simulated ? `@page { @bottom-left { content: "${simulated.mark}"; font: bold 8pt sans-serif; } }` : ""}</style>
</head>
<body>
<header>
<h1>${markup(title)}</h1>
<p>${markup(subtitle)}</p>
${simulated ? `<p class="simulated">${simulated.notice}</p>` : ""}
</header>
<main>
${body.join("\n")}
</main>
<footer>${imprint}</footer>
</body>
</html>
`);
}

function markup(text: string): string {
  return spansOf(text)
    .map((span) => (span.shift ? tag(span.shift, {}, escaped(span.text)) : escaped(span.text)))
    .join("");
}

function cellHtml(cell: PrintedCell, text: string = cell.text): string {
  return cell.strong ? `<strong>${markup(text)}</strong>` : markup(text);
}

function itemHtml(item: Item): string {
  switch (item.kind) {
    case "paragraph":
      return `<p>${markup(item.text)}</p>`;
    case "warning":
      return `<p class="warning">${markup(item.text)}</p>`;
    case "equation":
      return `<p class="equation"><span>${markup(item.text)}</span> <span>(${item.number})</span></p>`;
    case "facts":
      return `<dl>${item.facts.map((fact) => `<dt>${markup(fact.label)}</dt><dd>${cellHtml(fact.cell, fact.text)}</dd>`).join("\n")}</dl>`;
    case "figures":
      return `<div class="figures">${item.figures.map(figureHtml).join("\n")}</div>`;
    case "table":
      return fitTable(item).map(tableHtml).join("\n");
  }
}

function figureHtml(figure: PrintedFigure): string {
  const caption = `<b>${figure.noun} ${figure.number}.</b> ${markup(figure.chart.title)}`;
  return `<figure>${figureSvg(figure, "Segoe UI, Arial, sans-serif").content}<figcaption>${caption}</figcaption></figure>`;
}

function tableHtml({ noun, number, continuation, caption, continued, fontPt, columns, rows }: FittedTable): string {
  const classes = columns.map(({ numeric }) => (numeric ? ' class="number"' : ""));
  const head = columns.map(({ heading, widthPt }, column) => {
    const width = `${((100 * widthPt) / TEXT_WIDTH_PT).toFixed(1)}%`;
    return `<th scope="col" style="width:${width}"${classes[column]}>${markup(heading)}</th>`;
  });
  const body = rows.map((row) => row.map((cell, column) => `<td${classes[column]}>${cellHtml(cell)}</td>`).join(""));
  return `<div class="table"><table${fontPt < 8 ? ' class="small"' : ""}>
<caption><b>${continued ? continuation : `${noun} ${number}`}.</b> ${markup(caption)}</caption>
<thead><tr>${head.join("")}</tr></thead>
<tbody>${body.map((row) => `<tr>${row}</tr>`).join("\n")}</tbody>
</table></div>`;
}
