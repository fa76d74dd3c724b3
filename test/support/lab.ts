import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { formOf, serve } from "./product.ts";
import { csvOf, cutRows } from "./stored-runs.ts";

export const near = (truth, share = 0.01) => expect.toSatisfy((value) => Math.abs(value / truth - 1) < share);

/** A real server, with the few steps that most stories begin with. */
export async function openLab(args = [], options = {}) {
  const server = await serve(args, options);
  const { api } = server;
  let made = 0;
  const upload = (text, query = {}) => api("POST", `/runs?${new URLSearchParams(query)}`, formOf(text));
  return {
    ...server,
    upload,
    /** Imports a simulated cut, whose torque is `load` times a sharp die's. No two are twins. */
    cutWith(conditions, load = 1) {
      const factor = load * (1 + made++ / 1e4);
      const rows = cutRows().rows.map(([atS, torqueNm]) => [atS, factor * torqueNm]);
      return upload(csvOf("time_s,torque_Nm", rows), { thread: "M32x1.5", ...conditions });
    },
    uploadFixture: (name, query) => upload(readFileSync(`fixtures/${name}`), query),
    cutsOf: async (id) => (await api("GET", `/runs/${id}`)).analysis.results,
    setup: async () => (await api("GET", "/bench")).rig.conditions,
    type: (change) => api("PATCH", "/bench/conditions", change),
    async plan(factors, more = {}) {
      const sheet = await api("POST", "/experiments", { name: "Dies", plan: { factors }, ...more });
      return { ...sheet, path: `/experiments/${sheet.id}` };
    },
    text: async (path) => (await fetch(`${server.url}/api${path}`)).text(),
    backUp: async () => formOf(await (await fetch(`${server.url}/api/pack`)).arrayBuffer(), "lab.zip"),
  };
}

export const TWO_FACTORS = [
  { name: "lands", low: 4, high: 8 },
  { name: "chamfer_deg", low: 16, high: 24 },
];
