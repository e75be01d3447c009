const NEWLINE = 0x0a;

/** Stands in for a line that was over the limit. Its content was never held. */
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
  #parts: Buffer[] = [];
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
    this.#bytes += part.length;
    if (this.#bytes > this.#maxBytes) this.#parts = [];
    else if (part.length) this.#parts.push(part);
  }

  #take(): Line {
    const [parts, bytes] = [this.#parts, this.#bytes];
    [this.#parts, this.#bytes] = [[], 0];
    if (bytes > this.#maxBytes) return new OversizedLine(bytes);
    const text = Buffer.concat(parts).toString();
    return text.slice(text.startsWith('\uFEFF') ? 1 : 0, text.endsWith('\r') ? -1 : undefined);
  }
}
