import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PROGRAM = fileURLToPath(new URL("../../dist/node/dietorque.js", import.meta.url));

const cleanUps = [];

/** Runs after each test file. */
export async function cleanUp() {
  for (const step of cleanUps.splice(0).reverse()) await step();
}

export function onCleanUp(step) {
  cleanUps.push(step);
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "dietorque-"));
  onCleanUp(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** Starts the built program. `output` fills as it prints, and `ended` gives the output with the exit code. */
export function start(args, { workspace = scratchFolder(), command = [process.execPath, PROGRAM] } = {}) {
  const child = spawn(command[0], [...command.slice(1), ...args], {
    env: { ...process.env, DIETORQUE_WORKSPACE: workspace },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  onCleanUp(() => {
    child.kill("SIGKILL");
    return ended;
  });
  return { child, output, ended, workspace };
}

/** The `command` that runs the program on faulty-disk.js, with these settings in its environment. */
export function onFaultyDisk(...settings) {
  const preload = new URL("./faulty-disk.js", import.meta.url).href;
  return ["env", "DIETORQUE_DISK_PATIENCE_S=0.02", ...settings, process.execPath, "--import", preload, PROGRAM];
}

/** Runs a command to its end: `{ code, stdout, stderr }`. */
export async function dietorque(args, options = {}) {
  const ended = await start(args, options).ended;
  const unworded = (ended.stdout + ended.stderr).match(/(\[object Object\]|\$msg).*/);
  if (unworded) throw new Error(`A message was printed unworded: ${unworded[0]}`);
  return ended;
}

export async function dietorqueJson(args, options = {}) {
  const { code, stdout, stderr } = await dietorque([...args, "--json"], options);
  if (code !== 0) throw new Error(`dietorque ${args.join(" ")} exited with ${code}: ${stderr}`);
  return JSON.parse(stdout);
}

/** A real server on a free port. `api` gives a route's JSON, and on a refusal throws its `status` and `field`. */
export async function serve(args = [], options = {}) {
  const server = start(["serve", "--port", "0", "--no-open", ...args], options);
  const link = await new Promise((resolve, reject) => {
    server.child.stdout.on("data", () => {
      const found = server.output.stdout.match(/http:\S+(?=\s)/);
      if (found) resolve(found[0]);
    });
    server.ended.then(({ stderr }) => reject(new Error(`The server ended: ${stderr}`)));
  });
  const url = new URL(link).origin;
  async function api(method, path, body?) {
    const json = body !== undefined && !(body instanceof FormData);
    const response = await fetch(`${url}/api${path}`, {
      method,
      body: json ? JSON.stringify(body) : body,
      headers: json ? { "content-type": "application/json" } : {},
    });
    const text = await response.text();
    const answer = text ? JSON.parse(text) : undefined;
    if (response.ok) return answer;
    const { status } = response;
    throw Object.assign(new Error(`${status} ${answer.error}`), { status, field: answer.field });
  }
  return { ...server, url, link, api };
}

/** A file as the routes that import take it. */
export function formOf(content, name = "cut.csv") {
  const form = new FormData();
  form.append("file", new Blob([content]), name);
  return form;
}
