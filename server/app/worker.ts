import { serveJobs } from "../jobs/in-worker.ts";

// Each of these declares its jobs as it is loaded.
import.meta.glob("../*/jobs.ts", { eager: true });
serveJobs();
