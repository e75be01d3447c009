import { appendFileSync, closeSync, openSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { LogLine } from '@company-agents/shared/contract/runs';
import { LIMITS } from '@company-agents/shared/limits';
import { truncate } from '@company-agents/shared/text';
import { makePrivateDir } from './files.ts';

/** Past the limit, only the runner's own lines are written, so that the log still says how the run ended. */
const SYSTEM_RESERVE_BYTES = 1024 * 1024;

/** A run's log: JSON lines on this machine's disk, redacted and bounded. */
export class LogFile {
  readonly #path: string;
  readonly #redact: (text: string) => string;
  #fd: number | undefined;
  #pending = '';
  #bytes = 0;
  /** The file may end in a partial line, which must not corrupt the next. */
  #torn = false;
  #written = Promise.withResolvers<void>();
  closed = false;

  constructor(path: string, redact: (text: string) => string) {
    this.#path = path;
    this.#redact = redact;
  }

  /** Settles when there is more to read, or the log has closed. */
  get written(): Promise<void> {
    return this.#written.promise;
  }

  write(stream: LogLine['stream'], text: string): void {
    const limit = LIMITS.runLogBytes + (stream === 'system' ? SYSTEM_RESERVE_BYTES : 0);
    if (this.closed || this.#bytes >= limit) return;
    const line: LogLine = {
      at: new Date().toISOString(),
      stream,
      text: truncate(this.#redact(text), LIMITS.logLineChars),
    };
    const json = `${JSON.stringify(line)}\n`;
    if (!this.#pending) setImmediate(() => this.#flush());
    this.#pending += json;
    this.#bytes += Buffer.byteLength(json);
    if (stream !== 'system' && this.#bytes >= limit) {
      this.write('system', `The log has reached its limit of ${limit} bytes. Further output is dropped.`);
    }
  }

  close(): void {
    this.#flush();
    this.closed = true;
    if (this.#fd !== undefined) closeSync(this.#fd);
    this.#written.resolve();
  }

  #flush(): void {
    if (!this.#pending) return;
    try {
      if (this.#fd === undefined) makePrivateDir(dirname(this.#path));
      this.#fd ??= openSync(this.#path, 'a', 0o600);
      appendFileSync(this.#fd, this.#torn ? `\n${this.#pending}` : this.#pending);
      this.#torn = false;
    } catch {
      // On a full disk the log is lost, but the run continues.
      this.#torn = true;
    }
    this.#pending = '';
    this.#written.resolve();
    this.#written = Promise.withResolvers();
  }
}

/** A log file's bytes. With the `live` log, it goes on until the run ends. */
export async function* readLog(path: string, live?: LogFile): AsyncGenerator<Uint8Array> {
  await using file = await open(path, 'a+', 0o600);
  for (let position = 0; ; ) {
    const [more, finished] = [live?.written, !live || live.closed];
    const { buffer, bytesRead } = await file.read({ position });
    position += bytesRead;
    if (bytesRead) yield buffer.subarray(0, bytesRead);
    else if (finished) return;
    else await more;
  }
}
