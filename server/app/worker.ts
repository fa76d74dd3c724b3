// Each of these declares its jobs as it is loaded.
import "../calibration/jobs.ts";
import "../carry/jobs.ts";
import "../die/jobs.ts";
import "../experiments/jobs.ts";
import "../report/jobs.ts";
import "../runs/jobs.ts";
import "../search/jobs.ts";
import "../tools/jobs.ts";
import { serveJobs } from "../jobs/in-worker.ts";

serveJobs();
