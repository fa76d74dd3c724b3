// Copied to dist/node/dietorque.js. Starts the program from the bytecode that the build kept, since compiling it anew
// is a third of a short command. Node has a cache of its own only from version 22 on.
const { existsSync, mkdirSync, readFileSync, writeFileSync } = require("node:fs");
const { wrap } = require("node:module");
const { basename, dirname, join } = require("node:path");
const { Script } = require("node:vm");

const folder = join(__dirname, "bytecode", `${process.version}-${process.platform}-${process.arch}`);
const isKeeping = process.env.DIETORQUE_KEEP_BYTECODE !== undefined;
const scripts = new Map();

const loadPlainly = require.extensions[".js"];
require.extensions[".js"] = (module, filename) => {
  const kept = join(folder, basename(filename));
  const cachedData = dirname(filename) === __dirname && existsSync(kept) ? readFileSync(kept) : undefined;
  if (!cachedData && !isKeeping) return loadPlainly(module, filename);
  const source = readFileSync(filename, "utf8");
  // Only Node's own loader can serve an import().
  if (!cachedData && (dirname(filename) !== __dirname || /\bimport\(/.test(source)))
    return loadPlainly(module, filename);
  const script = new Script(wrap(source), { filename, cachedData });
  scripts.set(kept, script);
  script.runInThisContext()(module.exports, (id) => module.require(id), module, filename, __dirname);
};

// A function is compiled when it is first called, so a script's bytecode is taken after a command has used it.
if (isKeeping) {
  mkdirSync(folder, { recursive: true });
  process.on("exit", () => {
    for (const [kept, script] of scripts) writeFileSync(kept, script.createCachedData());
  });
}

require("./main.js");
