import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { writeReport } from "../../server/report/write-report.ts";
import { expectAccessible, openPage } from "../support/browser.ts";
import { scratchFolder, serve } from "../support/product.ts";

const folder = scratchFolder();

function inLibreOffice(file, ...flags) {
  execFileSync(
    "soffice",
    [`-env:UserInstallation=file://${folder}/profile`, "--headless", ...flags, "--outdir", folder, file],
    { stdio: "ignore" },
  );
}

it("saves a chart at a column's width, in black and white, and gives its numbers", async () => {
  const page = await openPage(`${(await serve()).url}/die`);
  await page.locator("figure", { hasText: "N·m" }).getByRole("button", { name: "Save figure" }).first().click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Colours").selectOption({ label: "Black and white" });
  await expectAccessible(page);
  async function saved(name) {
    const [download] = await Promise.all([page.waitForEvent("download"), dialog.getByRole("button", { name }).click()]);
    const path = join(folder, `figure.${download.suggestedFilename().split(".").at(-1)}`);
    await download.saveAs(path);
    return path;
  }

  const svg = await saved("SVG");
  for (const colour of readFileSync(svg, "utf8").match(/"#\w{6}"/g)) expect(colour).toMatch(/#(\w\w)\1\1/);
  inLibreOffice(svg, "--convert-to", "pdf");
  const [, widthPt] = execFileSync("pdfinfo", [join(folder, "figure.pdf")], { encoding: "utf8" }).match(
    /Page size:\s+([\d.]+)/,
  );
  expect((widthPt / 72) * 25.4).toBeCloseTo(85, 0);

  const png = readFileSync(await saved("PNG"));
  expect(png.readUInt32BE(16)).toBe(Math.round((85 / 25.4) * 300));
  expect(png.readUInt32BE(png.indexOf("pHYs") + 4) * 0.0254).toBeCloseTo(300, 1);
  expect(readFileSync(await saved("CSV"), "utf8")).toMatch(/N·m.*\n[\d.]+,/);
});

it("copies a table that a spreadsheet takes as one, with its numbers as numbers", async () => {
  const page = await openPage(`${(await serve()).url}/experiments/published/fit`, { permissions: ["clipboard-read"] });
  await page.getByRole("heading", { name: "Tests" }).click();
  const table = page.locator(".copyable", { hasText: "Student's test" });
  await table.getByRole("button", { name: "Copy table" }).click();
  const [html, text] = await page.evaluate(async () => {
    const [item] = await navigator.clipboard.read();
    return Promise.all(["text/html", "text/plain"].map(async (type) => (await item.getType(type)).text()));
  });
  // The chamfer's coefficient in Ivanov 2010 is −213.
  expect(text).toMatch(/^κ_r.*\t-213[\d.]*\t/m);
  writeFileSync(join(folder, "table.html"), `<meta charset="utf-8">${html}`);
  inLibreOffice(
    join(folder, "table.html"),
    "--infilter=HTML (StarCalc)",
    "--convert-to",
    "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,true",
  );
  expect(readFileSync(join(folder, "table.csv"), "utf8")).toMatch(/^"κr.*",-213[\d.]*,/m);
});

it("writes equations that LibreOffice sets whole, whatever the names in them", async () => {
  const equations = [
    "k_c = 8000 · M / ((d² − bore²) · f)",
    "ln life = 1.5e−7 x₁[oil]x₂ − 2 [fluid = over|sum] + 3 сила·κ_r² + …",
    "kienzle: k_c = k_c1.1 · a^(−0.27) · exp(−0.01 γ_p)",
    `y = 1${" + 1234.5 speed·depth".repeat(8)} + 777`,
  ];
  const sections = [{ heading: "", blocks: equations.map((text) => ({ kind: "equation", text })) }];
  writeFileSync(
    join(folder, "math.docx"),
    await writeReport({ title: "", subtitle: "", sections }, { format: "docx" }),
  );
  inLibreOffice(join(folder, "math.docx"), "--convert-to", "pdf");
  const text = execFileSync("pdftotext", ["-raw", join(folder, "math.pdf"), "-"], { encoding: "utf8" });
  for (const part of ["8000", "bore", "over", "sum", "сила", "0.27", "777"]) expect(text).toContain(part);
  // Its marks for what it cannot read, and for a missing operand.
  expect(text).not.toMatch(/[¿❑]/);
});
