import { spawnSync } from "node:child_process";
import { promises as files, mkdirSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { basename, join } from "node:path";
import { expect, it, vi } from "vitest";
import { fileNameFor } from "../../../analysis/quantities/file-name.ts";
import { expandWildcards } from "../../../server/cli/wildcards.ts";
import { addMaterial } from "../../../server/die/materials.ts";
import { runs } from "../../../server/runs/runs.ts";
import { draftOf, replaceFile } from "../../../server/workspace/disk.ts";
import { scratchFolder } from "../../support/product.ts";

it("clears the drafts of a killed process, and leaves those that may still be written", async () => {
  const workspace = scratchFolder();
  const folder = join(workspace, "runs");
  const ours = basename(draftOf("ours"));
  const killed = basename(draftOf("killed")).replace(`.${process.pid}-`, `.${spawnSync("true").pid}-`);
  const [elsewhere, old, users] = ["a.7-other_abc123.tmp", "b.7-abc123.tmp", "notes.tmp"];
  for (const name of [ours, killed, elsewhere, old, users]) mkdirSync(join(folder, name, "part"), { recursive: true });
  for (const name of [old, users]) utimesSync(join(folder, name), 0, 0);
  expect(await runs.list(workspace)).toEqual({ items: [], damaged: [] });
  expect(readdirSync(folder).sort()).toEqual([elsewhere, users, ours]);
});

it("names a read-only disk as that, though Node reports a missing folder", async () => {
  const workspace = scratchFolder();
  const mkdir = vi.spyOn(files, "mkdir").mockImplementation(async (path, options) => {
    if (path !== workspace) throw Object.assign(new Error(), { code: options?.recursive ? "ENOENT" : "EROFS" });
  });
  syncBuiltinESMExports();
  const refusal = await replaceFile(join(workspace, "trash", "runs", "a.json"), "").catch((error) => error);
  mkdir.mockRestore();
  syncBuiltinESMExports();
  expect(refusal.code).toBe("EROFS");
});

it("gives no file a name that Windows keeps for a device", async () => {
  const workspace = scratchFolder();
  const measured = { kc: 2000, lands: 5, chamferDeg: 20, rakeDeg: 20 };
  for (const name of ["AUX", "com1", "Nul.", "Auxiliary"]) await addMaterial(workspace, { name, kM: 1.5, measured });
  expect(readdirSync(join(workspace, "materials")).sort()).toEqual([
    "AUX-2.json",
    "Auxiliary.json",
    "Nul-2.json",
    "com1-2.json",
  ]);
  expect(["CON", "lpt1.2", "Conditions"].map(fileNameFor)).toEqual(["_CON", "_lpt1.2", "Conditions"]);
});

it("expands * and ? where the shell did not, in the order of the files' numbers", async () => {
  const folder = scratchFolder();
  for (const name of ["cut (10).CSV", "cut (2).csv", "cut (2)xcsv", "~$cut.csv", "._cut.csv", "Опит 1.txt"])
    writeFileSync(join(folder, name), "");
  const found = async (pattern) => (await expandWildcards(join(folder, pattern))).map((path) => basename(path));
  expect(await found("*.csv")).toEqual(["cut (2).csv", "cut (10).CSV"]);
  expect(await found("cut (?).csv")).toEqual(["cut (2).csv"]);
  expect(await found("опит*")).toEqual(["Опит 1.txt"]);
  await expect(found("*.xlsx")).rejects.toMatchObject({ details: { kind: "missing" } });
});
