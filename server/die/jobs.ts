import { inWorker } from "../jobs/in-worker.ts";

export const dieJobs = inWorker("die", {
  modelDie: () => import("./model-die.ts"),
  searchDies: () => import("../../analysis/die/search.ts"),
});
