import { parentPort, Worker } from "node:worker_threads";
import { InputError, type InputErrorDetails, messageOf } from "../../analysis/quantities/input-error.ts";
import type { Words } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import { DiskError } from "../workspace/disk-error.ts";
import { packageFile } from "../workspace/package-files.ts";

interface JobRequest {
  ticket: number;
  name: string;
  args: unknown[];
}

interface JobReply {
  ticket: number;
  result?: unknown;
  /** `details` marks an InputError and `code` a DiskError, whose classes do not survive cloning. */
  error?: { message: Words; details?: InputErrorDetails; code?: string };
}

/** An idle worker is ended, which gives back the memory of whatever it had loaded. */
const IDLE_MS = 120_000;

interface Lane {
  worker: Worker;
  waiting: Map<number, (reply: JobReply) => void>;
  idle?: NodeJS.Timeout;
}

const lanes = new Map<string, Lane>();
let tickets = 0;

function openLane(name: string): Lane {
  const lane: Lane = { worker: new Worker(packageFile("dist/node/worker.js")), waiting: new Map() };
  lane.worker.on("message", (reply: JobReply) => {
    lane.waiting.get(reply.ticket)?.(reply);
    lane.waiting.delete(reply.ticket);
    if (lane.waiting.size > 0) return;
    lane.worker.unref();
    lane.idle = setTimeout(() => lanes.delete(name) && lane.worker.terminate(), IDLE_MS).unref();
  });
  lane.worker.on("error", ({ message }: Error) => {
    clearTimeout(lane.idle);
    lanes.delete(name);
    for (const [ticket, settle] of lane.waiting) settle({ ticket, error: { message } });
  });
  lanes.set(name, lane);
  return lane;
}

function send(laneName: string, name: string, args: unknown[]): Promise<unknown> {
  const lane = lanes.get(laneName) ?? openLane(laneName);
  const ticket = tickets++;
  return new Promise((resolve, reject) => {
    lane.worker.postMessage({ ticket, name, args } satisfies JobRequest);
    clearTimeout(lane.idle);
    lane.worker.ref();
    lane.waiting.set(ticket, ({ result, error }) => {
      if (!error) resolve(result);
      else if (error.code) reject(new DiskError(error.message, error.code));
      else reject(error.details ? new InputError(error.message, error.details) : new Error(english(error.message)));
    });
  });
}

type Job<Work> = Work extends (...args: infer Args) => infer Result
  ? (...args: Args) => Promise<Awaited<Result>>
  : never;

/** Loads the module of each job, by the job's name. */
const loaders = new Map<string, () => Promise<object>>();

/**
 * Work that would stall a recording if the main thread did it. Each job is the ordinary function of its name in the
 * module given, loaded when first used, whose arguments and result can be cloned. Jobs of one lane share a worker, and
 * so its caches.
 */
export function inWorker<Module extends object, Name extends keyof Module & string>(
  lane: string,
  load: () => Promise<Module>,
  ...names: Name[]
): { [Key in Name]: Job<Module[Key]> } {
  for (const name of names) loaders.set(name, load);
  return Object.fromEntries(names.map((name) => [name, (...args: unknown[]) => send(lane, name, args)])) as never;
}

/** In a worker: answers requests for all the jobs that were declared. */
export function serveJobs(): void {
  parentPort?.on("message", async ({ ticket, name, args }: JobRequest) => {
    try {
      const job = Reflect.get(Object(await loaders.get(name)?.()), name);
      parentPort?.postMessage({ ticket, result: await job(...args) } satisfies JobReply);
    } catch (error) {
      const details = error instanceof InputError ? error.details : undefined;
      const code = error instanceof DiskError ? error.code : undefined;
      parentPort?.postMessage({ ticket, error: { message: messageOf(error), details, code } } satisfies JobReply);
    }
  });
}
