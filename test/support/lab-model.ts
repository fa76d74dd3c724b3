import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect } from "vitest";
import { cleanUp, formOf, serve } from "./product.ts";

const THREE_CUTS = readFileSync("fixtures/cuts/three-cuts.csv");
const DIE = { thread: "M20x1.5", lands: 5, chamferDeg: 20 };
const WORK = { material: "D16T", rpm: 22.5 };
const PLANNED = { thread: "M20x1.5", chamferDeg: 20, ...WORK, blankMm: 19.9 };
const RAKES = [10, 15];

const pick = (list, index) => list[index % list.length];
const middleOf = ({ span }) => (span[0] + span[1]) / 2;
const holds = ({ span }, atS) => span[0] <= atS && atS <= span[1];
const withoutLabels = ({ tool, toolId, ...conditions }) => conditions;

/** A real server, and what its users know that they have done: by ids and times, never by numbers or names. */
async function openLab() {
  const lab = {
    server: await serve(),
    api: (method, path, body?) => lab.server.api(method, path, body),
    runs: [],
    deleted: [],
    tools: [],
    /** By row id, and by remark: a run, and a time within the cut. */
    attached: new Map(),
    inspected: new Map(),
    /** Each client's cuts by run, as it last saw them. */
    seen: [new Map(), new Map()],
    own: { ...DIE, ...WORK },
    isActive: false,
    backup: null,
    names: 0,
  };
  for (const rakeDeg of RAKES) {
    const { id, name } = await lab.api("POST", "/tools", { name: `Die ${rakeDeg}°`, geometry: { ...DIE, rakeDeg } });
    lab.tools.push({ id, name, rakeDeg, regrinds: 0 });
  }
  const plan = {
    factors: [
      { name: "lands", low: 4, high: 6 },
      { name: "rake_deg", low: 5, high: 20 },
    ],
  };
  lab.path = `/experiments/${(await lab.api("POST", "/experiments", { name: "Dies", plan, conditions: PLANNED })).id}`;
  await lab.api("PATCH", "/bench/conditions", lab.own);
  await STEPS.import(lab, 0, 0, 1);
  return lab;
}

const cutsOf = async (lab, run) => (await lab.api("GET", `/runs/${run}`)).analysis.results;

/** A cut as a client's page still shows it, though the other may since have changed the run. */
async function seenCut(lab, client, run, index) {
  if (!lab.seen[client].get(run)?.length) lab.seen[client].set(run, await cutsOf(lab, run));
  const cut = pick(lab.seen[client].get(run), index);
  return cut && (await cutsOf(lab, run)).find((now) => holds(now, middleOf(cut))) && cut;
}

/** Every figure, link and alarm, without the names of tools and factors. */
async function figures(lab) {
  const runs = await Promise.all(
    lab.runs.map(async (run) => (await cutsOf(lab, run)).map(({ curve, spectrum, ...cut }) => cut)),
  );
  const { rows, factors } = await lab.api("GET", lab.path);
  const tools = await Promise.all(lab.tools.map(({ id }) => lab.api("GET", `/tools/${id}`)));
  const listed = async (path) => (await lab.api("GET", path)).items.map(({ id }) => id).sort();
  return {
    runs,
    lists: [await listed("/runs"), await listed("/trash/runs"), await listed("/tools"), await listed("/experiments")],
    rows: rows.map(({ id, entry, cut, value, exclusion, levels }) => [
      id,
      entry,
      cut,
      value,
      exclusion,
      Object.values(levels),
    ]),
    links: factors.map(({ condition }) => condition),
    tools: tools.map(({ cuts, regrinds, alarm, wear }) => [
      cuts.map(({ run, cut, inspection }) => [run, cut, inspection?.note]),
      regrinds,
      alarm?.code,
      wear.series.map(({ baseline, alarmAt }) => [baseline, alarmAt]),
    ]),
    setup: withoutLabels((await lab.api("GET", "/bench")).conditions),
  };
}

async function changingNothing(lab, act) {
  const before = await figures(lab);
  await act();
  expect(await figures(lab)).toEqual(before);
}

/** Each takes the lab, a client, and two numbers that make its choices. */
const STEPS = {
  async cut(lab) {
    const last = async () => (await lab.api("GET", "/bench")).lastRunId;
    const before = await last();
    await lab.api("POST", "/bench/simulate-cut", { speed: 100, seed: lab.runs.length });
    await expect.poll(last, { interval: 50 }).not.toBe(before);
    const run = await last();
    lab.runs.push(run);
    await lab.api("GET", "/run-sheet");
    const row = (await lab.api("GET", lab.path)).rows.find(({ entry }) => entry?.run === run);
    if (row) lab.attached.set(row.id, { run, atS: middleOf(row.entry) });
  },
  async import(lab, _client, tool, isRight) {
    const query = new URLSearchParams({ tool: pick(lab.tools, tool).name, rpm: isRight % 2 ? "22.5" : "2.25" });
    // The rest at its end differs, so that no two are twins.
    const text = `${THREE_CUTS}${232.6 + lab.names++ / 1000},0\n`;
    lab.runs.push((await lab.api("POST", `/runs?${query}`, formOf(text))).id);
  },
  async correct(lab, _client, run, change) {
    const conditions = pick(
      [{ rpm: 2.25 }, { rpm: 22.5 }, { operation: "steady" }, { operation: null }, { tool: lab.tools[1].name }],
      change,
    );
    if (lab.runs.length > 0) await lab.api("PATCH", `/runs/${pick(lab.runs, run)}`, { conditions });
  },
  async "correct and set back"(lab, _client, index, choice) {
    if (lab.runs.length === 0) return;
    const path = `/runs/${pick(lab.runs, index)}`;
    const { conditions, channels, filter } = (await lab.api("GET", path)).run;
    const both = (key, value) => [{ conditions: { [key]: value } }, { conditions: { [key]: conditions[key] ?? null } }];
    const line = channels[0].calibration && {
      scale: channels[0].calibration.scale,
      offset: channels[0].calibration.offset,
    };
    const changes = [
      both("rpm", 3),
      both("operation", "drilling"),
      both("material", "brass"),
      [{ calibration: { scale: 2, offset: 1 } }, { calibration: line }],
      [{ filter: { ...filter, resistanceOhm: 1e5 } }, { filter }],
    ];
    await changingNothing(lab, async () => {
      for (const change of pick(changes, choice)) await lab.api("PATCH", path, change);
    });
  },
  async "read by hand"(lab, _client, index, choice) {
    if (lab.runs.length === 0) return;
    const run = pick(lab.runs, index);
    const cuts = await cutsOf(lab, run);
    const cut = pick(cuts, choice);
    // Where a wrong speed hides the cuts, the file's third is read.
    const levelS = cut ? [middleOf(cut) - 1, middleOf(cut) + 1] : [THIRD_S - 1, THIRD_S + 1];
    const reading = { cut: cut?.span ?? cuts.length, as: "cuttingTorqueNm", zeroS: [0, 1], levelS };
    if (cut || (await lab.api("GET", `/runs/${run}`)).run.source.kind === "import")
      await lab.api("PATCH", `/runs/${run}`, { reading });
  },
  async attach(lab, client, index, choice) {
    const run = pick(lab.runs, index);
    const cut = run && (await seenCut(lab, client, run, choice));
    if (!cut) return;
    const { rows } = await lab.api("GET", lab.path);
    const { id } = pick(rows, index + choice);
    await lab.api("PATCH", `${lab.path}/rows`, [{ row: id, entry: { kind: "run", run, span: cut.span } }]).then(
      () => lab.attached.set(id, { run, atS: middleOf(cut) }),
      (error) => expect(error.message).toMatch(/^400 .*(fills row|twin|does not give)/),
    );
  },
  async inspect(lab, client, index, choice) {
    const run = pick(lab.runs, index);
    const cut = run && (await seenCut(lab, client, run, choice));
    if (!cut || !(await lab.api("GET", `/runs/${run}`)).run.conditions.tool) return;
    const path = `/runs/${run}/inspections/${cut.span.join("_")}`;
    const note = `Remark ${lab.names++}`;
    lab.inspected.delete((await lab.api("GET", path)).note);
    await lab.api("PUT", path, { note });
    lab.inspected.set(note, { run, atS: middleOf(cut) });
  },
  async "regrind from both clients"(lab, _client, index) {
    const tool = pick(lab.tools, index);
    await Promise.all(["one", "other"].map((note) => lab.api("POST", `/tools/${tool.id}/regrinds`, { note })));
    tool.regrinds += 2;
  },
  async "remove a regrind"(lab, _client, index) {
    const tool = pick(lab.tools, index);
    const [regrind] = (await lab.api("GET", `/tools/${tool.id}`)).regrinds;
    if (regrind) await lab.api("PUT", `/tools/${tool.id}/regrinds/${regrind.id}`, { regrind: null });
    if (regrind) tool.regrinds--;
  },
  "rename a tool"(lab, _client, index, swaps) {
    const [tool, other] = [pick(lab.tools, index), pick(lab.tools, index + 1)];
    const name = (swaps % 2 && other.formerName) || `Плашка ${lab.names++}`;
    other.formerName = undefined;
    Object.assign(tool, { formerName: tool.name, name });
    return changingNothing(lab, () => lab.api("PATCH", `/tools/${tool.id}`, { name }));
  },
  async "rename a factor"(lab, _client, index, choice) {
    const { name: factor } = pick((await lab.api("GET", lab.path)).factors, index);
    const name = `${pick(["Фаска", "Chamfer angle", "Speed", "Tool"], choice)} ${lab.names++}`;
    await changingNothing(lab, () => lab.api("PATCH", `${lab.path}/factors`, { factor, name }));
  },
  "add a row": (lab, _client, row) => lab.api("POST", `${lab.path}/rows`, { kind: "repeat", row: 1 + (row % 4) }),
  async "type at the bench"(lab, _client, choice, index) {
    const tool = pick(lab.tools, index);
    const inch = { thread: "M12.7x2.117", areaMm2: 1.4, blankMm: 12.6 };
    const change = pick([{ fluid: "oil" }, { fluid: null }, inch, { thread: "M20x1.5" }, { tool: tool.name }], choice);
    await lab.api("PATCH", "/bench/conditions", change);
    if (lab.isActive) return STEPS["start the run sheet"](lab);
    const own = { ...lab.own, ...change, ...(change.tool && { ...DIE, rakeDeg: tool.rakeDeg, toolId: tool.id }) };
    const sizes = own.thread === inch.thread ? {} : { areaMm2: null, blankMm: null };
    lab.own = Object.fromEntries(Object.entries({ ...own, ...sizes }).filter(([, value]) => value !== null));
  },
  async "start the run sheet"(lab) {
    await lab.api("PUT", "/run-sheet", { experiment: null });
    await lab.api("PUT", "/run-sheet", { experiment: lab.path.split("/")[2] });
    lab.isActive = true;
  },
  async "pause the run sheet"(lab) {
    await lab.api("PUT", "/run-sheet", { experiment: null });
    lab.isActive = false;
  },
  replay: (lab, _client, index) =>
    lab.runs.length > 0 &&
    changingNothing(lab, async () => {
      await lab.api("POST", "/bench/source", { kind: "replay", run: pick(lab.runs, index) });
      await lab.api("PATCH", "/bench/conditions", { fluid: "replayed", lands: 9 });
      await lab.api("POST", "/bench/source", { kind: "simulator" });
    }),
  async delete(lab, _client, index) {
    const [run] = lab.runs.splice(index % lab.runs.length, 1);
    if (run) await lab.api("DELETE", `/runs/${run}`);
    if (run) lab.deleted.push(run);
  },
  async restore(lab) {
    const run = lab.deleted.pop();
    if (run) await lab.api("POST", `/runs/${run}/restore`);
    if (run) lab.runs.push(run);
  },
  async pack(lab) {
    lab.backup = await (await fetch(`${lab.server.url}/api/pack`)).arrayBuffer();
  },
  unpack: (lab) => lab.backup && changingNothing(lab, () => lab.api("POST", "/unpack", formOf(lab.backup, "lab.zip"))),
  restart: (lab) =>
    changingNothing(lab, async () => {
      lab.server.child.kill("SIGKILL");
      await lab.server.ended;
      lab.server = await serve([], { workspace: lab.server.workspace });
      await lab.api("GET", "/run-sheet");
    }),
};

/** The middle of the file's third cut. */
const THIRD_S = 182;

async function expectAllInPlace(lab) {
  const { rows } = await lab.api("GET", lab.path);
  for (const { id, entry, cut, value } of rows) {
    const known = lab.attached.get(id);
    expect(entry?.run).toBe(known?.run);
    if (!known) continue;
    const cuts = lab.runs.includes(known.run) ? await cutsOf(lab, known.run) : [];
    const meant = cuts.findIndex((each) => holds(each, known.atS));
    expect([cut ?? -1, value]).toEqual([meant, cuts[meant]?.kc ?? null]);
  }
  for (const run of lab.runs.filter((id) => [...lab.inspected.values()].some((known) => known.run === id))) {
    for (const [index, cut] of (await cutsOf(lab, run)).entries()) {
      const meant = [...lab.inspected]
        .filter(([, known]) => known.run === run && holds(cut, known.atS))
        .map(([note]) => note);
      expect(meant.length > 0 ? meant : [""]).toContain(
        (await lab.api("GET", `/runs/${run}/inspections/${index}`)).note,
      );
    }
  }
  const tools = (await lab.api("GET", "/tools")).items.map(({ id, name, regrindCount }) => [id, name, regrindCount]);
  expect(tools.sort()).toEqual(lab.tools.map(({ id, name, regrinds }) => [id, name, regrinds]).sort());

  const { row } = await lab.api("GET", "/run-sheet");
  const [lands, rakeDeg] = Object.values(rows[row - 1]?.levels ?? {});
  const own = { ...lab.own, tool: lab.tools.find(({ id }) => id === lab.own.toolId)?.name };
  expect((await lab.api("GET", "/bench")).rig.conditions).toEqual(row ? { ...PLANNED, lands, rakeDeg } : own);
}

/** Random sequences of what users do, with everything checked after each step. */
export function sequencesHold({ seed, numRuns, maxCommands }) {
  const steps = Object.entries(STEPS).map(([name, step]) =>
    fc.tuple(fc.nat(1), fc.nat(11), fc.nat(11)).map((choices) => ({
      check: () => true,
      async run(_model, lab) {
        await step(lab, ...choices);
        await expectAllInPlace(lab);
      },
      toString: () => `${name} (${choices.join(" ")})`,
    })),
  );
  const property = fc.asyncProperty(fc.commands(steps, { maxCommands, size: "max" }), (commands) =>
    fc.asyncModelRun(async () => ({ model: {}, real: await openLab() }), commands).finally(cleanUp),
  );
  return fc.assert(property, { seed, numRuns, endOnFailure: true, includeErrorInReport: true });
}
