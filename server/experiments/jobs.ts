import { inWorker } from "../jobs/in-worker.ts";

export const experimentJobs = {
  ...inWorker("experiments", {
    readSheet: () => import("./read-sheet.ts"),
    judgeRun: () => import("./judge-run.ts"),
    checkAttachedRuns: () => import("./judge-run.ts"),
    experimentOfFile: () => import("./import-experiment.ts"),
    readPaste: () => import("./paste-values.ts"),
    fitView: () => import("./results.ts"),
    comparisonView: () => import("./results.ts"),
    experimentCsv: () => import("./experiment-csv.ts"),
  }),
  ...inWorker("reports", { sheetReport: () => import("./sheet-report.ts") }),
};
