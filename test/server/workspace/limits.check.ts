// Input far past each stated limit, given to the built program under a cap on its memory and its CPU time.
import { randomBytes } from "node:crypto";
import { truncateSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { constants, deflateRawSync } from "node:zlib";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { dietorque, PROGRAM, scratchFolder, serve } from "../../support/product.ts";

const MIB = 2 ** 20;
const capped = (cpuS) => ({
  command: ["sh", "-c", `ulimit -d 976562; ulimit -t ${cpuS}; exec "$0" "$@"`, process.execPath, PROGRAM],
});
const folder = scratchFolder();
const made = new Map();

const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");
const cells = (count, cell) => Array.from({ length: count }, (_, at) => cell(at)).join(",");

async function workbookWith(parts, level = 1) {
  const plain = unzipSync(await writeWorkbook([[1]]).toBuffer());
  return zipSync({ ...plain, ...parts }, { level });
}

/** A ZIP whose last file inflates to 3 GiB of spaces, whether or not it says so. */
function bomb(files, name, statedBytes) {
  const block = deflateRawSync(Buffer.alloc(MIB, " "), { finishFlush: constants.Z_FULL_FLUSH });
  const deflated = Buffer.concat([...Array(3072).fill(block), deflateRawSync("")]);
  const { [name]: _, ...others } = files;
  const zip = Buffer.from(zipSync({ ...others, [name]: deflated }, { level: 0 }));
  const entry = zip.lastIndexOf("PK\x01\x02", undefined, "latin1");
  for (const at of [entry + 2, zip.readUInt32LE(entry + 42)]) {
    zip.writeUInt16LE(8, at + 8);
    zip.writeUInt32LE(statedBytes, at + 22);
  }
  return zip;
}

const SHEET = "xl/worksheets/sheet1.xml";
const workbookBomb = async (statedBytes) => bomb(unzipSync(await workbookWith({})), SHEET, statedBytes);

const FILES = {
  "million-rows.csv": () => `A,B,y\n${lines(1e6, (at) => `${at % 2},${at % 3},${(at * 37) % 101}`)}\n`,
  "million-texts.csv": () => `fluid,B,y\n${lines(1e6, (at) => `oil ${at % 2},${at % 3},"${at},5"`)}\n`,
  "30-million-rows.csv": () => Buffer.concat([Buffer.from("A,B,y\n"), Buffer.alloc(360e6, "1,2,3\n0,1,5\n".repeat(2))]),
  "million-weights.csv": () => `torque_Nm,raw\n${lines(1e6, (at) => `${at % 20},${at % 20}.5`)}\n`,
  "million-rows.xlsx": () => {
    const row = (at) => `<row><c><v>${at % 2}</v></c><c><v>${at % 3}</v></c><c><v>${at % 101}</v></c></row>`;
    const heading = ["A", "B", "y"].map((name) => `<c t="inlineStr"><is><t>${name}</t></is></c>`).join("");
    const sheet = `<worksheet><sheetData><row>${heading}</row>${lines(1e6, row)}</sheetData></worksheet>`;
    return workbookWith({ [SHEET]: Buffer.from(sheet) });
  },
  "one-line.csv": () => Buffer.alloc(200 * MIB, "1,"),
  "late-long-line.csv": () => `time_s,torque\n${lines(1e5, (at) => `${at},1`)}\n${"1".repeat(50 * MIB)}\n`,
  "many-channels.csv": () =>
    `time_s,${cells(300, (at) => `c${at}`)}\n${lines(1e5, (at) => `${at}${",1".repeat(300)}`)}\n`,
  "many-factors.csv": () =>
    `${cells(30, (at) => `x${at}`)},y\n${lines(2000, (at) => cells(31, (x) => (((at + 1) * (x + 7) * 2654435761) % 1009) % (x < 30 ? 2 : 99)))}\n`,
  "long-trace.csv": () => `time_s,torque_Nm\n${lines(3e6, (at) => `${at},${at % 7}`)}\n`,
  "600-MiB.csv": () => "",
  "60-MiB.xlsx": () => workbookWith({ "xl/media/image.bin": randomBytes(60 * MIB) }, 0),
  "bomb.xlsx": () => workbookBomb(3072 * MIB),
  "lying-bomb.xlsx": () => workbookBomb(1000),
  "bomb.zip": () => bomb({}, "runs/a/samples.csv", 3072 * MIB),
  "json-bomb.zip": () => bomb({}, "runs/a/run.json", 3072 * MIB),
  "lying-bomb.zip": () => bomb({}, "runs/a/run.json", 1000),
};

async function fileOf(name) {
  const path = join(folder, name);
  if (!made.has(name)) writeFileSync(path, await FILES[name]());
  if (name === "600-MiB.csv") truncateSync(path, 600 * MIB);
  made.set(name, path);
  return path;
}

const ROWS = /10,?000/;
const PAIRS = Array.from({ length: 900 }, (_, at) => [Math.floor(at / 30), at % 30]).filter(([a, b]) => a < b);
const factors = (count) => Array.from({ length: count }, (_, at) => ["--factor", `x${at}=0:1`]).flat();

describe("a command refuses by name, within 1 GB and 10 s of CPU,", () => {
  it.for([
    ["fit million-rows.csv", ROWS],
    ["fit million-texts.csv", ROWS],
    ["fit 30-million-rows.csv", ROWS],
    ["fit million-rows.xlsx", ROWS],
    ["compare million-rows.csv", ROWS],
    ["calibrate million-weights.csv", ROWS],
    [
      "fit many-factors.csv --terms",
      /256/,
      ["--factors", cells(30, (at) => `x${at}`)],
      PAIRS.map(([a, b]) => `x${a}*x${b}`).join(),
    ],
    ["trace one-line.csv", /KiB|4096/],
    ["fit one-line.csv", /KiB|4096/],
    ["trace late-long-line.csv", /KiB|4096/],
    ["trace many-channels.csv", /32 channels/],
    ["trace 600-MiB.csv", /512 MiB/],
    ["import 600-MiB.csv", /512 MiB/],
    ["fit 600-MiB.csv", /512 MiB/],
    ["calibrate 600-MiB.csv", /512 MiB/],
    ["trace 60-MiB.xlsx", /50 MiB/],
    ["trace bomb.xlsx", /256 MiB/],
    ["fit lying-bomb.xlsx", /damaged \(too many bytes/],
    ["export long-trace.csv --out", /limit for a workbook/, [], join(folder, "out.xlsx")],
    ["unpack bomb.zip", /200 times/],
    ["unpack json-bomb.zip", /64 MiB/],
    ["unpack lying-bomb.zip", /damaged/],
    ["plan", /limit|at most|up to/i, factors(40)],
    ["plan --replicates 100000000", /1 to 50/, factors(3)],
  ])("%s", async ([line, limit, flags = [], last]) => {
    const words = await Promise.all(line.split(" ").map((word) => (FILES[word] ? fileOf(word) : word)));
    const { code, stderr } = await dietorque([...words, ...(last ? [last] : []), ...flags], capped(10));
    expect([code, stderr.slice(0, 600)]).toEqual([2, expect.stringMatching(limit)]);
  });
});

describe("the server, within 1 GB,", () => {
  it("refuses uploads past their limits by name, and goes on", async () => {
    const { api, url } = await serve([], capped(30));
    for (const [route, name, limit] of [
      ["/experiments/import", "million-rows.csv", ROWS],
      ["/experiments/import", "million-rows.xlsx", ROWS],
      ["/runs", "many-channels.csv", /32 channels/],
      ["/runs", "lying-bomb.xlsx", /damaged \(too many bytes/],
      ["/unpack", "bomb.zip", /200 times/],
    ]) {
      const form = new FormData();
      form.append("file", new File([await FILES[name]()], name));
      await expect.soft(api("POST", route, form), name).rejects.toThrow(limit);
    }
    for (const [route, limit] of [
      ["/runs", /512 MiB/],
      ["/unpack", /512 MiB/],
      ["/experiments/import", /50 MiB/],
    ]) {
      // Only the headers are sent: the refusal must not wait for the rest.
      const headers = { "content-type": "multipart/form-data; boundary=b", "content-length": 600 * MIB };
      const upload = request(`${url}/api${route}`, { method: "POST", headers, signal: AbortSignal.timeout(10_000) });
      const response = await new Promise((resolve, reject) =>
        upload.on("response", resolve).on("error", reject).flushHeaders(),
      );
      expect.soft((await response.toArray()).join(""), route).toMatch(limit);
      upload.destroy();
    }
    expect((await api("GET", "/runs")).items).toEqual([]);
  });

  it.for(["/runs", "/experiments/import", "/unpack"])("says that an upload to %s was cut off", async (route) => {
    const { url, output } = await serve([], capped(30));
    const form =
      '--b\r\ncontent-disposition: form-data; name="file"; filename="t.csv"\r\n\r\ntime_s,torque\n0,1\n1,2\n';
    for (const body of [form, form.slice(0, 40), `${form}${"2,3\n".repeat(1e5)}`, `${form}\r\n--`]) {
      const headers = { "content-type": "multipart/form-data; boundary=b" };
      const response = await fetch(`${url}/api${route}`, {
        method: "POST",
        headers,
        body,
        signal: AbortSignal.timeout(20_000),
      });
      expect
        .soft([response.status, (await response.json()).error], `${body.length}`)
        .toEqual([400, expect.stringContaining("cut off")]);
    }
    expect(output.stderr).toBe("");
  });
});
