import * as z from "zod";
import type { Api } from "../http/api.ts";
import type { RunSheet } from "./run-sheet.ts";

export function runSheetRoutes(api: Api, runSheet: RunSheet): void {
  api.addHook("onReady", async () => void (await runSheet.state()));
  api.addHook("onClose", () => runSheet.close());

  api.get(
    "/run-sheet",
    { schema: { summary: "The active experiment, its next row, and the last run's outcome" } },
    () => runSheet.state(),
  );

  api.put(
    "/run-sheet",
    {
      schema: {
        summary: "Make an experiment drive the bench, or none; `row` moves an open row to the front",
        body: z.strictObject({
          experiment: z.string().nullable(),
          row: z.union([z.int().positive(), z.string()]).nullable().default(null),
        }),
      },
    },
    ({ body }) => runSheet.activate(body.experiment, body.row).then(() => runSheet.state()),
  );

  api.put(
    "/run-sheet/simulating",
    {
      schema: {
        summary: "Simulate the open rows' cuts one after another, or stop after the present one",
        body: z.strictObject({ simulating: z.boolean() }),
      },
    },
    ({ body }) => runSheet.simulate(body.simulating).then(() => runSheet.state()),
  );
}
