import { inWorker } from "../jobs/in-worker.ts";

export const calibrationJobs = inWorker("import", { previewWeighing: () => import("./preview-weighing.ts") });
