import type { ArchivedRow } from '@company-agents/shared/contract/archives';
import { PARTS, READERS, ROOTS, STILL_NEEDED, TIES } from './history.ts';

const IN_LIST = 'in (select value from json_each(?1))';

/** The rows of a table whose `column` holds one of `ids`, which is a JSON array. */
interface Selection {
  table: string;
  column: string;
  ids: string;
}

/** One piece of work: a record, all that is tied to it, and the rows that hang off those. */
export class Piece {
  readonly #sql: SqlStorage;
  readonly #selections: Selection[];
  /** `<table>:<id>` of its first root. */
  readonly name: string;
  /** The ids of the records that are tied together. */
  readonly ids: string[];

  constructor(sql: SqlStorage, table: string, id: string) {
    this.#sql = sql;
    const tied = this.#tiedTo(table, id);
    this.ids = [...tied.values()].flatMap((ids) => [...ids]);
    const own = [...tied].map(([table, ids]) => ({ table, column: 'id', ids: JSON.stringify([...ids]) }));
    this.#selections = ROOTS.flatMap(([root]) => own.filter((each) => each.table === root));
    const [first] = this.#selections;
    this.name = `${first?.table}:${first && this.#values('id', first, 'order by seq limit 1')[0]}`;
    for (const [table, column, target, prefix = ''] of PARTS) {
      const targets = this.#selections.filter((each) => each.table === target);
      const ids = targets.flatMap((each) => this.#values('id', each)).map((id) => prefix + id);
      if (ids.length) this.#selections.push({ table, column, ids: JSON.stringify(ids) });
    }
  }

  /** Whether all of it ended before a time, and nothing that goes on needs it. */
  isOver(before: number): boolean {
    return this.#selections.every(({ table, column, ids }) => {
      const needed = STILL_NEEDED[table];
      const query = `select 1 from ${table} where ${column} ${IN_LIST} and ?2 is not null and (${needed}) limit 1`;
      return !needed || !this.#sql.exec(query, ids, before).toArray().length;
    });
  }

  /** Its rows, always in the same order, and one at a time: a piece can be larger than memory. */
  *rows(): Generator<ArchivedRow> {
    for (const selection of this.#selections) {
      const { table } = selection;
      for (const rowid of this.#values('rowid', selection, 'order by rowid')) {
        const stored = this.#sql.exec(`select * from ${table} where rowid = ?`, rowid).one();
        for (const row of READERS[table]?.(stored) ?? [stored as ArchivedRow['row']])
          yield { piece: this.name, table, row };
      }
    }
  }

  remove(): void {
    for (const { table, column, ids } of this.#selections)
      this.#sql.exec(`delete from ${table} where ${column} ${IN_LIST}`, ids);
  }

  #tiedTo(rootTable: string, rootId: string): Map<string, Set<string>> {
    const tied = new Map<string, Set<string>>();
    const queue: [string, SqlStorageValue[]][] = [[rootTable, [rootId]]];
    for (const [reached, found] of queue) {
      const known = tied.get(reached) ?? new Set();
      const fresh = [...new Set(found)].filter(
        (id): id is string => typeof id === 'string' && !known.has(id),
      );
      if (!fresh.length) continue;
      tied.set(reached, known.union(new Set(fresh)));
      const ids = JSON.stringify(fresh);
      for (const [table, column, target] of TIES) {
        if (table === reached) queue.push([target, this.#values(column, { table, column: 'id', ids })]);
        if (target === reached) queue.push([table, this.#values('id', { table, column, ids })]);
      }
    }
    return tied;
  }

  #values(wanted: string, { table, column, ids }: Selection, order = ''): SqlStorageValue[] {
    const cursor = this.#sql.exec(`select ${wanted} from ${table} where ${column} ${IN_LIST} ${order}`, ids);
    return [...cursor.raw()].map(([value = null]) => value);
  }
}
