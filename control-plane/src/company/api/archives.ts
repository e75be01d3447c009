import { PieceDigest } from '@company-agents/shared/archive';
import type { ArchivedRow } from '@company-agents/shared/contract/archives';
import type { AuditHead } from '@company-agents/shared/contract/audit';
import { ApiError } from '@company-agents/shared/errors';
import { and, desc, eq, isNotNull, lte, max } from 'drizzle-orm';
import { audit, headOf } from '../kernel/audit.ts';
import { auditLog } from '../kernel/audit-tables.ts';
import type { Context } from '../kernel/context.ts';
import { findById, insertRecord, iso, listPage, updateRecord } from '../kernel/records.ts';
import { ROOTS } from '../store/history.ts';
import { Piece } from '../store/pieces.ts';
import { archives } from '../store/tables/archives.ts';
import type { Handlers } from './route-handlers.ts';

/** A page ends at whichever comes first, so that the company is never held up for long. */
const PAGE_ROOTS = 200;
const PAGE_CHARS = 1_000_000;

export const archiveHandlers = {
  'archives.list': ({ db }, { query }) => listPage(db, archives, query, 'newest first').map(archiveView),

  'archives.auditStart'({ db }) {
    const took = db.select().from(archives).where(isNotNull(archives.auditSeq));
    const last = took.orderBy(desc(archives.auditSeq)).limit(1).get();
    return { archived: last?.auditHead ? { id: last.id, head: last.auditHead } : null };
  },

  /** It writes nothing, so it works when the storage is full. The cursor is a kind of root, its `seq`, and rows to skip. */
  'archives.readWork'({ db }, { query }) {
    const { sql } = db.$client;
    const before = Date.parse(query.before);
    const [kind = 0, from = 0, skip = 0] = query.after?.split('.').map(Number) ?? [];
    const [table, where] = ROOTS[kind] ?? [];
    if (!table) return { rows: [], next: null };
    const roots = sql
      .exec<{ seq: number; id: string }>(
        `select seq, id from ${table} where seq >= ? and created_at < ? and ${where} order by seq limit ?`,
        ...[from, before, PAGE_ROOTS],
      )
      .toArray();

    const rows: ArchivedRow[] = [];
    const met = new Set<string>();
    let chars = 0;
    for (const { seq, id } of roots) {
      if (met.has(id)) continue;
      const piece = new Piece(sql, table, id);
      for (const each of piece.ids) met.add(each);
      if (piece.name !== `${table}:${id}` || !piece.isOver(before)) continue;
      let index = 0;
      for (const row of piece.rows()) {
        if (chars > PAGE_CHARS) return { rows, next: `${kind}.${seq}.${index}` };
        if (index++ < skip && seq === from) continue;
        rows.push(row);
        chars += JSON.stringify(row).length;
      }
    }
    const last = roots[PAGE_ROOTS - 1];
    return { rows, next: last ? `${kind}.${last.seq + 1}.0` : ROOTS[kind + 1] ? `${kind + 1}.0.0` : null };
  },

  'archives.remove'(ctx, { body }) {
    const { db } = ctx;
    const { id, file } = body;
    const before = Date.parse(body.before);
    // All are checked before any is removed, since a row that names a blocker is in two pieces.
    const held = body.pieces.flatMap((claim) => checkPiece(ctx, claim, before) ?? []);
    for (const { piece } of held) piece.remove();
    const removed = {
      tasks: held.reduce((sum, { tasks }) => sum + tasks, 0),
      rows: held.reduce((sum, { rows }) => sum + rows, 0),
      auditEntries: body.audit ? removeAudit(ctx, body.audit) : 0,
    };

    const earlier = findById(db, archives, id) ?? insertRecord(ctx, archives, { id, file, before });
    const row = updateRecord(db, archives, id, {
      tasks: earlier.tasks + removed.tasks,
      rows: earlier.rows + removed.rows,
      auditEntries: earlier.auditEntries + removed.auditEntries,
      ...(removed.auditEntries && { auditSeq: body.audit?.seq, auditHead: body.audit?.head }),
    });
    audit(ctx, 'archive.filled', id, { before: iso(before), ...removed });
    return { ...archiveView(row), keptPieces: body.pieces.length - held.length };
  },
} satisfies Partial<Handlers>;

/** The piece, if it is still over and has exactly the rows that the archive has. */
function checkPiece({ db }: Context, claim: { piece: string; digest: string }, before: number) {
  const [table = '', id = ''] = claim.piece.split(':');
  const { sql } = db.$client;
  const where = ROOTS.find(([root]) => root === table)?.[1];
  if (!where || !sql.exec(`select 1 from ${table} where id = ? and ${where}`, id).toArray().length) return;
  const piece = new Piece(sql, table, id);
  if (piece.name !== claim.piece || !piece.isOver(before)) return;
  const [digest, counts] = [new PieceDigest(), { tasks: 0, rows: 0 }];
  for (const row of piece.rows()) {
    digest.add(row);
    counts.rows++;
    if (row.table === 'tasks') counts.tasks++;
  }
  return digest.finish() === claim.digest ? { piece, ...counts } : undefined;
}

/** Returns how many entries it removed. */
function removeAudit({ db }: Context, { seq, hash }: AuditHead): number {
  const start =
    db
      .select({ seq: max(archives.auditSeq) })
      .from(archives)
      .get()?.seq ?? 0;
  if (seq <= start) return 0;
  const isThere = db
    .select()
    .from(auditLog)
    .where(and(eq(auditLog.seq, seq), eq(auditLog.hash, hash)))
    .get();
  // The newest entry stays, since the next one is chained to it.
  if (!isThere || seq === headOf(db)?.seq)
    throw new ApiError('conflict', `The audit log cannot be cut after entry ${seq} with that hash.`);
  db.delete(auditLog).where(lte(auditLog.seq, seq)).run();
  return seq - start;
}

function archiveView({
  id,
  file,
  before,
  tasks,
  rows,
  auditEntries,
  createdAt,
}: typeof archives.$inferSelect) {
  return { id, file, before: iso(before), tasks, rows, auditEntries, createdAt: iso(createdAt) };
}
