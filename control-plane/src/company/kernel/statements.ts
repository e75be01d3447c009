// Prepared statements for the hot paths: grants, costs and run endings. Building a query with drizzle, and
// mapping its rows, costs several times more than running it, so these are built once.
import { eq, fillPlaceholders, getTableColumns, getTableName, type Query, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import type { SQLiteColumn, SQLiteTable } from 'drizzle-orm/sqlite-core';
import type { Database } from './context.ts';

type Row<Table extends SQLiteTable> = Table['$inferSelect'];
type Values = Record<string, unknown>;
type Build = (db: Database) => { toSQL(): Query };

interface Column {
  key: string;
  quoted: string;
  column: SQLiteColumn;
}

const columnsByTable = new Map<SQLiteTable, Column[]>();

function columnsOf(table: SQLiteTable): Column[] {
  let columns = columnsByTable.get(table);
  columns ??= Object.entries(getTableColumns(table)).map(([key, column]) => ({
    key,
    column,
    quoted: `"${toSnakeCase(key)}"`,
  }));
  columnsByTable.set(table, columns);
  return columns;
}

/**
 * A `select().from(table)` that is built on first use. Its parameters are placeholders.
 *
 * @example
 * const byTask = preparedRows(runs, (db) => db.select().from(runs).where(eq(runs.taskId, placeholder('id'))));
 */
export function preparedRows<Table extends SQLiteTable>(table: Table, build: Build) {
  const read = preparedCells(build);
  return (db: Database, values: Values = {}): Row<Table>[] => {
    const columns = columnsOf(table);
    return read(db, values).map((cells) => {
      const row: Values = {};
      for (const [index, { key, column }] of columns.entries()) {
        row[key] = cells[index] === null ? null : column.mapFromDriverValue(cells[index]);
      }
      return row as Row<Table>;
    });
  };
}

/**
 * SQLite compiles a statement again at each use if the value of a bare `?` might let it use a partial index, and that takes
 * several times as long as running it. A `+` hides the value, so a query that needs such an index must match it with a literal.
 */
const compiledOnce = (query: Query): Query => ({ ...query, sql: query.sql.replaceAll('?', '+?') });

function preparedCells(build: Build) {
  let query: Query | undefined;
  return (db: Database, values: Values) => {
    query ??= compiledOnce(build(db).toSQL());
    return [...db.$client.sql.exec(query.sql, ...fillPlaceholders(query.params, values)).raw()];
  };
}

/** The same for a `select` of one value. */
export function preparedValue<Value extends string | number>(build: Build) {
  const read = preparedCells(build);
  return (db: Database, values: Values) => read(db, values)[0]?.[0] as Value | undefined;
}

/** The rows with a given value in one column. */
export function rowsBy<Table extends SQLiteTable>(table: Table, key: string) {
  const column = getTableColumns(table)[key] as SQLiteColumn;
  return preparedRows(table, (db) =>
    db
      .select()
      .from(table)
      .where(eq(column, sql.placeholder(key))),
  );
}

/** Any other query with placeholders, prepared once for each object. */
export function prepared<Statement>(
  build: (db: Database) => { prepare(): Statement },
): (db: Database) => Statement {
  const byObject = new WeakMap<Database, Statement>();
  return (db) => byObject.get(db) ?? (byObject.set(db, build(db).prepare()).get(db) as Statement);
}

function given(table: SQLiteTable, values: Values) {
  const columns = columnsOf(table).filter(({ key }) => values[key] !== undefined);
  const cells = columns.map(({ key, column }) =>
    values[key] === null ? null : column.mapToDriverValue(values[key]),
  );
  return { names: columns.map(({ quoted }) => quoted), cells };
}

/** Inserts a row, and returns whether it did. `onConflict` is SQL, such as `do nothing`. */
export function insertRow<Table extends SQLiteTable>(
  db: Database,
  table: Table,
  values: Table['$inferInsert'],
  onConflict = '',
) {
  const { names, cells } = given(table, values);
  const insert = `insert into "${getTableName(table)}" (${names}) values (${names.map(() => '?')})`;
  return (
    db.$client.sql.exec(onConflict ? `${insert} on conflict ${onConflict}` : insert, ...cells).rowsWritten > 0
  );
}

/** Sets `values` on the row that has `key`. */
export function updateRow<Table extends SQLiteTable>(
  db: Database,
  table: Table,
  key: Partial<Row<Table>>,
  values: Partial<Row<Table>>,
) {
  const [set, where] = [given(table, values), given(table, key)];
  const equal = (names: string[]) => names.map((name) => `${name} = ?`);
  const update = `update "${getTableName(table)}" set ${equal(set.names)} where ${equal(where.names).join(' and ')}`;
  db.$client.sql.exec(update, ...set.cells, ...where.cells);
}
