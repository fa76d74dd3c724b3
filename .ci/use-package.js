// Starts an installed dietorque, opens the dashboard and the example, and has its reports written.
import assert from "node:assert";
import { spawn } from "node:child_process";
import { once } from "node:events";

const [program, workspace] = process.argv.slice(2);
const server = spawn(program, ["--workspace", workspace, "--port", "0", "--no-open", "--json"], {
  stdio: ["ignore", "pipe", "inherit"],
});
try {
  const { url } = JSON.parse(await once(server.stdout, "data"));
  const get = async (path) => {
    const response = await fetch(url + path);
    assert(response.ok, `${path} answers ${response.status}`);
    return response.text();
  };
  await get((await get("/")).match(/\/assets\/[^"]+\.js/)[0]);
  assert.match(await get("/api/experiments/published/report?format=html"), /= 2767 \+ 67\.1 z − 30\.5 \S+ − 30\.5 /);
  assert.match(await get("/api/experiments/published/report?format=pdf"), /^%PDF/);
  for (const format of ["docx", "xlsx"])
    assert.match(await get(`/api/experiments/published/report?format=${format}`), /^PK/);
} finally {
  server.kill();
}
