import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";

/** A file call that the system kept refusing. The same call may well succeed later, so it is never remembered. */
export class DiskError extends InputError {
  readonly code: string;

  constructor(text: Words, code: string) {
    super(text, { kind: "conflict" });
    this.code = code;
  }
}

/** Passes over any failure but the disk's own, which says nothing of the file. */
export function unlessDiskError(error: unknown): undefined {
  if (error instanceof DiskError) throw error;
}

export type DiskAction = "read" | "written" | "replaced" | "moved";

const FULL = msg`The disk is full. Free some space on it.`;
const GONE = msg`Its folder or drive is gone. Put the folder back, or connect the drive again.`;
const TOO_MANY = msg`Too many files are open. Close some programs.`;

const CAUSES: Record<string, Words> = {
  ENOSPC: FULL,
  EDQUOT: msg`Your share of the disk is full. Free some space on it.`,
  EBUSY: msg`Another program holds it, such as Excel, a virus scanner or a sync tool. Close it there.`,
  EPERM: msg`Another program holds it, such as Excel, a virus scanner or a sync tool, or it is protected. Close it there, or check its permissions.`,
  EACCES: msg`You have no permission for it. Check the permissions of the file and its folder.`,
  EROFS: msg`The disk is read-only. Make it writable, or use a folder on another.`,
  EFBIG: msg`The file has reached the largest size that the disk or the system allows. Use a folder on another disk.`,
  EIO: msg`The disk reported a fault. Check the drive and its cable, or the network.`,
  ENOENT: GONE,
  ENODEV: GONE,
  ENXIO: GONE,
  ESTALE: GONE,
  EMFILE: TOO_MANY,
  ENFILE: TOO_MANY,
  EISDIR: msg`It is a folder, where a file is needed. Move the folder away, or choose another name.`,
  ENOTDIR: msg`A part of its path is a file, where a folder is needed. Move that file away, or choose another folder.`,
  EEXIST: msg`A file is in the way of it or of its folder. Move that file away, or choose another name.`,
  ENAMETOOLONG: msg`Its path is too long. Choose a shorter one.`,
  ELOOP: msg`Its path is a link that leads round in a circle. Remove the link.`,
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A system's error with its cause and remedy. Any other error is given back as it is. */
export function explained(error: unknown, action: DiskAction, path: string): unknown {
  const code = errorCode(error);
  if (error instanceof InputError || !code || !/^(E[A-Z]+|UNKNOWN)$/.test(code)) return error;
  const cause = CAUSES[code] ?? msg`The system said: ${messageOf(error)}.`;
  const failures = {
    read: msg`${path} could not be read (${code}).`,
    written: msg`${path} could not be written (${code}).`,
    replaced: msg`${path} could not be replaced (${code}).`,
    moved: msg`${path} could not be moved (${code}).`,
  };
  return new DiskError(joined([failures[action], cause]), code);
}
