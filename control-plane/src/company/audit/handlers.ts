import { asc, desc, gt, lt } from 'drizzle-orm';
import type { Handlers } from '../context.ts';
import { iso } from '../records.ts';
import { auditLog } from './tables.ts';

export const auditHandlers = {
  'audit.list'({ db }, { query: { after, limit, order } }) {
    const [beyond, sort] = order === 'asc' ? [gt, asc] : [lt, desc];
    return db
      .select()
      .from(auditLog)
      .where(after === undefined ? undefined : beyond(auditLog.seq, after))
      .orderBy(sort(auditLog.seq))
      .limit(limit)
      .all()
      .map(({ at, actorType, actorId, ...entry }) => ({
        ...entry,
        at: iso(at),
        actor: { type: actorType, id: actorId },
      }));
  },
} satisfies Partial<Handlers>;
