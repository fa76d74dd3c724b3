// Makes dietorque-windows.zip: a folder that runs on a PC with no Node, no network and no administrator's rights.
//   npm run pack:windows                        takes Node from conda-forge, through micromamba
//   npm run pack:windows -- PATH/TO/node.exe    takes the one from an official Node 22 archive, with its LICENSE beside it
import { execSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, sep } from "node:path";
import { zipSync } from "fflate";
import { EXTERNALS } from "./externals.js";

const ARCHIVE = "dietorque-windows.zip";

// cmd.exe reads this in the PC's own code page, so it holds only ASCII. %~dp0 is its folder, whatever that is called.
const LAUNCHER = String.raw`@echo off
setlocal
if not exist "%~dp0node\node.exe" goto packed
"%~dp0node\node.exe" "%~dp0app\dist\node\dietorque.js" %*
set code=%errorlevel%
rem After a double-click the window would close on the error.
if not "%code%"=="0" if "%~1"=="" pause
exit /b %code%

:packed
echo Unpack the whole ZIP first: right-click it and choose "Extract All". Then open dietorque.cmd in the new folder.
pause
exit /b 1
`;
const MANUAL = '<!doctype html><meta http-equiv="refresh" content="0; url=app/dist/web/manual/index.html">\n';

/** What an installed package holds but never runs on 64-bit Windows. Explorer unpacks many small files slowly. */
const UNUSED = [
  /\.(map|d\.[cm]?ts|md|markdown)$/i,
  /\/(\.bin|\.github|tests?|examples?|benchmarks?|docs)\//,
  /\/prebuilds\/(?!win32-x64\/)/,
  /\/dejavu-fonts-ttf\/ttf\/(?!DejaVuSansCondensed(-Bold)?\.ttf)/,
  /\/pdfkit\/js\/pdfkit\.(standalone|browser)/,
];
const isLicence = (path) => /\/(licen[cs]e|copying|notice)[^/]*$/i.test(path);

function fail(message) {
  console.error(message);
  process.exit(2);
}

function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, "/"));
}

/** The paths of node.exe and of its licence. */
function windowsNode(given, scratch) {
  if (given) {
    const files = [given, join(dirname(given), "LICENSE")];
    const missing = files.find((file) => !existsSync(file));
    return missing
      ? fail(`There is no ${missing}. Unpack Node 22 for Windows x64, and give the path of its node.exe.`)
      : files;
  }
  const prefix = join(scratch, "node");
  const args = [
    "create",
    "-q",
    "-y",
    "-p",
    prefix,
    "--platform",
    "win-64",
    "--override-channels",
    "-c",
    "conda-forge",
    "nodejs=22",
  ];
  const { error, status } = spawnSync("micromamba", args, { stdio: ["ignore", 2, 2] });
  if (error)
    fail("Install micromamba, or unpack Node 22 for Windows x64 and run: npm run pack:windows -- PATH/TO/node.exe");
  if (status !== 0) fail("micromamba could not fetch Node for Windows. Its message is above.");
  const record = readdirSync(join(prefix, "conda-meta")).find((name) => name.startsWith("nodejs-"));
  const { extracted_package_dir: unpacked } = JSON.parse(readFileSync(join(prefix, "conda-meta", record), "utf8"));
  return [join(prefix, "node.exe"), join(unpacked, "info", "licenses", "LICENSE")];
}

function installForWindows(app) {
  for (const path of ["package-lock.json", ".npmrc", "dist", join("daq", "bridge")]) {
    cpSync(path, join(app, path), { recursive: true });
  }
  for (const name of filesIn("fixtures").filter((name) => !name.includes("/"))) {
    cpSync(join("fixtures", name), join(app, "fixtures", name));
  }
  // What is bundled into dist/ need not be installed beside it.
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const dependencies = Object.fromEntries(
    Object.entries(manifest.dependencies).filter(([name]) => EXTERNALS.includes(name)),
  );
  writeFileSync(join(app, "package.json"), JSON.stringify({ ...manifest, dependencies, devDependencies: {} }));
  execSync("npm install --omit=dev --os=win32 --cpu=x64 --ignore-scripts --no-audit --no-fund --prefix=.", {
    cwd: app,
    stdio: ["ignore", 2, 2],
  });
  return filesIn(app).filter(
    (path) => !path.startsWith("node_modules/") || isLicence(path) || !UNUSED.some((pattern) => pattern.test(path)),
  );
}

const scratch = mkdtempSync(join(tmpdir(), "dietorque-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const [nodeExe, nodeLicence] = windowsNode(process.argv[2], scratch);
const app = join(scratch, "app");
const paths = installForWindows(app);
const licences = [
  readFileSync("LICENSE", "utf8"),
  "That is dietorque's own licence. Those of the programs, libraries and fonts that come with it are in these files:\n",
  "node/LICENSE",
  ...paths.filter(isLicence).map((path) => `app/${path}`),
];
const forWindows = (text) => Buffer.from(text.replaceAll("\n", "\r\n"));
const entries = {
  "dietorque.cmd": forWindows(LAUNCHER),
  "Manual.html": forWindows(MANUAL),
  "Licences.txt": forWindows(`${licences.join("\n")}\n`),
  "node/node.exe": readFileSync(nodeExe),
  "node/LICENSE": readFileSync(nodeLicence),
  // Where the manual's commands look for them.
  ...Object.fromEntries(
    filesIn("fixtures")
      .filter((name) => /^((calibrations|experiments|files)\/)?[^/]+$/.test(name))
      .map((name) => [`fixtures/${name}`, readFileSync(join("fixtures", name))]),
  ),
  ...Object.fromEntries(paths.map((path) => [`app/${path}`, readFileSync(join(app, path))])),
};
const archive = zipSync(
  Object.fromEntries(Object.entries(entries).map(([path, bytes]) => [`dietorque/${path}`, bytes])),
);
writeFileSync(ARCHIVE, archive);
console.log(`Wrote ${ARCHIVE}: ${Object.keys(entries).length} files, ${Math.round(archive.length / 2 ** 20)} MiB.`);
