import { inWorker } from "../jobs/in-worker.ts";

export const reportJobs = inWorker("reports", () => import("./write-report.ts"), "writeReport");
