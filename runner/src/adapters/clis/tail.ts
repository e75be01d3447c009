import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { LIMITS } from '@company-agents/shared/limits';
import { LineSplitter } from '../../host/processes/lines.ts';

const CHUNK_BYTES = 256 * 1024;
/** The agent can write the file too, and reading it must never block the runner. */
const BYTES_PER_READ = 4 * LIMITS.agentLineBytes;

/** Follows a file of JSON lines that a runtime appends to. */
export class Tail<Entry> {
  readonly #path: string;
  #splitter = new LineSplitter(LIMITS.agentLineBytes);
  #offset = 0;
  #inode: number | undefined;

  constructor(path: string) {
    this.#path = path;
  }

  /** The entries that are new. A file that was replaced is read again from its start. */
  read(): Entry[] {
    let file: number;
    try {
      file = openSync(this.#path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW);
    } catch {
      return [];
    }
    try {
      return [...this.#lines(file)].flatMap((line) => (typeof line === 'string' ? entryOf<Entry>(line) : []));
    } finally {
      closeSync(file);
    }
  }

  *#lines(file: number) {
    const stats = fstatSync(file);
    if (!stats.isFile()) return;
    if (stats.ino !== this.#inode || stats.size < this.#offset)
      [this.#inode, this.#offset, this.#splitter] = [stats.ino, 0, new LineSplitter(LIMITS.agentLineBytes)];
    const end = Math.min(stats.size, this.#offset + BYTES_PER_READ);
    while (this.#offset < end) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - this.#offset));
      const count = readSync(file, chunk, 0, chunk.length, this.#offset);
      if (!count) return;
      this.#offset += count;
      yield* this.#splitter.push(chunk.subarray(0, count));
    }
  }
}

function entryOf<Entry>(line: string): Entry[] {
  try {
    return line.startsWith('{') ? [JSON.parse(line)] : [];
  } catch {
    return [];
  }
}
