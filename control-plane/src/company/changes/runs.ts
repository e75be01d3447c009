import type { Envelope } from '@company-agents/shared/wire/grant';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { getRun, writeRun } from '../store/runs.ts';
import type { RunRow } from '../store/tables/leases.ts';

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
