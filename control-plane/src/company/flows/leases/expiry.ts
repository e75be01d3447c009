import { totalTokens } from '@company-agents/shared/money/usage';
import { dropSilent, markDisconnected } from '../../changes/runners.ts';
import { moveTask } from '../../changes/task-status.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { whyQueued } from '../../policy/assess.ts';
import { fund } from '../../policy/funding.ts';
import { canResume } from '../../policy/resuming.ts';
import { getAgent } from '../../store/agents.ts';
import { findRunner } from '../../store/runners.ts';
import { activeRuns, getRun, writeRun } from '../../store/runs.ts';
import type { RunRow } from '../../store/tables/leases.ts';
import { getTask } from '../../store/tasks.ts';
import { endRun } from './end-run.ts';

/** Ends the runs whose machine has not been heard from for a whole TTL. */
export function expireLeases(ctx: Context): void {
  for (const { id, runnerId, createdAt, leaseTtlMs } of activeRuns(ctx.db)) {
    const contact = lastContact(ctx, runnerId);
    const expiresAt = Math.max(contact, createdAt) + leaseTtlMs;
    if (expiresAt > ctx.now) {
      ctx.effects.wakeAt(expiresAt);
      continue;
    }
    // Left open, its socket would go on answering pings as though the lease still stood.
    dropSilent(ctx, runnerId, contact);
    // Read again: ending one run can tell another to stop.
    endRun(ctx, getRun(ctx.db, id), { outcome: 'lease_expired' });
  }
}

function lastContact(ctx: Context, runnerId: string): number {
  const live = ctx.presence.lastContact(runnerId);
  if (live !== undefined) return live;
  // A socket that vanished without closing went with a restart. Contact is unknown, so a full TTL starts now.
  markDisconnected(ctx, runnerId, ctx.now);
  return findRunner(ctx.db, runnerId)?.lastSeenAt ?? 0;
}

/** Gives a lapsed run its lease back, with a new reservation, if the task and the money are still there. */
export function resumeRun(ctx: Context, run: RunRow): boolean {
  const task = getTask(ctx.db, run.taskId);
  if (task.held || !canResume(ctx.db, run, task)) return false;
  const running = activeRuns(ctx.db);
  if (whyQueued(ctx, running, task)) return false;
  const funding = fund(ctx, running, task, getAgent(ctx.db, run.agentId), run);
  if (funding.verdict !== 'grant') return false;
  const { micros, tokens } = funding.allowance;
  writeRun(ctx, run.id, {
    status: 'running',
    outcome: null,
    endedAt: null,
    envelopeMicros: run.spentMicros + micros,
    envelopeTokens: tokens === null ? null : totalTokens(run) + tokens,
  });
  moveTask(ctx, task, 'start', { activeRunId: run.id });
  audit(ctx, 'run.resumed', run.id, { taskId: task.id });
  ctx.effects.wakeAt(ctx.now + run.leaseTtlMs);
  return true;
}
