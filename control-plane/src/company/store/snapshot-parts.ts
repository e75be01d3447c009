import { Buffer } from 'node:buffer';
import { PART_BYTES } from '@company-agents/shared/contract/backups';
import { ApiError } from '@company-agents/shared/errors';
import type { Database } from '../kernel/context.ts';

const NEWLINE = 10;

/** Backups treat every table alike, so they work below the query builder. */
export const sqlOf = (db: Database): SqlStorage =>
  (db as Database & { $client: DurableObjectStorage }).$client.sql;

/** Stages the snapshot being backed up or restored. No migration owns it, so it survives a rebuild. */
export class Parts {
  readonly #sql: SqlStorage;
  readonly #snapshotId: string;

  constructor(sql: SqlStorage, snapshotId: string) {
    this.#sql = sql;
    this.#snapshotId = snapshotId;
    sql.exec('create table if not exists _parts (part integer primary key, snapshot_id text, bytes blob)');
  }

  put(part: number, bytes: Uint8Array): void {
    if (part === 0) this.#sql.exec('delete from _parts');
    const blob = new Uint8Array(bytes).buffer;
    this.#sql.exec('insert or replace into _parts values (?, ?, ?)', part, this.#snapshotId, blob);
  }

  get(part: number): Buffer {
    const query = 'select bytes from _parts where part = ? and snapshot_id = ?';
    const [row] = this.#sql.exec<{ bytes: ArrayBuffer }>(query, part, this.#snapshotId).toArray();
    if (row) return Buffer.from(row.bytes);
    throw new ApiError(
      'not_found',
      `Part ${part} of snapshot ${this.#snapshotId} is not here. Another backup or restore may have replaced it.`,
    );
  }

  clear(): void {
    this.#sql.exec('delete from _parts where snapshot_id = ?', this.#snapshotId);
  }

  /** Stores values as JSON lines, holding about one part in memory. Returns the number of parts. */
  write(values: Iterable<unknown>): number {
    let [parts, size] = [0, 0];
    let waiting: Buffer[] = [];
    for (const value of values) {
      const line = Buffer.from(`${JSON.stringify(value)}\n`);
      waiting.push(line);
      for (size += line.length; size > PART_BYTES; size -= PART_BYTES) {
        const bytes = Buffer.concat(waiting);
        this.put(parts++, bytes.subarray(0, PART_BYTES));
        waiting = [bytes.subarray(PART_BYTES)];
      }
    }
    this.put(parts++, Buffer.concat(waiting));
    return parts;
  }

  *read(parts: number): Generator<unknown> {
    let rest = Buffer.alloc(0);
    for (let part = 0; part < parts; part++) {
      const bytes = Buffer.concat([rest, this.get(part)]);
      const end = bytes.lastIndexOf(NEWLINE) + 1;
      for (const line of bytes.subarray(0, end).toString().split('\n')) if (line) yield JSON.parse(line);
      rest = bytes.subarray(end);
    }
  }
}
