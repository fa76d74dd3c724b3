import { parentPort } from "node:worker_threads";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { DiskError } from "../workspace/disk-error.ts";
import type { JobReply, JobRequest } from "./messages.ts";

/** In a worker: answers requests for these jobs. */
export function serveJobs(jobs: Record<string, { load: () => Promise<unknown> }>): void {
  parentPort?.on("message", async ({ ticket, name, args }: JobRequest) => {
    try {
      const job = (await jobs[name].load()) as (...args: unknown[]) => unknown;
      parentPort?.postMessage({ ticket, result: await job(...args) } satisfies JobReply);
    } catch (error) {
      const details = error instanceof InputError ? error.details : undefined;
      const code = error instanceof DiskError ? error.code : undefined;
      parentPort?.postMessage({ ticket, error: { message: messageOf(error), details, code } } satisfies JobReply);
    }
  });
}
