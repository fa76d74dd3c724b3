import type { InputErrorDetails } from "../../analysis/quantities/input-error.ts";

export interface JobRequest {
  ticket: number;
  name: string;
  args: unknown[];
}

export interface JobReply {
  ticket: number;
  result?: unknown;
  /** `details` marks an InputError and `code` a DiskError, whose classes do not survive cloning. */
  error?: { message: string; details?: InputErrorDetails; code?: string };
}
