import { inWorker } from "../jobs/in-worker.ts";

export const experimentJobs = {
  ...inWorker("experiments", () => import("./read-sheet.ts"), "readSheet"),
  ...inWorker("experiments", () => import("./from-runs.ts"), "experimentOfRuns"),
  ...inWorker("experiments", () => import("./judge-run.ts"), "judgeRun", "placedChanges"),
  ...inWorker("experiments", () => import("./exchange/import-file.ts"), "experimentOfFile", "previewExperiment"),
  ...inWorker("experiments", () => import("./exchange/paste-values.ts"), "readPaste"),
  ...inWorker("experiments", () => import("./exchange/export-rows.ts"), "exportRows"),
  ...inWorker("experiments", () => import("./results.ts"), "fitView", "comparisonView"),
  ...inWorker("reports", () => import("./experiment-report.ts"), "sheetReport"),
};
