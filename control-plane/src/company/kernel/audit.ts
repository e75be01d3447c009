import { GENESIS, hashEntry } from '@company-agents/shared/audit/chain';
import type { AuditDetails, AuditHead } from '@company-agents/shared/contract/audit';
import { auditLog } from './audit-tables.ts';
import type { Context, Database } from './context.ts';
import { iso } from './records.ts';
import { insertRow } from './statements.ts';

/** Records a change, in its transaction, and announces it to the machines that are watching. */
export function audit(
  ctx: Context,
  action: `${string}.${string}`,
  subjectId: string,
  details: AuditDetails = {},
) {
  const { db, now, effects } = ctx;
  const { type, id } = ctx.actor;
  const previous = headOf(db);
  const seq = (previous?.seq ?? 0) + 1;
  const entry = { seq, at: iso(now), actor: { type, id }, action, subjectId, details };
  const hash = hashEntry(previous?.hash ?? GENESIS, entry);
  insertRow(db, auditLog, { seq, at: now, actorType: type, actorId: id, action, subjectId, details, hash });
  const taskId = typeof details.taskId === 'string' ? details.taskId : undefined;
  effects.changes.push({ action, subjectId, taskId });
  effects.audited.push({ ...entry, hash });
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
