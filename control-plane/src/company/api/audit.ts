import { auditDetails } from '@company-agents/shared/contract/audit';
import { ApiError } from '@company-agents/shared/errors';
import { and, asc, desc, eq, gt, gte, lt, or, type SQL, sql } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import { auditLog, auditSignatures } from '../kernel/audit-tables.ts';
import type { Context } from '../kernel/context.ts';
import { equalsIfGiven, iso } from '../kernel/records.ts';
import type { Handlers } from './route-handlers.ts';

/** Read as text, so that a row that someone has mangled is shown as altered and does not fail its page. */
const storedDetails = sql<string>`${auditLog.details}`;

export const auditHandlers = {
  'audit.list'({ db }, { query: { after, limit, order, action, subjectId, actorId } }) {
    const [beyond, sort] = order === 'asc' ? [gt, asc] : [lt, desc];
    const { seq, at, actorType, hash } = auditLog;
    return db
      .select({
        seq,
        at,
        actor: { type: actorType, id: auditLog.actorId },
        action: auditLog.action,
        subjectId: auditLog.subjectId,
        details: storedDetails,
        hash,
      })
      .from(auditLog)
      .where(
        and(
          after === undefined ? undefined : beyond(seq, after),
          action ? isAction(action) : undefined,
          subjectId ? isAbout(subjectId) : undefined,
          equalsIfGiven(auditLog.actorId, actorId),
        ),
      )
      .orderBy(sort(seq))
      .limit(limit)
      .all()
      .map((entry) => {
        try {
          return { ...entry, at: iso(entry.at), details: auditDetails.parse(JSON.parse(entry.details)) };
        } catch {
          return { ...entry, at: iso(0), details: { damaged: true } };
        }
      });
  },

  'audit.signatures': ({ db }) => db.select().from(auditSignatures).all(),

  // This is the one write with no audit entry. With one, each signature would call for another.
  'audit.sign'(ctx, { body }) {
    if (body.deviceId !== deviceOf(ctx))
      throw new ApiError('permission_denied', 'A machine signs only as itself.');
    if (ctx.db.select().from(auditLog).where(eq(auditLog.seq, body.seq)).get()?.hash !== body.hash) {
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

function isAction(action: string): SQL | undefined {
  const kind = action.replace(/\.\*$/, '');
  return or(
    eq(auditLog.action, action),
    and(gte(auditLog.action, `${kind}.`), lt(auditLog.action, `${kind}/`)),
  );
}

const isAbout = (id: string) => or(eq(auditLog.subjectId, id), sql`instr(${auditLog.details}, ${id}) > 0`);

function deviceOf({ actor }: Context): string {
  if (actor.type !== 'member') throw new ApiError('permission_denied', 'Only a machine can do this.');
  return actor.deviceId;
}
