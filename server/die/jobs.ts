import { inWorker } from "../jobs/in-worker.ts";

export const dieJobs = inWorker("die", {
  modelDie: () => import("../../analysis/display/die/json.ts"),
  searchDies: () => import("../../analysis/die/search.ts"),
});
