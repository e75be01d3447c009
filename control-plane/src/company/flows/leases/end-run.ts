import { type Outcome, STATUS_BY_OUTCOME } from '@company-agents/shared/contract/runs';
import type { Ciphertext } from '@company-agents/shared/sealing/mark';
import { noteRunOutcome } from '../../changes/agents.ts';
import { withdrawApprovalsOfTask } from '../../changes/approvals.ts';
import { refreshHold } from '../../changes/holds.ts';
import { blockTask, queueTask } from '../../changes/task-status.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { fund } from '../../policy/funding.ts';
import { attemptsOfStep } from '../../policy/steps.ts';
import { getAgent } from '../../store/agents.ts';
import { profileOf } from '../../store/profile.ts';
import { writeRun } from '../../store/runs.ts';
import type { RunRow } from '../../store/tables/leases.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import { getTask, NO_WORKSPACE, writeTask } from '../../store/tasks.ts';
import { writeStep } from '../../store/workflows.ts';
import { blockOnBudget } from '../ledger/top-ups.ts';
import { finishTask } from '../tasks/finish.ts';

export interface Ending {
  outcome: Outcome;
  output?: Ciphertext;
  error?: Ciphertext;
  checkpoint?: Ciphertext;
  lastSeenCommentId?: string;
}

const SETBACKS: Partial<Record<Outcome, string>> = {
  timeout: 'The agent timed out',
  failed: 'The agent reported that it could not do the task',
  workspace: 'Its workspace could not be cloned, merged into or pushed',
};

const BACKOFF_FACTOR = 4;
const LONGEST_BACKOFF_MS = 3_600_000;

/** The one way a run ends. Its lease and reservation go in this same transaction, being its row. */
export function endRun(ctx: Context, run: RunRow, reported: Ending): void {
  // Whatever a run that was told to stop says, its task has moved on without it.
  const ending: Ending = run.stopping ? { outcome: 'kill' } : reported;
  const { outcome, error = null } = ending;
  writeRun(ctx, run.id, { status: STATUS_BY_OUTCOME[outcome], outcome, error, endedAt: ctx.now });
  writeTask(ctx, run.taskId, { activeRunId: null });
  audit(ctx, 'run.ended', run.id, { taskId: run.taskId, outcome });
  withdrawApprovalsOfTask(ctx, run.taskId, run.id);
  ctx.effects.needsDispatch = true;
  if (run.stopping) return;
  if (ending.checkpoint) writeStep(ctx, run.taskId, { checkpoint: ending.checkpoint });
  noteRunOutcome(ctx, run.agentId, outcome);
  settleTask(ctx, run, ending);
}

function settleTask(ctx: Context, run: RunRow, { outcome, output, error, lastSeenCommentId }: Ending): void {
  const { taskId } = run;
  const missedComment = () => ![null, lastSeenCommentId].includes(getTask(ctx.db, taskId).unreadCommentId);
  const keptWorkspace = { workspaceId: run.workspaceId, workspaceRunnerId: run.runnerId };
  const fail = (message: string) =>
    finishTask(ctx, taskId, 'failed', { code: outcome, message }, { error: error ?? null });

  switch (outcome) {
    case 'completed':
      if (missedComment())
        queueTask(ctx, taskId, 'comment', { ...NO_WORKSPACE, output: output ?? null, error: null });
      else finishTask(ctx, taskId, 'done', null, { output: output ?? null, error: null });
      break;
    case 'waiting':
      queueTask(ctx, taskId, outcome, { ...keptWorkspace, suspended: !missedComment(), error: null });
      refreshHold(ctx, taskId);
      break;
    case 'failed':
      if (attemptsOfStep(ctx.db, getTask(ctx.db, taskId)))
        retryOrFail(ctx, getTask(ctx.db, taskId), { outcome, error });
      else fail('The agent reported that it could not do the task.');
      break;
    case 'auth':
      fail('The model provider refused the credentials.');
      break;
    case 'setup':
      fail('The agent could not be started.');
      break;
    case 'refused':
      fail('Its brief did not open under the company key, so the machine ran nothing.');
      break;
    case 'crash':
    case 'timeout':
    case 'workspace':
      retryOrFail(ctx, getTask(ctx.db, taskId), { outcome, error });
      break;
    case 'kill':
      finishTask(ctx, taskId, 'cancelled', { code: outcome, message: 'Its run was stopped.' });
      break;
    case 'lease_expired':
      // The machine is lost, which is no fault of the task's: it uses no attempt, and may go anywhere.
      queueTask(ctx, taskId, outcome, NO_WORKSPACE);
      break;
    case 'released':
      queueTask(ctx, taskId, outcome);
      break;
    case 'rate_limited':
      // A run that got nowhere leaves nothing to come back for, so another machine may take the task.
      queueTask(ctx, taskId, outcome, run.spentMicros ? keptWorkspace : {});
      break;
    case 'budget':
      queueTask(ctx, taskId, outcome, keptWorkspace);
      blockIfUnfunded(ctx, getTask(ctx.db, taskId), run);
      break;
    case 'loop': {
      const message = `The loop budget stopped it: it made no progress. To let it go on, run: company-agents task retry ${taskId.slice(0, 8)}`;
      blockTask(ctx, taskId, { code: 'budget_loop', message }, { ...keptWorkspace, error: error ?? null });
      break;
    }
    default:
      outcome satisfies never;
  }
}

function retryOrFail(ctx: Context, task: TaskRow, { outcome, error }: Ending): void {
  const { retryBackoffSec, ...settings } = profileOf(ctx).settings;
  const maxAttempts = attemptsOfStep(ctx.db, task) ?? settings.maxAttempts;
  const columns = { attempts: task.attempts + 1, error: error ?? null };
  if (columns.attempts >= maxAttempts) {
    const message = `${SETBACKS[outcome] ?? 'The agent crashed'}, on attempt ${columns.attempts} of ${maxAttempts}.`;
    finishTask(ctx, task.id, 'failed', { code: outcome, message }, columns);
    return;
  }
  const backoffMs = Math.min(retryBackoffSec * 1000 * BACKOFF_FACTOR ** task.attempts, LONGEST_BACKOFF_MS);
  queueTask(ctx, task.id, outcome, {
    ...columns,
    retryAt: backoffMs ? ctx.now + Math.ceil(backoffMs) : null,
  });
}

/** If a window turned or a cap was raised while it ran, there is money again and it just goes on. */
function blockIfUnfunded(ctx: Context, task: TaskRow, run: RunRow): void {
  const funding = fund(ctx, [], task, getAgent(ctx.db, run.agentId));
  if (funding.verdict === 'block') blockOnBudget(ctx, task, funding);
}
