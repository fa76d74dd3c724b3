import { inWorker } from "../jobs/in-worker.ts";

export const searchJobs = {
  ...inWorker("search", () => import("./run-list.ts"), "runListJson", "trashedRuns"),
  ...inWorker("exports", () => import("./run-table.ts"), "exportRunTable"),
};
