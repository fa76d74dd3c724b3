import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "Google Chrome", "chrome.exe", "msedge.exe"];
const FOLDERS = [...(process.env.PATH ?? "").split(delimiter), "/Applications/Google Chrome.app/Contents/MacOS"];

/** Runs once before the tests: a browser that is installed, else Debian's. */
export default function findBrowser() {
  const installed = FOLDERS.flatMap((folder) => NAMES.map((name) => join(folder, name))).find(existsSync);
  try {
    process.env.DIETORQUE_TEST_BROWSER ??= installed ?? unpackedFromDebian(resolve("node_modules/.cache/chromium"));
  } catch (cause) {
    throw new Error("The tests need Chrome or Chromium. Install one, or name it in DIETORQUE_TEST_BROWSER.", { cause });
  }
}

/** Chromium and the libraries that this machine lacks go into `folder`, so that it needs no root and changes nothing else. */
function unpackedFromDebian(folder) {
  const [launcher, root, apt] = ["chromium", "root", "apt"].map((name) => join(folder, name));
  if (existsSync(launcher)) return launcher;

  console.error("No browser is installed, so Debian's Chromium is unpacked into node_modules. This happens once.");
  for (const part of ["lists", "archives"]) mkdirSync(join(apt, part, "partial"), { recursive: true });
  const settings = [`Dir::State::Lists=${apt}/lists`, `Dir::Cache=${apt}`, "Debug::NoLocking=1"];
  const aptGet = (...words) => execFileSync("apt-get", ["-qq", ...settings.flatMap((each) => ["-o", each]), ...words]);
  aptGet("update");
  aptGet("install", "--download-only", "--no-install-recommends", "chromium", "fonts-dejavu-core");
  for (const name of readdirSync(join(apt, "archives")).filter((each) => each.endsWith(".deb")))
    execFileSync("dpkg-deb", ["--extract", join(apt, "archives", name), root]);
  rmSync(apt, { recursive: true });

  const fonts =
    '<dir>/usr/share/fonts</dir><dir prefix="relative">root/usr/share/fonts</dir><cachedir prefix="xdg">fontconfig</cachedir>';
  writeFileSync(join(folder, "fonts.conf"), `<fontconfig>${fonts}</fontconfig>`);
  const script = `#!/bin/sh
here=$(dirname "$0")
export FONTCONFIG_FILE="$here/fonts.conf"
export LD_LIBRARY_PATH=$(find "$here/root" -name "lib*.so*" -printf "%h\\n" | sort -u | paste -sd:)
exec "$here/root/usr/lib/chromium/chromium" "$@"
`;
  writeFileSync(launcher, script, { mode: 0o755 });
  return launcher;
}
