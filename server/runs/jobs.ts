import { inWorker } from "../jobs/in-worker.ts";

export const runJobs = {
  ...inWorker("runs", () => import("./open-trace.ts"), "openRun"),
  ...inWorker("runs", () => import("./analyse-run.ts"), "analyseRun"),
  ...inWorker("runs", () => import("./analyse-trace.ts"), "analyseTrace"),
  ...inWorker("runs", () => import("./run-detail.ts"), "runDetail"),
  ...inWorker("runs", () => import("./run-samples.ts"), "runSamples", "spanStatistics", "runSpectrum"),
  ...inWorker("run-list", () => import("./analyse-run.ts"), "briefOfRun"),
  ...inWorker("import", () => import("./import-run.ts"), "importRun", "previewImport"),
  ...inWorker("exports", () => import("./export-trace.ts"), "exportRun"),
  ...inWorker("reports", () => import("./run-report.ts"), "runReport"),
};
