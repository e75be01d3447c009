import { newId } from '@company-agents/shared/contract/common';
import { audit, headOf, storeAudit } from '../kernel/audit.ts';
import { iso } from '../kernel/records.ts';
import { dump, MIGRATIONS } from '../store/dump.ts';
import { profileOf } from '../store/profile.ts';
import { Parts, sqlOf } from '../store/snapshot-parts.ts';
import type { Handlers } from './route-handlers.ts';

export const snapshotHandlers = {
  /** One transaction, so the copy is of one instant however long it takes to download. */
  'snapshots.create'(ctx) {
    const id = newId();
    audit(ctx, 'company.backed_up', profileOf(ctx).id, { snapshotId: id });
    storeAudit(ctx);
    const sql = sqlOf(ctx.db);
    const count = { rows: 0 };
    const parts = new Parts(sql, id).write(dump(sql, count));
    const auditHead = headOf(ctx.db);
    if (!auditHead) throw new Error('The entry that was just written is missing.');
    return { id, schema: MIGRATIONS.length, parts, ...count, auditHead, createdAt: iso(ctx.now) };
  },

  'snapshots.read': ({ db }, { params }) => ({
    base64: new Parts(sqlOf(db), params.snapshotId).get(Number(params.part)).toString('base64'),
  }),

  'snapshots.delete'({ db }, { params }) {
    new Parts(sqlOf(db), params.snapshotId).clear();
    return { ok: true };
  },
} satisfies Partial<Handlers>;
