import { inWorker } from "../jobs/in-worker.ts";

export const searchJobs = {
  ...inWorker("search", {
    runListJson: () => import("./run-list.ts"),
    trashedRuns: () => import("./run-list.ts"),
  }),
  ...inWorker("exports", { exportRunTable: () => import("./run-table.ts") }),
};
