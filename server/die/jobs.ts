import { inWorker } from "../jobs/in-worker.ts";

export const dieJobs = {
  ...inWorker("die", () => import("../../analysis/display/die/json.ts"), "modelDie"),
  ...inWorker("die", () => import("../../analysis/die/search.ts"), "searchDies"),
};
