import { Buffer } from 'node:buffer';
import { z } from 'zod';
import bundle from '../../../../migrations/company/migrations.js';

/** A dump is a heading for each table, followed by its rows as arrays. */
const heading = z.object({ table: z.string(), columns: z.array(z.string()).min(1) });
type Cell = string | number | null | { base64: string };

/** The statements of each migration, in order. */
export const MIGRATIONS: string[][] = bundle.journal.entries.map(
  ({ idx }) => bundle.migrations[`m${String(idx).padStart(4, '0')}`]?.split('--> statement-breakpoint') ?? [],
);

/**
 * Applies the migrations that are due, in one transaction. It keeps the table of Drizzle's migrator, which it
 * replaces because that one hides why a migration failed, such as a spent quota.
 */
export function migrate(storage: DurableObjectStorage): void {
  const { sql } = storage;
  storage.transactionSync(() => {
    sql.exec(
      'create table if not exists __drizzle_migrations (id serial primary key, hash text not null, created_at numeric)',
    );
    const { applied } = sql
      .exec<{ applied: number }>('select count(*) as applied from __drizzle_migrations')
      .one();
    for (const { idx, when } of bundle.journal.entries.slice(applied)) {
      for (const statement of MIGRATIONS[idx] ?? []) sql.exec(statement);
      sql.exec("insert into __drizzle_migrations (hash, created_at) values ('', ?)", when);
    }
  });
}

const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

/** Names that start with an underscore are the platform's, the migrator's, or the staging table's. */
export function tableNames(sql: SqlStorage): string[] {
  const tables = sql.exec<{ name: string }>(
    "select name from sqlite_master where type = 'table' order by name",
  );
  return [...tables].map(({ name }) => name).filter((name) => !/^(_|sqlite_)/.test(name));
}

export function* dump(sql: SqlStorage, count: { rows: number }): Generator<unknown> {
  for (const table of tableNames(sql)) {
    const cursor = sql.exec(`select * from ${quoted(table)} order by rowid`);
    yield { table, columns: cursor.columnNames };
    for (const row of cursor.raw()) {
      count.rows++;
      yield row.map((cell) =>
        cell instanceof ArrayBuffer ? { base64: Buffer.from(cell).toString('base64') } : cell,
      );
    }
  }
}

/**
 * Rebuilds the tables as they were after `schema` migrations, fills them, and applies the rest.
 * So an old backup is upgraded exactly as a live company would have been. Returns the number of rows.
 */
export function load(
  sql: SqlStorage,
  lines: Iterable<unknown>,
  schema: number,
  migrations = MIGRATIONS,
): number {
  for (const table of tableNames(sql)) sql.exec(`drop table ${quoted(table)}`);
  for (const statement of migrations.slice(0, schema).flat()) sql.exec(statement);
  const known = new Set(tableNames(sql));
  let [insert, rows] = ['', 0];
  for (const line of lines) {
    if (Array.isArray(line)) {
      sql.exec(insert, ...line.map(toValue));
      rows++;
      continue;
    }
    const { table, columns } = heading.parse(line);
    if (!known.has(table)) throw new Error(`there is no table ${table}`);
    insert = `insert into ${quoted(table)} (${columns.map(quoted)}) values (${columns.map(() => '?')})`;
  }
  for (const statement of migrations.slice(schema).flat()) sql.exec(statement);
  return rows;
}

function toValue(cell: Cell): SqlStorageValue {
  return typeof cell === 'object' && cell ? new Uint8Array(Buffer.from(cell.base64, 'base64')).buffer : cell;
}
