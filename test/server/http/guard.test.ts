import { mkdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { io } from "socket.io-client";
import { beforeAll, describe, expect, it } from "vitest";
import { scratchFolder, serve } from "../../support/product.ts";

/** Unlike fetch, this sends the path and the headers exactly as given. Always to our own server, on loopback. */
function ask(server, method, path, headers = {}) {
  return new Promise((resolve, reject) => {
    request({ host: "127.0.0.1", port: new URL(server.url).port, method, path, headers }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: (await response.toArray()).join("") }),
    )
      .on("error", reject)
      .end();
  });
}

const statusOf = async (...args) => (await ask(...args)).status;

function firstFrame(server, transport, extraHeaders) {
  const socket = io(`http://127.0.0.1:${new URL(server.url).port}`, {
    transports: [transport],
    extraHeaders,
    reconnection: false,
  });
  return new Promise((resolve) => socket.on("frame", resolve).on("connect_error", () => resolve("refused"))).finally(
    () => socket.close(),
  );
}

describe("on loopback", () => {
  const outside = scratchFolder();
  let server = null;
  beforeAll(async () => {
    mkdirSync(join(outside, "private"));
    writeFileSync(join(outside, "private/run.json"), "kept private");
    writeFileSync(join(outside, "private.json"), "kept private");
    server = await serve([], { workspace: join(outside, "workspace") });
  });

  it("answers its own pages and scripts, with no token", async () => {
    expect(server.link).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    expect(await statusOf(server, "GET", "/api/bench")).toBe(200);
    expect(await statusOf(server, "DELETE", "/api/bench/peak", { origin: server.url })).toBe(200);
    expect(await firstFrame(server, "websocket", { origin: server.url })).toMatchObject({ viewOnly: false });
  });

  it.each([
    { origin: "http://other.example" },
    { origin: "null" },
    { origin: "http://127.0.0.1:1" },
    { host: "other.example" },
    { "sec-fetch-site": "cross-site" },
  ])("lets nothing be read or driven with %j", async (headers) => {
    expect(await statusOf(server, "GET", "/api/bench", headers)).toBe(403);
    expect(await statusOf(server, "POST", "/api/bench/record", headers)).toBe(403);
    expect(await statusOf(server, "GET", "/socket.io/?EIO=4&transport=polling", headers)).toBe(403);
    expect(await firstFrame(server, "websocket", headers)).toBe("refused");
    expect((await server.api("GET", "/bench")).recording).toBeNull();
  });

  it("lets no id in any route reach outside the workspace", async () => {
    const { paths } = await server.api("GET", "/openapi.json");
    const routes = Object.entries(paths).filter(([path]) => path.includes("{"));
    expect(routes.length).toBeGreaterThan(5);
    for (const [path, methods] of routes) {
      for (const method of Object.keys(methods)) {
        const { status, body } = await ask(server, method.toUpperCase(), path.replace(/\{\w+\}/g, "..%2F..%2Fprivate"));
        expect([400, 404, 406], `${method} ${path}`).toContain(status);
        expect(body).not.toMatch(/kept private|damaged/);
      }
    }
    expect((await ask(server, "GET", "/../../package.json")).body).not.toContain("devDependencies");
  });

  it("opens only serial devices as a source", async () => {
    const path = join(outside, "private.json");
    await expect(server.api("POST", "/bench/source", { kind: "serial", path })).rejects.toThrow(
      `400 There is no serial device at ${path}`,
    );
    await expect(server.api("POST", "/bench/source", { kind: "replay", run: path })).rejects.toThrow(/404/);
  });
});

it("beyond loopback, takes a token to change anything, and has a second link that only views", async () => {
  const server = await serve(["--host", "0.0.0.0"]);
  const [control, view] = [...server.output.stdout.matchAll(/token=(\S+)/g)].map(([, token]) => token);
  expect(await statusOf(server, "GET", "/api/bench")).toBe(403);
  expect(await statusOf(server, "GET", "/?token=guess")).toBe(403);
  // A link from before a restart gets a page, and a script gets JSON.
  const typeFor = async (accept) => (await ask(server, "GET", "/?token=old", { accept })).headers["content-type"];
  expect([await typeFor("text/html,*/*"), await typeFor("*/*")]).toEqual([
    expect.stringContaining("text/html"),
    expect.stringContaining("application/json"),
  ]);
  expect(await firstFrame(server, "websocket", {})).toBe("refused");

  const { headers } = await ask(server, "GET", `/?token=${view}`);
  const viewer = { cookie: headers["set-cookie"][0].split(";")[0] };
  expect(await statusOf(server, "GET", "/api/bench", viewer)).toBe(200);
  expect(await statusOf(server, "POST", "/api/bench/record", viewer)).toBe(403);
  expect(await firstFrame(server, "websocket", viewer)).toMatchObject({ viewOnly: true });
  expect(await statusOf(server, "POST", "/api/bench/record", { authorization: `Bearer ${control}` })).toBe(200);
});
