import { isFinished } from '@company-agents/shared/contract/choices';
import { type Outcome, STATUS_BY_OUTCOME } from '@company-agents/shared/contract/runs';
import type { Wire } from '@company-agents/shared/sealing/mark';
import type { runEvent } from '@company-agents/shared/wire/events';
import { noteRunOutcome } from '../../changes/agents.ts';
import { withdrawApprovalsOfTask } from '../../changes/approvals.ts';
import { reviseTask } from '../../changes/forge.ts';
import { clearSnapshots } from '../../changes/runs.ts';
import { blockTask, queueTask } from '../../changes/task-status.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { findById } from '../../kernel/records.ts';
import { hasNewResults, whyHeld } from '../../policy/holds.ts';
import { attemptsOfStep, maxAttemptsOf } from '../../policy/steps.ts';
import { touchRelatives } from '../../store/blockers.ts';
import { profileOf } from '../../store/profile.ts';
import { writeRun } from '../../store/runs.ts';
import { type RunRow, runners } from '../../store/tables/leases.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import { comments } from '../../store/tables/tasks.ts';
import type { TaskColumns } from '../../store/tasks.ts';
import { getTask, NO_WORKSPACE, writeTask } from '../../store/tasks.ts';
import { writeStep } from '../../store/workflows.ts';
import { passOn } from '../tasks/declines.ts';
import { finishTask } from '../tasks/finish.ts';
import { settlePullRequest } from '../tasks/pull-requests.ts';
import { enterStage, leaveStage, sendBack } from '../tasks/stages.ts';

export type Ending = Omit<
  Wire<typeof runEvent> & { type: 'ended' },
  'type' | 'runId' | 'taskId' | 'fencingToken' | 'at'
>;

const SETBACKS: Partial<Record<Outcome, string>> = {
  timeout: 'The agent timed out',
  failed: 'The agent reported that it could not do the task',
  waiting: 'The agent ended its run to wait, with nothing to wait for',
  workspace: 'Its workspace could not be cloned, set up, merged into or pushed',
};

const REWORK = {
  working: 'Its work could not be put on its branch',
  checking: 'Its check failed',
  in_review: 'Its review asked for changes',
  landing: 'It could not land',
};
const REFUSED_BRIEF = 'Its brief did not open under the company key, so the machine ran nothing.';
const REFUSED_LANDING =
  'The machine could not verify its settings or its approvals, and landed nothing. A retry asks for them again.';
const BACKOFF_FACTOR = 4;
const LONGEST_BACKOFF_MS = 3_600_000;

/** The one way a run ends. Its lease and reservation go in this same transaction, being its row. */
export function endRun(ctx: Context, run: RunRow, reported: Ending): void {
  // Whatever a run that was told to stop says, its task has moved on without it.
  const ending: Ending = run.stopping ? { outcome: 'kill' } : asMeant(ctx, run, reported);
  const { outcome, error = null, needs = null } = ending;
  writeRun(ctx, run.id, { status: STATUS_BY_OUTCOME[outcome], outcome, error, needs, endedAt: ctx.now });
  writeTask(ctx, run.taskId, { activeRunId: null });
  audit(ctx, 'run.ended', run.id, { taskId: run.taskId, outcome });
  withdrawApprovalsOfTask(ctx, run.taskId, run.id);
  ctx.effects.needsDispatch = true;
  if (run.stopping) {
    // It held a part of its payer's budget until now.
    const stopped = getTask(ctx.db, run.taskId);
    touchRelatives(ctx, stopped);
    if (isFinished(stopped.status)) clearSnapshots(ctx, stopped);
    return;
  }
  if (ending.checkpoint) writeStep(ctx, run.taskId, { checkpoint: ending.checkpoint });
  if (ending.workState) reviseTask(ctx, run.taskId, { workState: ending.workState });
  const task = getTask(ctx.db, run.taskId);
  if (task.declinedRounds && !ending.declined) writeTask(ctx, task.id, { declinedRounds: 0 });
  const retried =
    (outcome === 'crash' || outcome === 'timeout') && task.attempts + 1 < maxAttemptsOf(ctx, task);
  if (!run.stage) noteRunOutcome(ctx, run.agentId, outcome, retried ? task : undefined);
  settleTask(
    ctx,
    run,
    { ...task, unreadCommentId: stillUnread(ctx, task, ending.lastSeenCommentId) },
    ending,
  );
}

/**
 * Sealed settings cannot be routed by, so a machine of 0.1.0 may be sent one that a newer machine wrote. It refuses
 * the brief and starts nothing. The task is then passed on, and a newer machine judges whether the brief is sound.
 */
function asMeant({ db }: Context, run: RunRow, ending: Ending): Ending {
  if (ending.outcome !== 'refused') return ending;
  const newer = db
    .select()
    .from(runners)
    .all()
    .filter(({ offer }) => typeof offer.workRevision === 'number');
  if (!newer.length || newer.some(({ id }) => id === run.runnerId)) return ending;
  return { outcome: 'released', declined: 'brief_too_new', error: ending.error };
}

/** The comment that asks for action, unless the run was shown it or a later one. */
function stillUnread(
  { db }: Context,
  { unreadCommentId }: TaskRow,
  lastSeenId: string | undefined,
): string | null {
  const seqOf = (id: string | undefined) => (id && findById(db, comments, id)?.seq) || 0;
  return unreadCommentId && seqOf(unreadCommentId) > seqOf(lastSeenId) ? unreadCommentId : null;
}

function settleTask(ctx: Context, run: RunRow, task: TaskRow, ending: Ending): void {
  const { outcome, output = null, error = null } = ending;
  const { id, unreadCommentId } = task;
  const here = { workspaceId: run.workspaceId, workspaceRunnerId: run.runnerId };
  const keptWorkspace = ending.portable || run.stage ? NO_WORKSPACE : here;
  // Files that could not be pushed are on this machine alone.
  const unpushed = ending.portable === undefined ? {} : keptWorkspace;

  switch (outcome) {
    case 'completed': {
      const result = { error: null, ...(!run.stage && { output, approved: ending.approved ?? null }) };
      if (unreadCommentId)
        queueTask(ctx, id, 'comment', { ...NO_WORKSPACE, ...result, ...leaveStage(ctx, task) });
      // Work whose pull request was closed is not done, and must not start what waits for it.
      else if (ending.pullRequest !== 'closed') enterStage(ctx, task, ending.next, result);
      if (ending.pullRequest === 'open') reviseTask(ctx, id, { pullRequestOpen: true });
      else if (ending.pullRequest) settlePullRequest(ctx, id, ending.pullRequest);
      break;
    }
    case 'rework':
      sendBack(ctx, task, REWORK[run.stage ?? 'working'], {
        ...keptWorkspace,
        error,
        baseMoved: ending.baseMoved,
      });
      break;
    case 'waiting': {
      const waiting = { ...keptWorkspace, suspended: true, unreadCommentId, error: null };
      // With nothing to wait for and nothing new to read, the next run would only do the same.
      if (unreadCommentId || whyHeld(ctx.db, { ...task, ...waiting }) || hasNewResults(ctx.db, task))
        queueTask(ctx, id, outcome, waiting);
      else retryOrFail(ctx, task, ending, keptWorkspace);
      break;
    }
    case 'failed':
      if (attemptsOfStep(ctx.db, task)) retryOrFail(ctx, task, ending);
      else fail(ctx, task, ending, 'The agent reported that it could not do the task.');
      break;
    case 'auth':
      fail(ctx, task, ending, 'The model provider refused the credentials.');
      break;
    case 'setup':
      fail(ctx, task, ending, 'The agent could not be started.');
      break;
    case 'refused':
      fail(ctx, task, ending, run.stage === 'landing' ? REFUSED_LANDING : REFUSED_BRIEF);
      break;
    case 'crash':
    case 'timeout':
    case 'workspace':
      retryOrFail(ctx, task, ending, unpushed);
      break;
    case 'kill':
      finishTask(ctx, id, 'cancelled', { code: outcome, message: 'Its run was stopped.' });
      break;
    case 'lease_expired':
      // The machine is lost, which is no fault of the task's: it uses no attempt, and may go anywhere.
      queueTask(ctx, id, outcome, NO_WORKSPACE);
      break;
    case 'released':
      if (ending.declined) passOn(ctx, task, run.runnerId, ending.declined, { ...unpushed, error });
      else queueTask(ctx, id, outcome, ending.portable ? NO_WORKSPACE : {});
      break;
    case 'rate_limited':
      // A run that got nowhere leaves nothing to come back for, so another machine may take the task.
      queueTask(ctx, id, outcome, run.spentMicros ? keptWorkspace : {});
      break;
    case 'budget':
      queueTask(ctx, id, outcome, keptWorkspace);
      break;
    case 'loop': {
      const message = `The loop budget stopped it: it made no progress. To let it go on, run: company-agents task retry ${id.slice(0, 8)}`;
      if (unreadCommentId) queueTask(ctx, id, 'comment', { ...keptWorkspace, error });
      else blockTask(ctx, id, { code: 'budget_loop', message }, { ...keptWorkspace, error });
      break;
    }
    default:
      outcome satisfies never;
  }
}

/** A comment that the run never saw reopens the task, as it would have a moment later. */
function fail(
  ctx: Context,
  task: TaskRow,
  { outcome, error }: Ending,
  message: string,
  attempts = task.attempts,
): void {
  if (task.unreadCommentId) queueTask(ctx, task.id, 'comment', { error: error ?? null, attempts: 0 });
  else finishTask(ctx, task.id, 'failed', { code: outcome, message }, { error: error ?? null, attempts });
}

function retryOrFail(ctx: Context, task: TaskRow, ending: Ending, columns: TaskColumns = {}): void {
  const { outcome, error = null } = ending;
  const [attempts, most] = [task.attempts + 1, maxAttemptsOf(ctx, task)];
  if (attempts >= most) {
    fail(
      ctx,
      task,
      ending,
      `${SETBACKS[outcome] ?? 'The agent crashed'}, on attempt ${attempts} of ${most}.`,
      attempts,
    );
    return;
  }
  const backoffMs = Math.min(
    profileOf(ctx).settings.retryBackoffSec * 1000 * BACKOFF_FACTOR ** task.attempts,
    LONGEST_BACKOFF_MS,
  );
  queueTask(ctx, task.id, outcome, {
    ...columns,
    attempts,
    error,
    retryAt: backoffMs ? ctx.now + Math.ceil(backoffMs) : null,
  });
}
