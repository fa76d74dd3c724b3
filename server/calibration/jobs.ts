import { inWorker } from "../jobs/in-worker.ts";

export const calibrationJobs = inWorker("import", () => import("./preview-weighing.ts"), "previewWeighing");
