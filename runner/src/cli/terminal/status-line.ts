import type { WriteStream } from 'node:tty';
import { fit, printable } from './output.ts';

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_MS = 200;
const ERASE_LINE = '\r\u001b[2K';

/** A last line that is redrawn in place, with a spinner and the time waited. It leaves input and the cursor alone. */
export class StatusLine implements Disposable {
  readonly #stream: WriteStream;
  readonly #since = Date.now();
  readonly #timer = setInterval(() => this.#draw(), FRAME_MS);
  #text = '';

  static fits(stream: WriteStream): boolean {
    return Boolean(stream.isTTY) && process.env.TERM !== 'dumb';
  }

  constructor(stream: WriteStream) {
    this.#stream = stream;
  }

  show(text: string): void {
    this.#text = printable(text);
    this.#draw();
  }

  printAbove(text: string): void {
    this.#stream.write(`${ERASE_LINE}${text}\n`);
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
    this.#stream.write(ERASE_LINE);
  }

  #draw(): void {
    const ms = Date.now() - this.#since;
    const waited = `${Math.floor(ms / 60_000)}:${String(Math.floor(ms / 1000) % 60).padStart(2, '0')}`;
    const line = `${FRAMES[Math.floor(ms / FRAME_MS) % FRAMES.length]} ${waited} ${this.#text}`;
    // A line that wrapped could not be erased.
    this.#stream.write(ERASE_LINE + fit(line, Math.max(10, (this.#stream.columns || 80) - 1)));
  }
}
