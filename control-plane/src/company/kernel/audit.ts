import { GENESIS, hashEntry } from '@company-agents/shared/audit/chain';
import {
  type AuditDetails,
  type AuditEntry,
  type AuditHead,
  auditDetails,
} from '@company-agents/shared/contract/audit';
import { auditLog } from './audit-tables.ts';
import type { Context, Database } from './context.ts';
import { pack, unpack } from './packing.ts';
import { iso } from './records.ts';
import { insertRow } from './statements.ts';

const ENTRIES_PER_ROW = 200;

/** The hash before a row's first entry, and each entry but its last. Their own hashes follow from these. */
type Earlier = [previous: string, entries: [AuditEntry['actor'], string, string, AuditDetails][]];

/** Records a change, in its transaction, and announces it to the machines that are watching. */
export function audit(
  ctx: Context,
  action: `${string}.${string}`,
  subjectId: string,
  details: AuditDetails = {},
) {
  const { db, now, effects } = ctx;
  const { type, id } = ctx.actor;
  const previous = effects.audited.at(-1) ?? headOf(db);
  const entry = {
    seq: (previous?.seq ?? 0) + 1,
    at: iso(now),
    actor: { type, id },
    action,
    subjectId,
    details,
  };
  const taskId = typeof details.taskId === 'string' ? details.taskId : undefined;
  effects.changes.push({ action, subjectId, taskId });
  effects.audited.push({ ...entry, hash: hashEntry(previous?.hash ?? GENESIS, entry) });
}

/** Writes the command's entries that are not in the table yet. */
export function storeAudit({ db, now, effects }: Context): void {
  if (!effects.audited.length) return;
  let previous = headOf(db) ?? { seq: 0, hash: GENESIS };
  const waiting = effects.audited.filter(({ seq }) => seq > previous.seq);
  while (waiting.length) {
    const entries = waiting.splice(0, ENTRIES_PER_ROW);
    const last = entries.pop() as AuditEntry;
    const earlier: Earlier = [
      previous.hash,
      entries.map(({ actor, action, subjectId, details }) => [actor, action, subjectId, details]),
    ];
    const columns = { at: now, actorType: last.actor.type, actorId: last.actor.id };
    insertRow(db, auditLog, { ...last, ...columns, earlier: entries.length ? pack(earlier) : null });
    previous = last;
  }
}

/** A row as stored. Its details are text, so that a mangled one shows as altered and does not fail its page. */
export type AuditRow = Omit<typeof auditLog.$inferSelect, 'details'> & { details: string };

/** The entries of a row that `wanted` picks, oldest first. */
export function entriesOf(row: AuditRow, wanted: (entry: AuditEntry) => boolean): AuditEntry[] {
  const { seq, action, subjectId, hash } = row;
  const last = { seq, actor: { type: row.actorType, id: row.actorId }, action, subjectId, hash };
  try {
    const at = iso(row.at);
    const [previous, earlier] = row.earlier ? unpack<Earlier>(row.earlier) : [GENESIS, []];
    const entries = earlier.map(([actor, action, subjectId, details], index) => {
      return { seq: seq - earlier.length + index, at, actor, action, subjectId, details, hash: '' };
    });
    const picked = [...entries, { ...last, at, details: auditDetails.parse(JSON.parse(row.details)) }].filter(
      wanted,
    );
    for (const [index, entry] of picked.length ? entries.entries() : [])
      entry.hash = hashEntry(entries[index - 1]?.hash ?? previous, entry);
    return picked;
  } catch {
    return [{ ...last, at: iso(0), details: { damaged: true } }].filter(wanted);
  }
}

export function headOf(db: Database): AuditHead | undefined {
  // Plain SQL, because every command runs this and the query builder is slower.
  return db.$client.sql
    .exec<AuditHead>('select seq, hash from audit_log order by seq desc limit 1')
    .toArray()[0];
}

/** Adds the audit log's head to frames that a machine is being sent anyway. */
export function shareHead({ db, effects }: Context): void {
  for (const { frame } of effects.frames) {
    if (frame.type === 'ack' || frame.type === 'welcome') frame.auditHead = headOf(db);
  }
}
