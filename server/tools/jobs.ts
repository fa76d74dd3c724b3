import { inWorker } from "../jobs/in-worker.ts";

export const toolJobs = inWorker(
  "tools",
  () => import("./tool-detail.ts"),
  "toolNames",
  "listTools",
  "toolDetail",
  "toolAlarm",
);
