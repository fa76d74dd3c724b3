// A disk that refuses file calls to order, as a virus scanner or a full drive does. It patches node:fs in the thread
// that imports it; as `node --import`, in the program's workers too, and it then takes its orders on standard input.
// An order in DISK_ORDER holds from the start, and is reported on at the exit.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { createInterface } from "node:readline";
import { getEnvironmentData, isMainThread, setEnvironmentData } from "node:worker_threads";

const [ORDER, COUNT, TRIPPED, LOG_LENGTH, ORDER_LENGTH] = [0, 1, 2, 3, 4];
const CALLS = "open readFile writeFile appendFile readdir stat lstat mkdir mkdtemp rename rm unlink utimes".split(" ");
const HANDLE_CALLS = "read write writev writeFile sync datasync stat close".split(" ");
const WRITES = /^(open [wa]|open r\+|write|append|mkd|rename|sync|datasync)/;

const shared = getEnvironmentData("faulty-disk") ?? new SharedArrayBuffer(1 << 20);
setEnvironmentData("faulty-disk", shared);
const state = new Int32Array(shared, 0, 8);
const orderBytes = Buffer.from(shared, 32, 4096);
const log = Buffer.from(shared, 8192);
let known = { number: 0, order: null };

/**
 * `{under, call, nth, code, lasting}` refuses the nth call that `nameOf` names so, below one of the folders `under`.
 * `lasting` then refuses "file", every call on that file; "writes", all that write; or "all". Gives the calls that were
 * made under the last order, and whether it refused any.
 */
export function order(next) {
  const calls = log.toString("utf8", 0, state[LOG_LENGTH]).split("\n").slice(0, -1);
  const last = { calls, refused: state[TRIPPED] > 0 };
  state[ORDER_LENGTH] = orderBytes.write(JSON.stringify(next));
  state.fill(0, COUNT, ORDER_LENGTH);
  Atomics.add(state, ORDER, 1);
  return last;
}

/** The same from one run to the next: ids and drafts' names are left out. */
function nameOf(path, under) {
  return path
    .slice(under.length)
    .replace(/\d{8}-\d{6}-\w{6}/g, "ID")
    .replace(/\.\d+-\w*\.tmp/g, ".tmp")
    .replace(/dietorque-\w*/, "scratch");
}

function check(verb, path) {
  const number = Atomics.load(state, ORDER);
  if (number !== known.number)
    known = { number, order: JSON.parse(orderBytes.toString("utf8", 0, state[ORDER_LENGTH])) };
  const { under = [], call, nth = 1, code, lasting } = known.order ?? {};
  const folder = under.find((each) => String(path).startsWith(each));
  if (!folder) return;
  const file = nameOf(String(path), folder);
  const line = `${verb}: ${file}\n`;
  if (state[LOG_LENGTH] < log.length / 2) log.write(line, Atomics.add(state, LOG_LENGTH, Buffer.byteLength(line)));
  const isHit = `${verb}: ${file}` === call && Atomics.add(state, COUNT, 1) + 1 === nth;
  if (isHit) state[TRIPPED] = 1;
  const isKept = { file: call?.endsWith(`: ${file}`), writes: WRITES.test(verb), all: true }[lasting];
  if (!isHit && !(state[TRIPPED] && isKept)) return;
  throw Object.assign(new Error(`${code}: refused, ${verb} '${path}'`), { code, syscall: verb, path });
}

function guard(holder, name, verbOf, pathOf) {
  const real = holder[name];
  holder[name] = async function (...args) {
    const path = pathOf(...args);
    // A file is closed whatever the call reports.
    if (name === "close") await real.apply(this, args);
    check(verbOf(...args), path);
    const result = await real.apply(this, args);
    if (name === "open")
      for (const each of HANDLE_CALLS)
        guard(
          result,
          each,
          () => each,
          () => path,
        );
    return result;
  };
}

for (const name of CALLS) {
  guard(
    fs.promises,
    name,
    (_, flags = "r") => (name === "open" ? `open ${flags}` : name),
    (path) => path,
  );
  const real = fs[`${name}Sync`];
  fs[`${name}Sync`] = (path, ...rest) => {
    check(`${name}Sync`, path);
    return real(path, ...rest);
  };
}
syncBuiltinESMExports();

if (isMainThread && process.execArgv.includes(import.meta.url)) {
  const report = (next) => `DISK ${JSON.stringify(order(next))}`;
  createInterface(process.stdin).on("line", (line) => console.log(report(JSON.parse(line))));
  process.stdin.unref();
  if (process.env.DISK_ORDER) {
    order(JSON.parse(process.env.DISK_ORDER));
    process.on("exit", () => console.error(report({})));
  }
}
