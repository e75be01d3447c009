import { ApiError } from '@company-agents/shared/errors';
import { and, asc, desc, eq, gt, gte, lt, type SQL, sql } from 'drizzle-orm';
import type { SQLiteColumn, SQLiteTable } from 'drizzle-orm/sqlite-core';
import type { Context, Database } from './context.ts';
import { rowsBy } from './statements.ts';

type RecordTable = SQLiteTable & { seq: SQLiteColumn; id: SQLiteColumn };
type Row<Table extends RecordTable> = Table['$inferSelect'];

const SHORTEST_PREFIX = 4;
const ID_CHARS = 36;

export const iso = (time: number): string => new Date(time).toISOString();
export const isoOrNull = (time: number | null): string | null => (time === null ? null : iso(time));

const byId = new Map<RecordTable, (db: Database, values: { id: string }) => unknown[]>();

export function findById<Table extends RecordTable>(
  db: Database,
  table: Table,
  id: string,
): Row<Table> | undefined {
  const find = byId.get(table) ?? rowsBy(table, 'id');
  byId.set(table, find);
  return find(db, { id })[0] as Row<Table> | undefined;
}

export function insertRecord<Table extends RecordTable>(
  { db, now }: Context,
  table: Table,
  values: Omit<Table['$inferInsert'], 'createdAt'>,
): Row<Table> {
  const row = { ...values, createdAt: now } as Table['$inferInsert'];
  return db.insert(table).values(row).returning().get() as Row<Table>;
}

export function updateRecord<Table extends RecordTable>(
  db: Database,
  table: Table,
  id: string,
  values: Partial<Row<Table>>,
): Row<Table> {
  return db
    .update(table)
    .set(values as never)
    .where(eq(table.id, id))
    .returning()
    .get() as Row<Table>;
}

export function getById<Table extends RecordTable>(
  db: Database,
  table: Table,
  id: string,
  noun: string,
): Row<Table> {
  const row = findById(db, table, id);
  if (!row) throw notFound(noun, id);
  return row;
}

/** Finds a record by its id, or by a unique prefix of it. */
export function getByPrefix<Table extends RecordTable>(
  db: Database,
  table: Table,
  ref: string,
  noun: string,
) {
  const prefix = ref.toLowerCase();
  if (prefix.length < SHORTEST_PREFIX) throw notFound(noun, ref);
  const whole = prefix.length === ID_CHARS && findById(db, table, prefix);
  if (whole) return whole;
  const range = and(gte(table.id, prefix), lt(table.id, `${prefix}~`));
  const [row, other] = db.select().from(table).where(range).limit(2).all() as Row<Table>[];
  if (!row) throw notFound(noun, ref);
  if (other)
    throw new ApiError('invalid_request', `More than one ${noun} starts with ${ref}. Give more of its id.`);
  return row;
}

/** Finds a record by its slug, or else as `getByPrefix` does. */
export function getBySlug<Table extends RecordTable & { slug: SQLiteColumn }>(
  db: Database,
  table: Table,
  ref: string,
  noun: string,
): Row<Table> {
  const row = db.select().from(table).where(eq(table.slug, ref.toLowerCase())).get() as
    | Row<Table>
    | undefined;
  return row ?? getByPrefix(db, table, ref, noun);
}

/** `wanted` if it is free, else `wanted-2`, `wanted-3` and so on. */
export function freeSlug(db: Database, table: RecordTable & { slug: SQLiteColumn }, wanted: string): string {
  let slug = wanted;
  for (let n = 2; slugOwner(db, table, slug); n++) slug = `${wanted}-${n}`;
  return slug;
}

export function checkSlugFree(
  db: Database,
  table: RecordTable & { slug: SQLiteColumn },
  slug: string,
  id: string,
) {
  if ((slugOwner(db, table, slug) ?? id) !== id)
    throw new ApiError('conflict', `The slug "${slug}" is taken.`);
  return slug;
}

function slugOwner(db: Database, table: RecordTable & { slug: SQLiteColumn }, slug: string): unknown {
  return db.select({ id: table.id }).from(table).where(eq(table.slug, slug)).get()?.id;
}

export function notFound(noun: string, ref: string): ApiError {
  return new ApiError('not_found', `There is no ${noun} "${ref}" in this company.`);
}

/** With `highestFirst`, ties are newest first. */
export type Order = 'oldest first' | 'newest first' | { highestFirst: SQLiteColumn | SQL };

export function listPage<Table extends RecordTable>(
  db: Database,
  table: Table,
  { limit, after }: { limit: number; after?: string },
  order: Order,
  ...filters: (SQL | undefined)[]
): Row<Table>[] {
  const [beyond, sort] = order === 'oldest first' ? [gt, asc] : [lt, desc];
  const keys = typeof order === 'string' ? [table.seq] : [order.highestFirst, table.seq];
  const key = sql`(${sql.join(keys, sql`, `)})`;
  const last = after && getById(db, table, after, 'record to page after').seq;
  const lastKey =
    keys.length > 1
      ? sql`(select ${sql.join(keys, sql`, `)} from ${table} where ${table.seq} = ${last})`
      : last;
  return db
    .select()
    .from(table)
    .where(and(after ? beyond(key, lastKey) : undefined, ...filters))
    .orderBy(...keys.map((each) => sort(each)))
    .limit(limit)
    .all() as Row<Table>[];
}

/** A filter that applies only when its value was given. */
export function equalsIfGiven(column: SQLiteColumn, value: unknown): SQL | undefined {
  return value === undefined ? undefined : eq(column, value);
}

/** For an audit entry: the names of the fields that a request set. */
export function fieldNames(body: object): string {
  const given = Object.entries(body).filter(([, value]) => value !== undefined);
  if (!given.length) throw new ApiError('invalid_request', 'Nothing to change: give at least one field.');
  return given.map(([key]) => key).join(',');
}
