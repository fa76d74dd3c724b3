import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdirSync, openSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { beforeAll, expect, it } from "vitest";
import { onCleanUp, scratchFolder } from "../support/product.ts";

// Wine lists no serial ports and opens no browser, so neither is tried here.

const scratch = scratchFolder();
const env = {
  ...process.env,
  WINEPREFIX: join(scratch, "wine"),
  WINEDEBUG: "-all",
  WINEDLLOVERRIDES: "mscoree=;mshtml=;winedbg.exe=",
  LC_ALL: "C.UTF-8",
  DIETORQUE_WORKSPACE: "C:\\Лаборатория\\Мои опити",
};
const lab = join(env.WINEPREFIX, "drive_c", "Лаборатория");
const folder = join(lab, "Нова папка (2)", "dietorque");
let started = 0;

/** Node under Wine cannot write to a Unix pipe, so its output goes to a file. */
function launch(...args) {
  const log = join(scratch, `${started++}.log`);
  const out = openSync(log, "w");
  const child = spawn("wine", ["cmd", "/c", "dietorque.cmd", ...args], {
    cwd: folder,
    env,
    stdio: ["ignore", out, out],
  });
  const output = () => readFileSync(log, "utf8");
  return { output, ended: once(child, "close").then(([code]) => ({ code, output: output() })) };
}

beforeAll(() => {
  execFileSync(process.execPath, ["scripts/pack-windows.js"], { stdio: "pipe" });
  // Wine says Windows 7 by default, which Node refuses.
  for (const args of [
    ["wineboot", "-i"],
    ["winecfg", "-v", "win10"],
  ])
    execFileSync("wine", args, { env, stdio: "ignore" });
  onCleanUp(() => once(spawn("wineserver", ["-k"], { env }), "close"));
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync("dietorque-windows.zip")))) {
    const path = join(dirname(folder), name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes);
  }
}, 600_000);

it("holds the licences and the manual", () => {
  expect(readdirSync(folder).sort()).toEqual([
    "Licences.txt",
    "Manual.html",
    "app",
    "dietorque.cmd",
    "fixtures",
    "node",
  ]);
  const listed = readFileSync(join(folder, "Licences.txt"), "utf8").match(/^(app|node)\/.*/gm);
  expect(listed).toEqual(expect.arrayContaining(["node/LICENSE", "app/node_modules/dejavu-fonts-ttf/LICENSE"]));
  expect(listed.filter((path) => !existsSync(join(folder, path)))).toEqual([]);
  expect(existsSync(join(folder, readFileSync(join(folder, "Manual.html"), "utf8").match(/url=([^"]+)/)[1]))).toBe(
    true,
  );
});

it("is the command line when given arguments, and passes on a refusal", async () => {
  const traced = await launch("trace", "fixtures/simulated-cut.csv", "--json").ended;
  expect(JSON.parse(traced.output).cut.cuttingTorqueNm).toBeCloseTo(18.1, 0);
  expect(await launch("trace", "nothing.csv").ended).toMatchObject({
    code: 2,
    output: expect.stringContaining("nothing.csv"),
  });
});

it("imports the files that a wildcard stands for, which cmd.exe does not expand", async () => {
  mkdirSync(join(folder, "cuts"));
  for (const name of ["cut-1.csv", "cut-2.csv", "notes.txt"])
    copyFileSync("fixtures/simulated-cut.csv", join(folder, "cuts", name));
  const { code, output } = await launch("import", "cuts\\*.csv", "--workspace", "imported").ended;
  expect(code, output).toBe(0);
  expect(readdirSync(join(folder, "imported", "runs"))).toHaveLength(2);
});

it("opens the dashboard, stores a simulated cut, writes all four reports, and is found by a second start", async () => {
  const first = launch();
  await expect.poll(first.output, { timeout: 120_000 }).toMatch(/http:\S+\s/);
  const [url] = first.output().match(/http:\S+/);
  const get = (path) => fetch(url + path);
  expect(await (await get("/")).text()).toContain("dietorque");
  expect(await (await get("/manual/index.html")).text()).toContain("<h1");

  await fetch(`${url}/api/bench/simulate-cut`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: '{"speed":10}',
  });
  const newest = async () => (await (await get("/api/runs")).json()).items[0];
  await expect
    .poll(async () => (await newest())?.brief?.results[0]?.kc, { timeout: 180_000, interval: 1000 })
    .toBeGreaterThan(1000);
  expect(readdirSync(join(lab, "Мои опити", "runs"))).toEqual([(await newest()).id]);

  for (const [format, opening] of Object.entries({ pdf: "%PDF", docx: "PK", xlsx: "PK", html: "<!doctype" })) {
    const report = await (await get(`/api/experiments/published/report?format=${format}`)).text();
    expect(report.slice(0, opening.length)).toBe(opening);
  }
  const second = launch();
  await expect.poll(second.output, { timeout: 60_000 }).toContain(url);
  expect((await second.ended).code).toBe(0);
});

it("waits for a key after an error, when it was double-clicked", async () => {
  writeFileSync(join(folder, "app", "dist", "node", "dietorque.js"), "console.error('Broken'); process.exit(2);");
  expect((await launch().ended).output).toMatch(/Broken.*Press any key/s);
});
