import { inWorker } from "../jobs/in-worker.ts";

export const carryJobs = {
  ...inWorker("carry", () => import("./pack.ts"), "pack"),
  ...inWorker("carry", () => import("./unpack.ts"), "unpack"),
};
