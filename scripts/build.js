// Installs what is missing, then builds dist/. Plain JavaScript, since it runs before anything is installed.
import { execSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

// To install from git, npm first runs an install inside its clone. With -g that one is global too: it runs this script
// twice at once, and leaves a link to the clone, soon deleted, where the package should go. npm calls again to pack.
// package.json bundles one small dependency only because npm then unpacks this package before the others, not among them.
if (process.env._PACOTE_NO_PREPARE_ && process.env.npm_config_global === "true") {
  const lib = process.platform === "win32" ? "" : "lib";
  const target = join(process.env.npm_config_global_prefix, lib, "node_modules", "dietorque");
  if (existsSync(target) && realpathSync(target) === realpathSync(".")) {
    rmSync(target, { force: true });
    mkdirSync(target, { recursive: true });
  }
  process.exit();
}

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const { dependencies, devDependencies } = readJson("package.json");

function isInstalled([name, version]) {
  const manifest = `node_modules/${name}/package.json`;
  return existsSync(manifest) && readJson(manifest).version === version;
}

if (!Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error("Installing packages. This happens once and takes about a minute.");
  // The npm that runs this script passes its own settings down.
  execSync("npm ci --include=dev --ignore-scripts --global=false --location=project --dry-run=false --prefix=.", {
    stdio: ["ignore", 2, 2],
  });
}

const { build } = await import("vite");
for (const mode of ["production", "node", "library"]) await build({ configFile: "vite.config.ts", mode });
writeFileSync("dist/node/package.json", JSON.stringify({ type: "commonjs" }));
copyFileSync("scripts/launcher.cjs", "dist/node/dietorque.js");
// The launcher keeps the bytecode of what these use. They write nothing else, and the program runs without it too.
for (const command of [
  "trace fixtures/simulated-cut.csv --thread M16x1.5 --rpm 22.5",
  "trace fixtures/simulated-cut.csv --operation drilling --diameter 10 --feed 0.16",
  "fit published",
]) {
  const env = { ...process.env, DIETORQUE_KEEP_BYTECODE: "1", DIETORQUE_WORKSPACE: "dist/no-workspace" };
  spawnSync(process.execPath, ["dist/node/dietorque.js", ...command.split(" ")], { env, stdio: "ignore" });
}
await (await import("./build-manual.js")).buildManual("dist/web/manual");
if (process.argv.includes("--package")) {
  execSync("node node_modules/typescript/bin/tsc -p analysis", { stdio: ["ignore", 2, 2] });
}
