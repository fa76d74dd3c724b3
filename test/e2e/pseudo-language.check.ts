import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import JSZip from "jszip";
import { beforeAll, expect, it } from "vitest";
import { CALCULATORS } from "../../analysis/calculators/registry.ts";
import { openPage } from "../support/browser.ts";
import { dietorque, formOf, scratchFolder, serve } from "../support/product.ts";
import { pseudoProgram, unworded } from "../support/pseudo-language.ts";
import { copyOfFixtureWorkspace } from "../support/stored-runs.ts";

/** The fixture's names are in Cyrillic, but for its files' headings. The published tables are data too. */
const PUBLISHED = ["factorial-d16t.csv", "seven-materials.csv"].flatMap((name) =>
  readFileSync(join("fixtures", name), "utf8")
    .split("\n")
    .filter((line) => !line.startsWith("#")),
);
const OWN = `torque time raw fluid published ${PUBLISHED.join(" ").replace(/\d+\.\d+/g, "")}`;

let [server, command] = [null, null];
beforeAll(async () => {
  command = pseudoProgram();
  server = await serve([], { workspace: copyOfFixtureWorkspace(3), command });
});

const idsOf = async (path) => (await server.api("GET", path)).items.map(({ id }) => id);
const textIn = (markup) =>
  markup
    .replace(/<(style|w:instrText)[\s\S]*?<\/\1>|<sub>.*?<\/sub>/g, "")
    .replace(/<[^>]*>/g, "\n")
    .replace(/&\w+;/g, " ");

/** All that a page holds, folded or not, with what it tells a screen reader or a resting pointer. */
function pageText() {
  const texts = [document.title];
  for (const element of document.body.querySelectorAll(
    "*:not(script, style, code, pre, kbd, sub, textarea, datalist *)",
  )) {
    for (const name of ["title", "aria-label", "placeholder", "label"]) texts.push(element.getAttribute(name));
    for (const node of element.childNodes) if (node.nodeType === Node.TEXT_NODE) texts.push(node.data);
  }
  return texts.join("\n");
}

it("shows nothing but messages on any page", async () => {
  const runs = await idsOf("/runs");
  const experiments = [...(await idsOf("/experiments")), "published-materials"];
  const paths = [
    ...["/", "/runs", "/runs?trash", `/runs?overlay=${runs.slice(-4)}`, `/runs/${runs[0]}?spectrum`, "/runs/0"],
    ...runs.map((id) => `/runs/${id}`),
    ...["/experiments", "/experiments/new", "/experiments/import"],
    ...experiments.flatMap((id) =>
      ["", "/plan", "/fit", "/comparison", "/report"].map((tab) => `/experiments/${id}${tab}`),
    ),
    ...["/tools", ...(await idsOf("/tools")).map((id) => `/tools/${id}`)],
    ...["/die", "/die/search", "/die/materials", "/die?thread=M20x1.5&lands=99"],
    ...CALCULATORS.map(({ name }) => `/calculators/${name}`),
    ...["/rig", "/rig/calibrate", "/rig/calibrate?from=table", "/nowhere"],
    ...(await idsOf("/calibrations")).map((id) => `/rig/calibrate?id=${id}`),
  ];
  const page = await openPage(server.url, { locale: "bg" });
  const found = new Map();
  async function read(place) {
    // Opening one fold may draw further ones.
    for (let depth = 0; depth < 2; depth++) {
      await page.evaluate(() =>
        document.querySelectorAll("details").forEach((each) => void each.setAttribute("open", "")),
      );
      await page.waitForTimeout(60);
    }
    const text = await page.evaluate(pageText);
    expect(text, place).toContain("жж");
    for (const line of unworded(text, OWN)) if (!found.has(line)) found.set(line, place);
  }
  for (const path of paths) {
    await page.goto(server.url + path, { waitUntil: "networkidle" });
    await read(path);
  }
  await page.goto(`${server.url}/runs`, { waitUntil: "networkidle" });
  const buffer = Buffer.from("Уредба 2\nвреме;момент\n0;1,5\n0,1;1,6\n0,2;1,7\n");
  await page.locator("input[type=file]").first().setInputFiles({ name: "запис.csv", mimeType: "text/csv", buffer });
  await page.waitForTimeout(1500);
  await read("a file's preview");
  expect([...found].map(([line, place]) => `${place}: ${line}`)).toEqual([]);
  expect(page.errors).toEqual([]);
});

it("prints nothing but messages in any kind of report", async () => {
  const found = new Map();
  const note = (place, text, own = OWN) => {
    expect(text, place).toContain("жж");
    for (const line of unworded(text, own)) if (!found.has(line)) found.set(line, place);
  };
  async function report(path, format, body?) {
    const init = body && {
      method: "POST",
      body: JSON.stringify(body),
      headers: { "content-type": "application/json" },
    };
    const response = await fetch(`${server.url}/api${path}?format=${format}&full=true&language=bg`, init);
    expect(response.status, path).toBe(200);
    if (format === "html") return textIn(await response.text());
    const parts = (await JSZip.loadAsync(await response.arrayBuffer())).file(/^word\/(document|footer|header)\d*\.xml/);
    return textIn((await Promise.all(parts.map((part) => part.async("string")))).join(""));
  }
  for (const kind of ["/runs", "/experiments", "/calibrations"])
    for (const id of await idsOf(kind)) note(`${kind}/${id}`, await report(`${kind}/${id}/report`, "html"));
  note("a DOCX", await report("/experiments/published/report", "docx"));
  for (const { name, example } of CALCULATORS) note(name, await report(`/calculators/${name}`, "html", example));

  const file = join(scratchFolder(), "report.html");
  const [tool] = await idsOf("/tools");
  await dietorque(["wear", tool, "--full", "--language", "bg", "--report", file], {
    workspace: server.workspace,
    command,
  });
  note("wear", textIn(readFileSync(file, "utf8")));

  for (const folder of ["fixtures/experiments", "fixtures/tables"]) {
    for (const name of readdirSync(folder).filter((each) => each.endsWith(".csv"))) {
      const table = readFileSync(join(folder, name), "utf8");
      const made = await server.api("POST", "/experiments/import", formOf(table, "таблица.csv")).catch(() => null);
      const own = `${OWN} ${table.replace(/(?<![a-z])\d+\.\d+/gi, "")}`;
      if (made) note(name, await report(`/experiments/${made.id}/report`, "html"), own);
    }
  }
  expect([...found].map(([line, place]) => `${place}: ${line}`)).toEqual([]);
});
