import { inWorker } from "../jobs/in-worker.ts";

export const toolJobs = inWorker("tools", {
  listTools: () => import("./tool-detail.ts"),
  toolDetail: () => import("./tool-detail.ts"),
  toolAlarm: () => import("./tool-detail.ts"),
});
