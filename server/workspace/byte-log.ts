const PAGE_BYTES = 1 << 18;

/** Bytes that only grow at their end, and can be forgotten from their start. Many small pieces cost no more than one. */
export class ByteLog {
  length = 0;
  /** The first byte that is still in memory. */
  start = 0;
  readonly #pages: Buffer[] = [];

  append(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      const filled = this.length % PAGE_BYTES;
      if (filled === 0) this.#pages.push(Buffer.allocUnsafeSlow(PAGE_BYTES));
      const piece = bytes.subarray(at, at + PAGE_BYTES - filled);
      this.#pages[this.#pages.length - 1].set(piece, filled);
      at += piece.length;
      this.length += piece.length;
    }
  }

  /** Views of all bytes from an offset on, which stay valid whatever is added or forgotten later. */
  from(offset: number): Buffer[] {
    const first = Math.floor((offset - this.start) / PAGE_BYTES);
    return this.#pages.slice(first).map((page, index) => {
      const pageStart = this.start + (first + index) * PAGE_BYTES;
      return page.subarray(Math.max(0, offset - pageStart), Math.min(PAGE_BYTES, this.length - pageStart));
    });
  }

  forgetBefore(offset: number): void {
    for (; this.start + PAGE_BYTES <= offset; this.start += PAGE_BYTES) this.#pages.shift();
  }
}
