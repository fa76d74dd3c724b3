import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { dietorque, dietorqueJson, scratchFolder, serve } from "../support/product.ts";
import { copyOfFixtureWorkspace } from "../support/stored-runs.ts";

const API = readFileSync("docs/api.md", "utf8");
const MANUAL = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
]
  .map((path) => readFileSync(path, "utf8"))
  .join("\n");
const DIE = "--thread M16x1.5 --lands 5 --chamfer 25";
const matches = (text, pattern) => [...new Set([...text.matchAll(pattern)].map((match) => match[1]))];

it("has every command and flag that the manual shows", async () => {
  const commands = matches((await dietorque(["--help"])).stdout, /^ {2}([a-z]+)\b/gm);
  expect(commands).toEqual(expect.arrayContaining(matches(MANUAL, /^dietorque ([a-z]+) +[-\w]+[./-]/gm)));
  const calculators = matches(MANUAL, /dietorque (calc [a-z][a-z-]+)/g);
  let help = "";
  for (const command of [...commands, ...calculators])
    help += (await dietorque([...command.split(" "), "--help"])).stdout;
  const flags = matches(
    `${readFileSync("docs/commands.md", "utf8")} ${MANUAL.match(/dietorque [a-z]+ .*/g)}`,
    /[ `](--[a-z][a-z-]+)/g,
  );
  expect(flags.length).toBeGreaterThan(50);
  expect(flags.filter((flag) => !help.includes(flag) && flag !== "--version")).toEqual([]);
});

it("has each shared flag in every command that the manual gives it", async () => {
  const shared = readFileSync("docs/commands.md", "utf8").split("## Shared flags")[1].split("## ")[0];
  const rows = shared.match(/^\| [`A].*/gm).map((row) => row.split("|"));
  expect(rows.length).toBeGreaterThan(7);
  const helps = {};
  for (const [, commands, flags] of rows) {
    const named = matches(commands, /`(\w+)`/g);
    for (const command of named.length > 0 ? named : ["trace", "import", "export", "calibrate", "fit", "compare"]) {
      helps[command] ??= matches((await dietorque([command, "--help"])).stdout, /^ {2}(--[a-z-]+)/gm);
      expect(helps[command], command).toEqual(expect.arrayContaining(matches(flags, /`(--[a-z-]+)`/g)));
    }
  }
});

it("has every route that the manual shows", async () => {
  const { paths } = await (await serve()).api("GET", "/openapi.json");
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map(
      (method) =>
        new RegExp(
          `^${method} (/api)?${path
            .replace(/^\/api/, "")
            .replace(/\{\w+\}/g, "[^/]+")
            .replace(/(?<=calculators\/).*/, "NAME")}$`,
          "i",
        ),
    ),
  );
  const shown = matches(API, /`([A-Z]+ \/[^`?]+)/g);
  expect(shown.length).toBeGreaterThan(30);
  expect(shown.filter((route) => !routes.some((each) => each.test(route)))).toEqual([]);
});

function keysIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [key, ...keysIn(inner)]);
}

it.each([
  ["runs", "", "record"],
  ["simulate", `${DIE} --rate 10`],
  ["calibrate", "fixtures/calibration.csv"],
  ["trace", `fixtures/simulated-cut.csv ${DIE}`],
  ["plan", "--factor A=1:2 --factor B=1:3 --seed 1"],
  ["wear", "TOOL"],
  ["die", `${DIE} --material D16T`],
  ["calc", "drill-runout --diameter 11 --feed 0.25 --runout 0.06", "calc NAME"],
])("prints the keys that the manual shows for %s", async (command, flags, row = command) => {
  const workspace = copyOfFixtureWorkspace(command === "wear" ? 2 : 1);
  const [tool] = command === "wear" ? readdirSync(`${workspace}/tools`) : [""];
  const args = `${command} ${flags}`.trim().replace("TOOL", tool.replace(".json", "")).split(" ");
  const shown = API.match(new RegExp(`^\\| \`${row}\` \\| \`(.*?)\``, "m"))[1].match(/\w+/g);
  expect(keysIn(await dietorqueJson(args, { workspace }))).toEqual(expect.arrayContaining(shown));
});

it("prints the keys that the manual shows for a cut and a fit", async () => {
  const cutOf = async (flags) =>
    keysIn((await dietorqueJson(`trace fixtures/simulated-cut.csv ${flags}`.split(" "))).cut);
  const [die, steady] = matches(API, /`\{((?:cuttingTorqueNm|steady:).*?)\}`/g).map((keys) => keys.match(/\w+/g));
  expect(await cutOf(DIE)).toEqual(expect.arrayContaining(die));
  expect(await cutOf("--operation steady")).toEqual(expect.arrayContaining(steady));
  const table = API.slice(API.indexOf("| Key of `fit`")).split("\n\n")[0].split("\n").slice(2);
  const shown = table.flatMap((row) => matches(row.split("|")[1], /`(\w+)`/g));
  expect(Object.keys(await dietorqueJson(["fit", "published"]))).toEqual(expect.arrayContaining(shown));
});

it("prints the keys that the manual shows for a tap and for a reference", async () => {
  const tap = "--operation tapping --thread M6x1 --bore 5 --rpm 300".split(" ");
  const [hole, fluids] = ["hole.csv", "fluids.csv"].map((name) => join(scratchFolder(), name));
  writeFileSync(hole, (await dietorqueJson(["simulate", ...tap])).text);
  const { cut } = await dietorqueJson(["trace", hole, ...tap]);
  const shown = matches(API, /`\{((?:channels|reversal):.*?)\}`/g).map((keys) => keys.match(/\w+/g));
  expect(shown).toHaveLength(2);
  for (const [key, ...inner] of shown) expect(keysIn(cut[key]), key).toEqual(expect.arrayContaining(inner));

  const blocks = ["oil", "A", "B", "oil", "B", "A", "oil"];
  const rows = blocks.flatMap((fluid, block) =>
    [0, 1, 2].map((cut) => `${fluid},${{ oil: 10, A: 11, B: 12 }[fluid] + ((7 * cut + 3 * block) % 5) / 20}`),
  );
  writeFileSync(fluids, ["fluid,torque_Nm", ...rows].join("\n"));
  const { against, drift } = await dietorqueJson(["fit", fluids, "--reference", "oil"]);
  expect(keysIn(against)).toEqual(expect.arrayContaining(["level", "n", "percent", "interval", "efficiencyPercent"]));
  expect(keysIn(drift)).toEqual(expect.arrayContaining(["percent", "interval"]));
});

it("exports what the manual shows", async () => {
  const names = ["InputError", "cutoffHz", "findCuts", "grooveOf", "kcOf", "lowPass"];
  expect(Object.keys(await import("../../dist/library/index.js")).sort()).toEqual(names);
  for (const name of names) expect(API).toContain(name);
});
