import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect } from "vitest";
import { serve } from "./product.ts";
import { copyOfFixtureWorkspace } from "./stored-runs.ts";

/** Serves a copy of a format version's fixture. `get` asks the server, and `stored` reads a file as it lies. */
export function servedFixture(version) {
  const workspace = copyOfFixtureWorkspace(version);
  let server = null;
  beforeAll(async () => {
    server = await serve([], { workspace });
  });
  function stored(path) {
    const { formatVersion, ...value } = JSON.parse(readFileSync(join(workspace, path), "utf8"));
    expect(formatVersion).toBe(version);
    return value;
  }
  return { workspace, stored, get: (path) => server.api("GET", path) };
}
