import type { AuditDetails } from '@company-agents/shared/contract/audit';
import type { Context } from '../context.ts';
import { auditLog } from './tables.ts';

/** Records a change, in its transaction, and announces it to the machines that are watching. */
export function audit(
  ctx: Context,
  action: `${string}.${string}`,
  subjectId: string,
  details: AuditDetails = {},
) {
  const { actor, now } = ctx;
  ctx.db
    .insert(auditLog)
    .values({ at: now, actorType: actor.type, actorId: actor.id, action, subjectId, details })
    .run();
  const taskId = typeof details.taskId === 'string' ? details.taskId : undefined;
  ctx.effects.changes.push({ action, subjectId, taskId });
}
