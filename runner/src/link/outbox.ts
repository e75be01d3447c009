import { appendFileSync, closeSync, fdatasync, ftruncateSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { messageOf } from '@company-agents/shared/errors';
import { z } from 'zod';
import { makePrivateDir, readIfExists } from '../home/files.ts';
import { checkStored } from '../home/stored.ts';
import type { Notify } from '../notices.ts';

const storedEntry = z.object({ version: z.literal(1), seq: z.int(), event: z.unknown() });

export interface Entry {
  seq: number;
  /** `{"seq":…,"event":…}`, as a frame carries it. */
  json: string;
}

/** Acknowledged lines are harmless, so the file is emptied only when that is worth a write. */
const TRUNCATE_AT_BYTES = 256 * 1024;

/** Numbered, sealed events, one to a line, kept until the control plane has acknowledged them. */
export class Outbox implements AsyncDisposable {
  readonly #path: string;
  readonly #fd: number;
  readonly #notify: Notify;
  #entries: Entry[] = [];
  #lastSeq = 0;
  #bytes: number;
  /** The file may end in half a line. */
  #torn: boolean;
  #syncing: Promise<void> = Promise.resolve();
  #nextSync: Promise<void> | undefined;

  constructor(path: string, notify: Notify) {
    this.#path = path;
    this.#notify = notify;
    const content = readIfExists(path)?.toString() ?? '';
    for (const line of content.split('\n')) if (line) this.#load(line);
    this.#bytes = content.length;
    this.#torn = content !== '' && !content.endsWith('\n');
    makePrivateDir(dirname(path));
    this.#fd = openSync(path, 'a', 0o600);
  }

  get size(): number {
    return this.#entries.length;
  }

  get lastSeq(): number {
    return this.#lastSeq;
  }

  /** Once this returns, the event outlives the process. After `sync` it outlives a power cut too. */
  append(event: unknown): number {
    const { seq, json } = this.#hold(this.#lastSeq + 1, event);
    const line = `${this.#torn ? '\n' : ''}{"version":1,${json.slice(1)}\n`;
    try {
      appendFileSync(this.#fd, line);
      this.#torn = false;
    } catch (error) {
      if (!this.#torn)
        this.#notify('warn', `Cannot write ${this.#path}: ${messageOf(error)}. Events wait in memory.`);
      this.#torn = true;
    }
    this.#bytes += line.length;
    return seq;
  }

  /** Callers that arrive while the disk is busy share the next flush. */
  sync(): Promise<void> {
    this.#nextSync ??= this.#syncing.then(() => {
      this.#nextSync = undefined;
      this.#syncing = promisify(fdatasync)(this.#fd).catch(() => {});
      return this.#syncing;
    });
    return this.#nextSync;
  }

  after(seq: number): Entry[] {
    return this.#entries.slice(this.#entries.findLastIndex((entry) => entry.seq <= seq) + 1);
  }

  /** Also moves the numbering past `seq`, so that an emptied, lost or restored file never reuses a number. */
  acknowledge(seq: number): void {
    this.#entries = this.after(seq);
    this.#lastSeq = Math.max(this.#lastSeq, seq);
    if (this.#bytes >= TRUNCATE_AT_BYTES) this.#truncateIfEmpty();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#truncateIfEmpty();
    await this.sync();
    closeSync(this.#fd);
  }

  #truncateIfEmpty(): void {
    if (this.#entries.length) return;
    ftruncateSync(this.#fd);
    [this.#bytes, this.#torn] = [0, false];
  }

  #hold(seq: number, event: unknown): Entry {
    const entry = { seq, json: JSON.stringify({ seq, event }) };
    this.#entries.push(entry);
    this.#lastSeq = seq;
    return entry;
  }

  #load(line: string): void {
    let value: unknown;
    try {
      value = JSON.parse(line);
    } catch {
      this.#notify('warn', `Skipped a line of ${this.#path} that was only half written.`);
      return;
    }
    const { seq, event } = checkStored(this.#path, storedEntry, value);
    if (seq > this.#lastSeq) this.#hold(seq, event);
  }
}
