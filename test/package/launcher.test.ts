import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { wrap } from "node:module";
import { join, resolve } from "node:path";
import { Script } from "node:vm";
import { expect, it } from "vitest";
import { scratchFolder, start } from "../support/product.ts";

const [platform] = readdirSync("dist/node/bytecode");
const kept = readdirSync(join("dist/node/bytecode", platform));

it("keeps bytecode that this Node accepts, for the files that every command loads", () => {
  const name = kept.find((each) => each.startsWith("base-"));
  const cachedData = readFileSync(join("dist/node/bytecode", platform, name));
  const script = new Script(wrap(readFileSync(join("dist/node", name), "utf8")), { cachedData });
  expect(script.cachedDataRejected).toBe(false);
});

it.each([
  ["is missing", (path) => rmSync(path)],
  ["was cut short", (path) => writeFileSync(path, readFileSync(path).subarray(0, 100))],
])("prints the same where the bytecode %s", async (_, spoil) => {
  const folder = scratchFolder();
  cpSync("dist/node", join(folder, "dist/node"), { recursive: true });
  symlinkSync(resolve("fixtures"), join(folder, "fixtures"));
  for (const name of kept) spoil(join(folder, "dist/node/bytecode", platform, name));
  const command = [process.execPath, join(folder, "dist/node/dietorque.js")];
  const [usual, spoilt] = await Promise.all([{}, { command }].map((how) => start(["fit", "published"], how).ended));
  expect(usual.code).toBe(0);
  expect(spoilt).toEqual(usual);
});
