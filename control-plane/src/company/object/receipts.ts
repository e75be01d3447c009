import { Buffer } from 'node:buffer';
import { createCipheriv, createDecipheriv, hash } from 'node:crypto';
import { ApiError } from '@company-agents/shared/errors';
import type { Context } from '../kernel/context.ts';

/** Far longer than the Worker goes on retrying. */
const KEPT_MS = 60_000;
const LONGEST_ANSWER_CHARS = 400_000;

/** One attempt of the Worker's at a request. */
export interface Attempt {
  /** Random, and the same for each attempt. */
  requestId: string;
  isRepeat: boolean;
}

/**
 * Runs a rule at most once for a request, and returns its answer as JSON. A call can fail after its commit, and
 * the Worker then repeats it. An answer may hold a new secret, so it is kept under a key that only the Worker has.
 */
export function once(
  ctx: Context,
  { requestId, isRepeat }: Attempt,
  rule: (ctx: Context) => unknown,
): string {
  const { sql } = ctx.db.$client;
  const name = hash('sha256', `name ${requestId}`, 'base64url');
  // Each key is used once, so the counter can start at zero.
  const secret = ['aes-256-ctr', hash('sha256', `key ${requestId}`, 'buffer'), Buffer.alloc(16)] as const;
  // No migration owns the table, so that it is in no backup and survives a restore.
  sql.exec('create table if not exists _receipts (name text, at integer, answer blob)');

  const query = 'select answer from _receipts where name = ?';
  const [kept] = isRepeat ? sql.exec<{ answer: ArrayBuffer | null }>(query, name).toArray() : [];
  if (kept?.answer)
    return createDecipheriv(...secret)
      .update(Buffer.from(kept.answer))
      .toString();
  if (kept) throw new ApiError('conflict', 'The change was made, but its answer was lost. Do not repeat it.');

  const json = JSON.stringify(rule(ctx));
  if (!ctx.effects.audited.length) return json;
  const answer =
    json.length > LONGEST_ANSWER_CHARS
      ? null
      : new Uint8Array(createCipheriv(...secret).update(json, 'utf8')).buffer;
  sql.exec(
    'delete from _receipts where rowid < ifnull((select rowid from _receipts where at > ? limit 1), 9e18)',
    ctx.now - KEPT_MS,
  );
  sql.exec('insert into _receipts values (?, ?, ?)', name, ctx.now, answer);
  return json;
}
