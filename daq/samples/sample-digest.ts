import { createHash } from "node:crypto";

const BLOCK_VALUES = 8192;

/** SHA-256 of readings alone, so that it is the same under other headings, times or separators. */
export class Fingerprint {
  readonly #hash = createHash("sha256");
  readonly #block = new Float64Array(BLOCK_VALUES);
  #filled = 0;
  #first: number | undefined;
  #varies = false;

  add(readings: Float64Array): this {
    const first = this.#first ?? readings[0];
    this.#first = first;
    this.#varies ||= readings.some((reading) => reading !== first);
    const block = this.#block;
    let filled = this.#filled;
    for (let index = 0; index < readings.length; index++) {
      // Adding zero turns −0 into 0, as writing it does.
      block[filled++] = readings[index] + 0;
      if (filled < BLOCK_VALUES) continue;
      this.#hash.update(block);
      filled = 0;
    }
    this.#filled = filled;
    return this;
  }

  /** Null for readings that never change: two idle runs are alike, and yet no copies. */
  get value(): string | null {
    return this.#varies ? this.#hash.copy().update(this.#block.subarray(0, this.#filled)).digest("hex") : null;
  }
}

export function checksumOfBytes(pieces: Iterable<Uint8Array>): string {
  const hash = createHash("sha256");
  for (const piece of pieces) hash.update(piece);
  return hash.digest("hex");
}
