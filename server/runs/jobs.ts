import { inWorker } from "../jobs/in-worker.ts";

export const runJobs = {
  ...inWorker("runs", {
    openRun: () => import("./open-trace.ts"),
    analyseRun: () => import("./analyse-run.ts"),
    holdsCut: () => import("./analyse-trace.ts"),
    runDetail: () => import("./run-detail.ts"),
    runSamples: () => import("./run-samples.ts"),
    spanStatistics: () => import("./run-samples.ts"),
    runSpectrum: () => import("./run-samples.ts"),
  }),
  ...inWorker("run-list", { briefOfRun: () => import("./analyse-run.ts") }),
  ...inWorker("import", { importRun: () => import("./import-run.ts"), previewImport: () => import("./import-run.ts") }),
  ...inWorker("exports", { exportRun: () => import("./export-trace.ts") }),
  ...inWorker("reports", { runReport: () => import("./run-report.ts") }),
};
