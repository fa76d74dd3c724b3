import { msg, type Words } from "../wording/message.ts";
import { InputError } from "./input-error.ts";

/** In MiB, each with the way out. The page checks them too, since a browser sends a whole file before it reads a refusal. */
const LIMITS = {
  file: [512, msg`Split it into shorter files.`],
  pack: [512, msg`"dietorque unpack" reads a larger pack.`],
  table: [50, msg`That limit is for an experiment's table. Is this a trace?`],
} as const;

export type FileKind = keyof typeof LIMITS;

export function checkFileSize(bytes: number, fileName: Words, kind: FileKind = "file"): number {
  const [mib, [most, remedy]] = [Math.ceil(bytes / 2 ** 20), LIMITS[kind]];
  if (mib <= most) return bytes;
  throw new InputError(msg`${fileName} is ${mib} MiB, and the limit for a file is ${most} MiB. ${remedy}`);
}
