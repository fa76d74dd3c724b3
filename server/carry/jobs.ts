import { inWorker } from "../jobs/in-worker.ts";

export const carryJobs = inWorker("carry", { pack: () => import("./pack.ts"), unpack: () => import("./unpack.ts") });
