#!/usr/bin/env node
// The installed command. `npm install -g .` links a clone, and npm 12 runs no script for that, so it may be unbuilt.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const program = new URL("../dist/node/dietorque.js", import.meta.url);
if (!existsSync(program)) {
  const { status } = spawnSync(process.execPath, ["scripts/build.js"], {
    cwd: new URL("..", import.meta.url),
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(1);
}
await import(program.href);
