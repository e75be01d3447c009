import type { Usage } from '@company-agents/shared/money/usage';
import { and, desc, eq, gte, lt, lte, sql } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { pack, unpack } from '../kernel/packing.ts';
import { equalsIfGiven, findById, notFound } from '../kernel/records.ts';
import { prepared } from '../kernel/statements.ts';
import { type LedgerRow, ledger } from './tables/ledger.ts';

export interface Item extends Usage {
  /** The id that the runner gave it, by which a second report of it is known. */
  id: string;
  occurredAt: number;
  micros: number;
}

type Packed = [string, number, number, number, number, number, number][];

/** A cost is reported twice only just after a runner's crash, so only a task's newest rows need be searched. */
const RECENT_ROWS = 10;
const INDEX_DIGITS = 3;

export function packItems(items: Item[]): ArrayBuffer {
  return pack(
    items.map((item): Packed[number] => [
      item.id,
      item.occurredAt,
      item.micros,
      item.inputTokens,
      item.cacheReadTokens,
      item.cacheWriteTokens,
      item.outputTokens,
    ]),
  );
}

/** The costs of a row have ids that count up from the row's own, so each can be found with no index of its own. */
export function idInRow(rowId: string, index: number): string {
  const end = (Number.parseInt(rowId.slice(-INDEX_DIGITS), 16) + index) % 16 ** INDEX_DIGITS;
  return index ? rowId.slice(0, -INDEX_DIGITS) + end.toString(16).padStart(INDEX_DIGITS, '0') : rowId;
}

/** The costs in a row's `items`, oldest first. */
export function itemsOf(rowId: string, items: ArrayBuffer): Item[] {
  return unpack<Packed>(items).map(
    ([, occurredAt, micros, inputTokens, cacheReadTokens, cacheWriteTokens, outputTokens], index) => ({
      id: idInRow(rowId, index),
      occurredAt,
      micros,
      inputTokens,
      cacheReadTokens,
      cacheWriteTokens,
      outputTokens,
    }),
  );
}

/** Each cost of a row, as a row of its own would hold it. */
export const costsOf = (row: LedgerRow): LedgerRow[] =>
  row.items ? itemsOf(row.id, row.items).map((item) => ({ ...row, ...item })) : [row];

const newestItems = prepared((db) =>
  db
    .select({ items: ledger.items })
    .from(ledger)
    .where(eq(ledger.taskId, sql.placeholder('taskId')))
    .orderBy(desc(ledger.seq))
    .limit(RECENT_ROWS),
);

/** The ids that the runner gave the costs which lately went into shared rows. */
export function recentItemIds(db: Database, taskId: string): string[] {
  const rows = newestItems(db).all({ taskId });
  return rows.flatMap(({ items }) => (items ? unpack<Packed>(items).map(([id]) => id) : []));
}

/** A page of costs, newest first. */
export function listCosts(
  db: Database,
  page: { limit: number; after?: string; taskId?: string },
): LedgerRow[] {
  const { limit, after, taskId } = page;
  const start = after ? rowHolding(db, after) : undefined;
  const costs: LedgerRow[] = [];
  const rows = db
    .select()
    .from(ledger)
    .where(and(start && lte(ledger.seq, start.seq), equalsIfGiven(ledger.taskId, taskId)))
    .orderBy(desc(ledger.seq))
    .limit(limit + 1);
  for (const row of rows.all()) {
    const own = costsOf(row).reverse();
    if (costs.push(...own.slice(own.findIndex(({ id }) => id === after) + 1)) >= limit) break;
  }
  return costs.slice(0, limit);
}

function rowHolding(db: Database, costId: string): LedgerRow {
  const prefix = costId.slice(0, -INDEX_DIGITS);
  const near = db
    .select()
    .from(ledger)
    .where(and(gte(ledger.id, prefix), lt(ledger.id, `${prefix}~`)));
  const row =
    findById(db, ledger, costId) ?? near.all().find((each) => costsOf(each).some(({ id }) => id === costId));
  if (!row) throw notFound('record to page after', costId);
  return row;
}
