import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { io } from "socket.io-client";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { dietorque, scratchFolder, serve } from "../../support/product.ts";
import { IN_BRASS, idOf, writeCuts } from "../../support/semester.ts";
import { writeRun } from "../../support/stored-runs.ts";

let server = null;
let truths = [];

beforeAll(async () => {
  server = await serve();
  const { workspace } = server;
  truths = writeCuts(workspace, 1, { ...IN_BRASS, operator: "Студент", notes: "=1+1" }, [1, 1.2]);
  writeCuts(workspace, 2, { ...IN_BRASS, thread: "M20x1.5", blankMm: 19.9 });
  writeRun(
    workspace,
    "flat",
    [0, 1, 2].map((atS) => [atS, 1]),
  );
  const plan = {
    factors: [
      { name: "A", low: 0, high: 15 },
      { name: "B", low: 1, high: 2 },
    ],
  };
  const { id } = await server.api("POST", "/experiments", { name: "Rake, brass", plan });
  await server.api("PATCH", `/experiments/${id}/rows`, [{ row: 2, entry: { kind: "run", run: idOf(1), cut: 1 } }]);
});

it("writes a row for each cut with `runs --out`, in the order of cutting, and one for a run that has none", async () => {
  const { stages } = (await server.api("GET", `/runs/${idOf(2)}`)).analysis.results[0];
  const automatic = (await server.api("GET", `/runs/${idOf(2)}`)).analysis.results[0].kc;
  const boundariesS = [stages[0].fromS, ...stages.map(({ toS }, index) => toS - (index === 0 ? 0.8 : 0))];
  await server.api("PATCH", `/runs/${idOf(2)}`, { stageCorrection: { cut: 0, boundariesS } });

  const out = join(scratchFolder(), "runs.csv");
  expect((await dietorque(["runs", "--out", out], server)).code).toBe(0);
  const [flat, first, second, moved] = parse(readFileSync(out), { columns: true, bom: true });
  expect(first).toMatchObject({
    run: idOf(1),
    cut: "1",
    operator: "Студент",
    blank_mm: "15.9",
    experiment: "",
    by_hand: "",
  });
  expect(second).toMatchObject({ run: idOf(1), cut: "2", experiment: "Rake, brass", row: "2", simulated: "yes" });
  for (const [index, { kc }] of [first, second].entries()) expect(kc / truths[index]).toBeCloseTo(1, 1);
  expect(first.notes).not.toMatch(/^=/);
  expect(flat).toMatchObject({ run: "flat", cut: "", kc: "" });
  expect(moved.by_hand).toMatch(/^Read by hand/);
  expect(Number(moved.automatic_kc)).toBeCloseTo(automatic, 0);
});

it("changes many runs at once, or none if the change does not suit one", async () => {
  const blanks = async () => (await server.api("GET", "/runs")).items.map(({ conditions }) => conditions.blankMm);
  const change = (runs) => server.api("PATCH", "/runs", { runs, conditions: { blankMm: 15.8 } });
  await expect(change([idOf(1), idOf(2)])).rejects.toThrow(/^400 .*"M20x1.5 brass"/);
  expect(await blanks()).toEqual([19.9, 15.9, undefined]);
  expect((await change([idOf(1), "flat"])).changed.map(({ undo }) => undo)).toEqual([
    { blankMm: 15.9 },
    { blankMm: null },
  ]);
  expect(await blanks()).toEqual([19.9, 15.8, 15.8]);
});

it("tells a page only what has changed", async () => {
  const since = (version) => server.api("GET", `/runs?since=${version}`);
  await expect.poll(async () => (await since("")).items.every(({ brief }) => brief)).toBe(true);
  const { version, items } = await since("");
  expect(items[1].places).toMatchObject([{ name: "Rake, brass", row: 2, cut: 1, state: "fills" }]);
  expect(await since(version)).toBeNull();

  await server.api("PATCH", "/runs/flat", { name: "renamed" });
  const renamed = await since(version);
  expect(renamed.items.map(({ name }) => name)).toEqual(["renamed"]);
  await server.api("DELETE", "/runs/flat");
  writeCuts(server.workspace, 3, IN_BRASS);
  expect(await since(renamed.version)).toMatchObject({ ids: [3, 2, 1].map(idOf), items: [{ id: idOf(3) }] });
  expect((await server.api("GET", "/trash/runs")).items).toMatchObject([{ id: "flat", name: "renamed" }]);
});

it("sends a page without readings no samples, but the start of a recording; and the cut so far once it watches", async () => {
  const frames = [];
  const socket = io(server.url, { transports: ["websocket"] }).on("frame", (frame, acknowledge) => {
    frames.push(frame);
    acknowledge();
  });
  onTestFinished(() => void socket.close());
  socket.emit("watch", false);
  const resting = () => frames.filter(({ columns }) => columns.length === 0);
  await expect.poll(() => resting().length).toBeGreaterThan(1);
  expect(resting()[0].fresh).toBe(true);
  expect(frames.at(-1).state).toBeUndefined();

  frames.length = 0;
  await server.api("POST", "/bench/record");
  await expect.poll(() => frames.some(({ state }) => state?.recording)).toBe(true);
  expect(resting()).toHaveLength(frames.length);
  socket.emit("watch", true);
  await expect.poll(() => frames.some(({ fresh, columns }) => fresh && columns[0]?.byteLength > 8 * 100)).toBe(true);
});
