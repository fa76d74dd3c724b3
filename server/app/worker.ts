import { calibrationJobs } from "../calibration/jobs.ts";
import { carryJobs } from "../carry/jobs.ts";
import { dieJobs } from "../die/jobs.ts";
import { experimentJobs } from "../experiments/jobs.ts";
import { serveJobs } from "../jobs/in-worker.ts";
import { reportJobs } from "../report/jobs.ts";
import { runJobs } from "../runs/jobs.ts";
import { searchJobs } from "../search/jobs.ts";
import { toolJobs } from "../tools/jobs.ts";

serveJobs({
  ...reportJobs,
  ...dieJobs,
  ...calibrationJobs,
  ...runJobs,
  ...toolJobs,
  ...searchJobs,
  ...carryJobs,
  ...experimentJobs,
});
