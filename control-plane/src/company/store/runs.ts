import { desc, eq, sql } from 'drizzle-orm';
import type { Context, Database } from '../kernel/context.ts';
import { findById, getById } from '../kernel/records.ts';
import { preparedRows, updateRow } from '../kernel/statements.ts';
import { type RunRow, runs } from './tables/leases.ts';

export const findRun = (db: Database, id: string): RunRow | undefined => findById(db, runs, id);
export const getRun = (db: Database, id: string): RunRow => getById(db, runs, id, 'run');

export const activeRuns = preparedRows(runs, (db) =>
  db.select().from(runs).where(eq(runs.status, 'running')),
);

const newestOfAgent = preparedRows(runs, (db) =>
  db
    .select()
    .from(runs)
    .where(eq(runs.agentId, sql.placeholder('agentId')))
    .orderBy(desc(runs.seq))
    .limit(1),
);
export const newestRunOf = (db: Database, agentId: string): RunRow | undefined =>
  newestOfAgent(db, { agentId })[0];

export function writeRun({ db }: Context, id: string, columns: Partial<RunRow>): void {
  updateRow(db, runs, { id }, columns);
}
