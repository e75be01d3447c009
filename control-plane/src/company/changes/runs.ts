import type { Envelope } from '@company-agents/shared/wire/grant';
import { eq } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { sharingRunOf } from '../policy/steps.ts';
import { findRunner } from '../store/runners.ts';
import { getRun, writeRun } from '../store/runs.ts';
import type { RunRow } from '../store/tables/leases.ts';
import { runs } from '../store/tables/leases.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { planOf } from '../store/workflows.ts';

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
  if (!run.stage)
    ctx.effects.send(run.runnerId, { type: 'envelope', runId: run.id, envelope: envelopeOf(run) });
}

/** Tells the machines that ran an ended task to remove its snapshots and folders. If they are away, another removes the snapshots. */

export function clearSnapshots({ db, effects, presence }: Context, task: TaskRow): void {
  const step = sharingRunOf(db, task);
  if (!task.lastRunId || task.isReview || !(task.workPlan || (step && planOf(db, step).hasRepository)))
    return;
  const able = presence.online().filter((id) => typeof findRunner(db, id)?.offer.workRevision === 'number');
  const ran = db.selectDistinct({ id: runs.runnerId }).from(runs).where(eq(runs.taskId, task.id)).all();
  const told = able.filter((id) => ran.some((runner) => runner.id === id));
  for (const runnerId of told.length ? told : able.slice(0, 1))
    effects.send(runnerId, { type: 'work_ended', taskId: task.id });
}
