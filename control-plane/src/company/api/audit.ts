import type { AuditEntry } from '@company-agents/shared/contract/audit';
import { ApiError } from '@company-agents/shared/errors';
import { eq } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import { auditSignatures } from '../kernel/audit-tables.ts';
import type { Context } from '../kernel/context.ts';
import { hashAt, readAudit } from '../store/audit-log.ts';
import type { Handlers } from './route-handlers.ts';

export const auditHandlers = {
  'audit.list'({ db }, { query: { after, limit, order, action, subjectId, actorId } }) {
    const wanted = (entry: AuditEntry) =>
      (!action || isAction(entry, action)) &&
      (!subjectId || isAbout(entry, subjectId)) &&
      (!actorId || entry.actor.id === actorId);
    const entries = [];
    for (const entry of readAudit(db, order, after, wanted)) if (entries.push(entry) >= limit) break;
    return entries;
  },

  'audit.signatures': ({ db }) => db.select().from(auditSignatures).all(),

  // This is the one write with no audit entry. With one, each signature would call for another.
  'audit.sign'(ctx, { body }) {
    if (body.deviceId !== deviceOf(ctx))
      throw new ApiError('permission_denied', 'A machine signs only as itself.');
    if (hashAt(ctx.db, body.seq) !== body.hash) {
      throw new ApiError('conflict', `Entry ${body.seq} of the audit log does not have that hash.`);
    }
    ctx.db
      .insert(auditSignatures)
      .values(body)
      .onConflictDoUpdate({ target: auditSignatures.deviceId, set: body })
      .run();
    return { ok: true };
  },

  'audit.noteAcceptance'(ctx, { body: { forgotten, dropSignaturesOf } }) {
    for (const id of dropSignaturesOf)
      ctx.db.delete(auditSignatures).where(eq(auditSignatures.deviceId, id)).run();
    audit(ctx, 'audit.history_accepted', deviceOf(ctx), {
      forgottenSeq: forgotten?.seq ?? null,
      forgottenHash: forgotten?.hash ?? null,
      signaturesDropped: dropSignaturesOf.length,
    });
    return { ok: true };
  },
} satisfies Partial<Handlers>;

function isAction({ action }: AuditEntry, wanted: string): boolean {
  return action === wanted || action.startsWith(`${wanted.replace(/\.\*$/, '')}.`);
}

function isAbout({ subjectId, details }: AuditEntry, id: string): boolean {
  return subjectId === id || Object.values(details).some((value) => String(value).includes(id));
}

function deviceOf({ actor }: Context): string {
  if (actor.type !== 'member') throw new ApiError('permission_denied', 'Only a machine can do this.');
  return actor.deviceId;
}
