import { type FileHandle, open, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { msg } from "../../analysis/wording/message.ts";
import { ByteLog } from "./byte-log.ts";
import { ifPossible, onDisk, pauseMs, replaceFile, tryMakeFolder, unlessAbsent } from "./disk.ts";
import { DiskError, errorCode, explained } from "./disk-error.ts";

const SYNC_EVERY_MS = 500;
/** The last bytes stay in memory though they are on the disk, in case the disk goes away with them. */
const KEPT_BYTES = 8 * 2 ** 20;
/** In a flood the disk starts on this many at once, and is not left with all of them at the end. */
const SYNC_EVERY_BYTES = 2 ** 21;
const READ_BYTES = 1 << 18;

interface AppendFileOwner {
  opened: () => void;
  refused: (error: unknown) => void;
}

/**
 * An append-only file that never makes its writer wait. Bytes reach the operating system at once and the disk within a
 * second; while the disk refuses them, they wait in memory and are tried again.
 */
export class AppendFile {
  /** Why bytes are waiting, and since when. */
  fault: { error: unknown; sinceMs: number } | null = null;
  /** Whether its path leads to no file now, or to another. */
  isGone = false;
  /** Whether it had to be made again from memory. */
  wasRemade = false;
  readonly #path: string;
  readonly #owner: AppendFileOwner;
  readonly #log = new ByteLog();
  readonly #timer: NodeJS.Timeout;
  #file: FileHandle | null = null;
  #identity: bigint | undefined;
  #written = 0;
  #synced = 0;
  #writing: Promise<void> | null = null;
  #syncing: Promise<void> | null = null;
  #isEnded = false;

  constructor(path: string, owner: AppendFileOwner) {
    this.#path = path;
    this.#owner = owner;
    this.#timer = setInterval(() => this.#startSync(), SYNC_EVERY_MS).unref();
  }

  get waitingBytes(): number {
    return this.#log.length - (this.isGone ? this.#log.start : this.#synced);
  }

  append(bytes: Uint8Array): void {
    this.#log.append(bytes);
    this.#writing ??= this.#keepWriting();
    if (!this.fault && this.#written - this.#synced > SYNC_EVERY_BYTES) this.#startSync();
  }

  /** Resolves once all is on the disk under the file's own path. If it throws, nothing is lost, and it may be called again. */
  async finish(): Promise<void> {
    await this.#stop();
    await this.#look();
    if (this.isGone) await this.#remake();
    await onDisk("written", this.#path, async () => {
      try {
        await this.#catchUp();
        await this.#sync();
      } catch (error) {
        this.#noteFault(error);
        throw error;
      }
    });
  }

  /** All its bytes so far, from memory as far as they are there. */
  content(): AsyncGenerator<Uint8Array> {
    return this.#readBack(this.#log.start, this.#log.from(this.#log.start));
  }

  async *#readBack(start: number, kept: Buffer[]): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < start; ) {
      const piece = Buffer.allocUnsafe(Math.min(READ_BYTES, start - at));
      const { bytesRead = 0 } = (await this.#file?.read(piece, 0, piece.length, at)) ?? {};
      if (bytesRead === 0)
        throw new DiskError(msg`The start of ${this.#path} is lost, and is no longer in memory.`, "EIO");
      yield piece.subarray(0, bytesRead);
      at += bytesRead;
    }
    yield* kept;
  }

  async close(): Promise<void> {
    await this.#stop();
    await ifPossible(async () => this.#file?.close());
  }

  async #stop(): Promise<void> {
    this.#isEnded = true;
    clearInterval(this.#timer);
    await this.#syncing;
    await this.#writing;
  }

  async #keepWriting(): Promise<void> {
    // What is appended in one turn is written in one call.
    await null;
    for (let tries = 1; !this.#isEnded && (this.fault || this.#written < this.#log.length); ) {
      try {
        await this.#catchUp();
        tries = 1;
      } catch (error) {
        this.#noteFault(error);
        await sleep(pauseMs(tries++));
      }
    }
    this.#writing = null;
  }

  /** After a fault only what was flushed is trusted, and the rest is written again. */
  async #catchUp(): Promise<void> {
    const isRecovery = this.fault !== null;
    const file = this.#file && !isRecovery ? this.#file : await this.#open();
    const pieces = this.#log.from(this.#written);
    for (const piece of pieces) {
      for (let at = 0; at < piece.length; ) {
        const { bytesWritten } = await file.write(piece, at, piece.length - at, this.#written);
        at += bytesWritten;
        this.#written += bytesWritten;
      }
    }
    if (!isRecovery) return;
    await this.#sync();
    this.fault = null;
  }

  async #open(): Promise<FileHandle> {
    await this.#syncing;
    const isFirst = !this.#file;
    if (isFirst) await tryMakeFolder(dirname(this.#path));
    const [before, file] = [this.#file, await open(this.#path, isFirst ? "w+" : "r+")];
    this.#file = file;
    this.#written = this.#synced;
    await ifPossible(async () => before?.close());
    if (isFirst) this.#owner.opened();
    return file;
  }

  async #sync(): Promise<void> {
    const written = this.#written;
    await this.#file?.datasync().catch((error: unknown) => {
      // Some network drives cannot flush.
      if (!["EINVAL", "ENOTSUP", "ENOSYS"].includes(errorCode(error) ?? "")) throw error;
    });
    this.#synced = written;
    if (!this.isGone) this.#log.forgetBefore(written - KEPT_BYTES);
  }

  #startSync(): void {
    this.#syncing ??= this.#syncAndLook().finally(() => (this.#syncing = null));
  }

  async #syncAndLook(): Promise<void> {
    await this.#look();
    if (this.fault || this.#synced === this.#written) return;
    await this.#sync().catch((error: unknown) => {
      this.#noteFault(error);
      this.#writing ??= this.#keepWriting();
    });
  }

  async #look(): Promise<void> {
    if (!this.#file) return;
    await ifPossible(async () => {
      const status = await stat(this.#path, { bigint: true }).catch(unlessAbsent);
      const { ino, size = 0n } = status ?? {};
      this.#identity ??= ino;
      // While it is being written its size says nothing.
      const isAltered =
        this.#isEnded && (size < (this.fault ? this.#synced : this.#written) || size > this.#log.length);
      this.isGone = !status || ino !== this.#identity || isAltered;
    });
  }

  async #remake(): Promise<void> {
    await replaceFile(this.#path, () => this.content());
    this.#identity = undefined;
    this.#synced = this.#log.length;
    this.#written = this.#log.length;
    this.isGone = false;
    this.wasRemade = true;
  }

  #noteFault(error: unknown): void {
    this.fault = { error: explained(error, "written", this.#path), sinceMs: this.fault?.sinceMs ?? performance.now() };
    this.#owner.refused(error);
  }
}
