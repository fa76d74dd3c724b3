import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { expect, it } from "vitest";
import { EXTERNALS } from "../../scripts/externals.js";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const IMPORT =
  /(?:^(?:import|export|\})[^"\n]*?(?:from |import )|^import |\b(?:import|require|resolve)\()"((?:@[\w.-]+\/)?\w[\w.:-]*)[^"]*"/gm;

function packagesImportedIn(...folders) {
  const texts = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => /\.(tsx?|js)$/.test(name))
      .map((name) => readFileSync(`${folder}/${name}`, "utf8")),
  );
  const names = texts.flatMap((text) => [...text.matchAll(IMPORT)].map(([, name]) => name));
  return [...new Set(names)].filter((name) => !isBuiltin(name));
}

it("lists as dependencies just the packages that the product uses", () => {
  const imported = packagesImportedIn("analysis", "daq", "server", "web");
  expect(imported).toContain("zod");
  expect(Object.keys(dependencies).sort()).toEqual([...new Set([...imported, ...EXTERNALS])].sort());
});

it("loads only the listed externals once built", () => {
  const loaded = packagesImportedIn("dist/node");
  expect(loaded).toContain("fastify");
  expect(loaded.filter((name) => !EXTERNALS.includes(name))).toEqual([]);
});
