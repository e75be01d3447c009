import type { Envelope } from '@company-agents/shared/wire/grant';
import { desc, eq, sql } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import type { Context, Database } from '../kernel/context.ts';
import { findById, getById } from '../kernel/records.ts';
import { updateRow, wholeRows } from '../kernel/statements.ts';
import { type RunRow, runs } from './tables/leases.ts';

export const findRun = (db: Database, id: string): RunRow | undefined => findById(db, runs, id);
export const getRun = (db: Database, id: string): RunRow => getById(db, runs, id, 'run');

export const activeRuns = wholeRows(runs, (db) => db.select().from(runs).where(eq(runs.status, 'running')));

const newestOfAgent = wholeRows(runs, (db) =>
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

/** Tells a run's machine to stop it. The run ends when the machine says so, or its lease lapses. */
export function stopRun(ctx: Context, id: string): void {
  const run = getRun(ctx.db, id);
  if (run.status !== 'running' || run.stopping) return;
  writeRun(ctx, id, { stopping: true });
  audit(ctx, 'run.stopping', id, { taskId: run.taskId });
  ctx.effects.send(run.runnerId, { type: 'revoke', runId: id, outcome: 'kill' });
}

export function envelopeOf(run: RunRow): Envelope {
  return {
    micros: run.envelopeMicros,
    tokens: run.envelopeTokens,
    elsewhere: { micros: run.elsewhereMicros, tokens: run.elsewhereTokens },
  };
}

/** Tells a run's machine what the run may now spend. */
export function sendEnvelope(ctx: Context, run: RunRow): void {
  ctx.effects.send(run.runnerId, { type: 'envelope', runId: run.id, envelope: envelopeOf(run) });
}
