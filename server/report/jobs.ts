import { inWorker } from "../jobs/in-worker.ts";

export const reportJobs = inWorker("reports", { writeReport: () => import("./write-report.ts") });
