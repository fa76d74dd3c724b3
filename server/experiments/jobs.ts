import { inWorker } from "../jobs/in-worker.ts";

export const experimentJobs = {
  ...inWorker("experiments", {
    readSheet: () => import("./read-sheet.ts"),
    experimentOfRuns: () => import("./from-runs.ts"),
    judgeRun: () => import("./judge-run.ts"),
    placedChanges: () => import("./judge-run.ts"),
    experimentOfFile: () => import("./exchange/import-file.ts"),
    previewExperiment: () => import("./exchange/import-file.ts"),
    readPaste: () => import("./exchange/paste-values.ts"),
    fitView: () => import("./results.ts"),
    comparisonView: () => import("./results.ts"),
    exportRows: () => import("./exchange/export-rows.ts"),
  }),
  ...inWorker("reports", { sheetReport: () => import("./sheet-report.ts") }),
};
