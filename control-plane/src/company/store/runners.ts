import { eq } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { preparedRows, rowsBy } from '../kernel/statements.ts';
import type { RunnerRow } from './tables/leases.ts';
import { runners } from './tables/leases.ts';

const withId = rowsBy(runners, 'id');

export const findRunner = (db: Database, id: string): RunnerRow | undefined => withId(db, { id })[0];

export const connectedRunners = preparedRows(runners, (db) =>
  db.select().from(runners).where(eq(runners.connected, true)),
);
