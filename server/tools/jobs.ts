import { inWorker } from "../jobs/in-worker.ts";

export const toolJobs = inWorker("tools", {
  toolNames: () => import("./tool-detail.ts"),
  listTools: () => import("./tool-detail.ts"),
  toolDetail: () => import("./tool-detail.ts"),
  toolAlarm: () => import("./tool-detail.ts"),
});
