import { exec } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { PROGRAM, scratchFolder } from "../support/product.ts";

const pages = readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .map((name) => {
    const blocks = readFileSync(join("docs", name), "utf8").match(/^```sh[^`]*/gm) ?? [];
    return { name, lines: blocks.flatMap((block) => block.match(/^dietorque .*/gm) ?? []) };
  })
  .filter(({ lines }) => lines.length > 0);

it.each(pages)("runs every command of $name as it is typed", async ({ lines }) => {
  const cwd = scratchFolder();
  cpSync("fixtures", join(cwd, "fixtures"), { recursive: true });
  const env = { ...process.env, DIETORQUE_WORKSPACE: scratchFolder() };
  for (const line of lines) {
    const typed = line.replace("dietorque", `"${process.execPath}" "${PROGRAM}"`);
    const { code = 0, stderr } = await promisify(exec)(typed, { cwd, env }).catch((error) => error);
    // There is no such port here, and nothing else may be wrong.
    const [port] = line.match(/COM\d/) ?? [];
    if (port) expect(stderr, line).toContain(port);
    expect(code, `${line}\n${stderr}`).toBe(port ? 2 : 0);
  }
});
