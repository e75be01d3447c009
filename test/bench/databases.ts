import { globSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';

/** Opens the SQLite file of a stopped control plane: `d1` for the directory, `do` for its one company. */
export function openDatabase(machine, kind) {
  const [path] = globSync(join(machine.instance, 'db', kind, '*/*.sqlite')).filter(
    (file) => !file.endsWith('metadata.sqlite'),
  );
  const database = new DatabaseSync(path);
  database.function('uuid', () => crypto.randomUUID());
  return database;
}

/** Adds `count` copies of the rows that `where` picks, in turn. `changes` holds SQL by column, which may use the copy's number `n`. */
export function copyRows(database, table, count, changes, where = 'true') {
  const columns = database
    .prepare(`select name from pragma_table_info('${table}') where name <> 'seq' or not pk`)
    .all();
  const names = columns.map(({ name }) => `"${name}"`);
  database.exec(`
    create temp table model as select row_number() over () - 1 as place, * from ${table} where ${where};
    with recursive numbers(n) as (select 0 union all select n + 1 from numbers where n + 1 < ${count})
    insert into ${table} (${names})
    select ${columns.map(({ name }, index) => changes[name] ?? names[index])}
    from numbers join model on place = n % (select count(*) from model);
    drop table model;`);
}
