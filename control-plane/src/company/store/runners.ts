import { eq, sql } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { preparedRows } from '../kernel/statements.ts';
import type { RunnerRow } from './tables/leases.ts';
import { runners } from './tables/leases.ts';

const withId = preparedRows(runners, (db) =>
  db
    .select()
    .from(runners)
    .where(eq(runners.id, sql.placeholder('id'))),
);

export const findRunner = (db: Database, id: string): RunnerRow | undefined => withId(db, { id })[0];

export const connectedRunners = preparedRows(runners, (db) =>
  db.select().from(runners).where(eq(runners.connected, true)),
);
