import { globSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { inflateRawSync } from 'node:zlib';

/** A control plane's databases of one kind: `d1`, or `do` for its companies. */
function* databasesOf(plane, kind) {
  for (const path of globSync(join(plane.instance, 'db', kind, '*/*.sqlite'))) {
    if (path.endsWith('metadata.sqlite')) continue;
    using database = new DatabaseSync(path, { readOnly: true });
    yield database;
  }
}

/** How many rows each table holds, over all the databases of one kind. Empty tables are left out. */
export function rowsIn(plane, kind) {
  const counts = {};
  for (const database of databasesOf(plane, kind)) {
    const query = "select name from sqlite_master where type = 'table' and name not glob '_cf*'";
    for (const { name } of database.prepare(query).all()) {
      const { rows } = database.prepare(`select count(*) as rows from "${name}"`).get();
      if (rows && !/migrations|^sqlite_|^__/.test(name)) counts[name] = (counts[name] ?? 0) + rows;
    }
  }
  return counts;
}

/** The text of each value in a compressed column, which a search of the files cannot see into. */
export function packedIn(plane, table, column) {
  const query = `select ${column} as bytes from ${table} where bytes is not null`;
  const rows = databasesOf(plane, 'do').flatMap((database) => database.prepare(query).all());
  return rows.map(({ bytes }) => inflateRawSync(bytes).toString()).toArray();
}
