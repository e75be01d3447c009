import { reconcileEverything } from '../internals.ts';
import { Violation } from '../world.ts';

/** Invariant 1: deriving every task's state afresh changes nothing. */
export function storedEqualsDerived(world) {
  const { company } = world;
  const writes = () => company.sql.exec('select total_changes() as writes').one().writes;
  const rows = () =>
    ['tasks', 'approvals'].flatMap((table) => company.sql.exec(`select * from ${table}`).toArray());

  return {
    afterStep() {
      // Nearly always nothing is written, so the rows are compared only after a trial has shown a write.
      const { alarmAt, contact } = company;
      const before = writes();
      const reconcile = () => {
        company.contact = new Map(contact);
        company.command(reconcileEverything);
        Object.assign(company, { alarmAt, contact, frames: [] });
      };
      const derived = world.rolledBack(() => {
        reconcile();
        return writes() === before ? undefined : rows();
      });
      if (!derived) return;
      const stored = rows();
      for (const row of derived) {
        const old = stored.find(({ id }) => id === row.id) ?? {};
        const columns = Object.keys(row).filter((column) => row[column] !== old[column]);
        if (!columns.length) continue;
        const changes = columns.map((column) => `${column}: ${old[column]} -> ${row[column]}`);
        throw new Violation(
          '1: A stored state differs from the one derived afresh.',
          `${row.id}: ${changes.join('; ')}`,
        );
      }
    },
  };
}
