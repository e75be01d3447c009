const NEWLINE = 0x0a;
const FIRST_BYTES = 4096;

/** A placeholder for a line that was over the limit. Its content was never buffered. */
export class OversizedLine {
  readonly bytes: number;

  constructor(bytes: number) {
    this.bytes = bytes;
  }
}

export type Line = string | OversizedLine;

/** Cuts bytes into lines in bounded memory. Invalid UTF-8 becomes U+FFFD; a BOM and a CR are dropped. */
export class LineSplitter {
  readonly #maxBytes: number;
  /** Copied, since keeping a line's chunks could take a hundred times its size if it arrives bytewise. */
  #held = Buffer.alloc(FIRST_BYTES);
  #bytes = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  *push(chunk: Buffer): Generator<Line> {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end !== -1; end = chunk.indexOf(NEWLINE, start)) {
      this.#hold(chunk.subarray(start, end));
      start = end + 1;
      yield this.#take();
    }
    this.#hold(chunk.subarray(start));
  }

  /** What was left without a line break. */
  *end(): Generator<Line> {
    if (this.#bytes) yield this.#take();
  }

  #hold(part: Buffer): void {
    const start = this.#bytes;
    this.#bytes += part.length;
    if (this.#bytes > this.#maxBytes) return;
    if (this.#bytes > this.#held.length)
      this.#held = Buffer.concat([this.#held], Math.min(2 * this.#bytes, this.#maxBytes));
    part.copy(this.#held, start);
  }

  #take(): Line {
    const [held, bytes] = [this.#held, this.#bytes];
    this.#bytes = 0;
    if (held.length > FIRST_BYTES) this.#held = Buffer.alloc(FIRST_BYTES);
    if (bytes > this.#maxBytes) return new OversizedLine(bytes);
    const text = held.toString('utf8', 0, bytes);
    return text.slice(text.startsWith('\uFEFF') ? 1 : 0, text.endsWith('\r') ? -1 : undefined);
  }
}
