const MINUS_ZERO = 1 << 31;

/**
 * A 64-bit hash of readings alone, so that it is the same under other headings, times or separators. It mixes as
 * MurmurHash does: it only has to tell honest runs apart, and SHA-256 would slow a recording by a tenth.
 */
export class Fingerprint {
  readonly #lanes = Int32Array.of(0x243f6a88, 0x13198a2e);
  #first: number | undefined;
  #varies = false;

  add(readings: Float64Array): this {
    this.#first ??= readings[0];
    this.#varies ||= readings.some((reading) => reading !== this.#first);
    mixInto(this.#lanes, new Int32Array(readings.buffer, readings.byteOffset, 2 * readings.length));
    return this;
  }

  /** Null for readings that never change: two idle runs are alike, and yet no copies. */
  get value(): string | null {
    return this.#varies ? Buffer.from(this.#lanes.buffer).toString("hex") : null;
  }
}

function mixInto(lanes: Int32Array, words: Int32Array): void {
  let one = lanes[0];
  let other = lanes[1];
  for (let at = 0; at < words.length; at += 2) {
    const low = words[at];
    // −0 is written as 0.
    const high = low === 0 && words[at + 1] === MINUS_ZERO ? 0 : words[at + 1];
    one = Math.imul(one ^ high, 0x85ebca6b);
    one ^= one >>> 15;
    other = Math.imul((other ^ low) + one, 0xc2b2ae35);
    other ^= other >>> 13;
    one = (one + other + 0x6b64e654) | 0;
  }
  lanes[0] = one;
  lanes[1] = other;
}
