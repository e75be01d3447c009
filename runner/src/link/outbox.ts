import { appendFileSync, closeSync, fdatasync, ftruncateSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { messageOf } from '@company-agents/shared/errors';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { makePrivateDir, readIfExists } from '../base/files.ts';
import type { Notify } from '../base/notices.ts';
import { checkStored } from '../base/stored.ts';

const storedEntry = z.object({ version: z.literal(1), seq: z.int(), event: z.unknown() });

export interface Entry {
  seq: number;
  /** `{"seq":…,"event":…}`, as a frame carries it. */
  json: string;
}

/** Acknowledged lines are harmless, so the file is emptied only when that is worth the write. */
const TRUNCATE_AT_BYTES = 256 * 1024;
const RETRY_MS = 1000;

/** Numbered, sealed events, one to a line, kept until the control plane has acknowledged them. */
export class Outbox implements AsyncDisposable {
  readonly #path: string;
  readonly #fd: number;
  readonly #notify: Notify;
  #entries: Entry[] = [];
  /** The newest entries, not yet written to disk. */
  #unwritten: Entry[] = [];
  #retry: NodeJS.Timeout | undefined;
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

  /** The size of the file, acknowledged lines included. */
  get bytes(): number {
    return this.#bytes;
  }

  append(event: unknown): number {
    const entry = this.#hold(this.#lastSeq + 1, event);
    this.#unwritten.push(entry);
    this.#write();
    return entry.seq;
  }

  /** Whether an event outlives this process: it is in the file, or acknowledged. A power cut needs `sync` too. */
  isSafe(seq: number): boolean {
    return seq < (this.#unwritten[0]?.seq ?? Number.POSITIVE_INFINITY);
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
    this.#unwritten = this.#unwritten.filter((entry) => entry.seq > seq);
    this.#lastSeq = Math.max(this.#lastSeq, seq);
    if (this.#bytes >= TRUNCATE_AT_BYTES) this.#truncateIfEmpty();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#write();
    clearInterval(this.#retry);
    this.#truncateIfEmpty();
    await this.sync();
    closeSync(this.#fd);
  }

  /** Written in order, so that the file never has a gap which the control plane would skip. */
  #write(): void {
    try {
      for (let entry = this.#unwritten[0]; entry; entry = this.#unwritten[0]) {
        const line = `${this.#torn ? '\n' : ''}{"version":1,${entry.json.slice(1)}\n`;
        appendFileSync(this.#fd, line);
        [this.#torn, this.#bytes] = [false, this.#bytes + line.length];
        this.#unwritten.shift();
      }
      clearInterval(this.#retry);
      this.#retry = undefined;
    } catch (error) {
      this.#torn = true;
      if (this.#retry) return;
      this.#retry = setInterval(() => this.#write(), RETRY_MS).unref();
      this.#notify('warn', `Cannot write ${this.#path}: ${messageOf(error)}. Events wait in memory.`);
    }
  }

  #truncateIfEmpty(): void {
    if (this.#entries.length) return;
    try {
      ftruncateSync(this.#fd);
      [this.#bytes, this.#torn] = [0, false];
    } catch {
      // On a copy-on-write file system even this needs free space.
    }
  }

  #hold(seq: number, event: unknown): Entry {
    const entry = { seq, json: JSON.stringify({ seq, event }) };
    this.#entries.push(entry);
    this.#lastSeq = seq;
    return entry;
  }

  #load(line: string): void {
    try {
      const { seq, event } = checkStored(this.#path, storedEntry, JSON.parse(line));
      if (seq > this.#lastSeq) this.#hold(seq, event);
    } catch (error) {
      // Lines written by a newer version are not corrupt, and must not be dropped.
      if (error instanceof UserError) throw error;
      this.#notify('warn', `Skipped a line of ${this.#path} that was damaged or only half written.`);
    }
  }
}
