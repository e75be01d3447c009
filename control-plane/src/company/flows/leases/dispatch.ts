import { newId } from '@company-agents/shared/contract/common';
import { dropSilent } from '../../changes/runners.ts';
import { moveTask, nextFencingToken } from '../../changes/task-status.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { insertRow } from '../../kernel/statements.ts';
import { type Assessment, assess, whyUnavailable } from '../../policy/assess.ts';
import { CapacitySnapshot } from '../../policy/capacity.ts';
import { payersOf } from '../../policy/funding.ts';
import { resultsMark } from '../../policy/holds.ts';
import { sharingRunOf, stepOf } from '../../policy/steps.ts';
import { WAIT_REASONS } from '../../policy/wait-reasons.ts';
import { leaseTtlMs } from '../../store/profile.ts';
import { agentIdsWithWork, lanesOf, nextInLane } from '../../store/queue.ts';
import { getRun } from '../../store/runs.ts';
import { type RunnerRow, runs } from '../../store/tables/leases.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import { NO_WORKSPACE, touchTask } from '../../store/tasks.ts';
import { writeWorkflowRun } from '../../store/workflows.ts';
import { stepBriefFor } from '../workflows/brief.ts';
import { briefFor } from './brief.ts';

/** How far down a lane to look for a task that needs less money than running work has left unreserved. */
const LOOKAHEAD = 100;

interface Queue {
  agentId: string;
  lane: string;
  head: TaskRow;
  passedOver: number;
}

/** Grants every task that can start, most urgent and then oldest first. */
export function dispatch(ctx: Context): void {
  const { db } = ctx;
  const agentIds = agentIdsWithWork(db);
  if (!agentIds.length) return;
  const capacity = new CapacitySnapshot(ctx);
  for (const { id, lastContact } of capacity.silent) dropSilent(ctx, id, lastContact);
  const unasked = new Set(capacity.online.filter(({ offer }) => offer.slotsElsewhere));
  const isFull = () => !unasked.size && !capacity.online.some((runner) => capacity.freeSlots(runner) > 0);
  if (isFull()) return;

  let queues: Queue[] = agentIds.flatMap((agentId) =>
    lanesOf(db, agentId, Boolean(whyUnavailable(capacity, capacity.agent(agentId)))).flatMap((lane) => {
      const head = nextInLane(db, agentId, lane);
      return head ? { agentId, lane, head, passedOver: 0 } : [];
    }),
  );
  for (let queue = takeFirst(queues); queue && !isFull(); queue = takeFirst(queues)) {
    const { agentId, lane, head } = queue;
    const assessment = assess(ctx, capacity, head);
    if (assessment.verdict === 'grant') grant(ctx, capacity, head, assessment);
    // A day or month has turned a moment before its alarm.
    if (assessment.verdict === 'block') touchTask(ctx, head.id);
    if (assessment.verdict === 'wait') {
      if (assessment.reason.code === 'no_slot') askForSlots(ctx, capacity, unasked);
      const { applies } = WAIT_REASONS[assessment.reason.code];
      if (applies === 'agent') queues = queues.filter((each) => each.agentId !== agentId || each.head.stage);
      if (applies !== 'task' || ++queue.passedOver >= LOOKAHEAD) continue;
    }
    const next = nextInLane(db, agentId, lane, head);
    if (next) queues.push({ ...queue, head: next });
  }
}

/** Without this, a busy company would refill a shared machine's slots for ever. */
function askForSlots(ctx: Context, capacity: CapacitySnapshot, unasked: Set<RunnerRow>): void {
  for (const runner of unasked) {
    if (capacity.freeSlots(runner) > 0) continue;
    ctx.effects.send(runner.id, { type: 'slot_wanted' });
    unasked.delete(runner);
  }
}

function takeFirst(queues: Queue[]): Queue | undefined {
  return queues.sort((a, b) => b.head.priority - a.head.priority || b.head.seq - a.head.seq).pop();
}

function grant(
  ctx: Context,
  capacity: CapacitySnapshot,
  task: TaskRow,
  assessment: Assessment & { verdict: 'grant' },
): void {
  const { agent, runner, allowance } = assessment;
  const id = newId();
  const atHome = task.workspaceRunnerId === runner.id;
  insertRow(ctx.db, runs, {
    id,
    taskId: task.id,
    runnerId: runner.id,
    ...payersOf(ctx, task, agent),
    status: 'running',
    fencingToken: nextFencingToken(ctx, task),
    leaseTtlMs: leaseTtlMs(ctx),
    workspaceId: (atHome && task.workspaceId) || id,
    stage: task.stage,
    envelopeMicros: allowance.micros,
    envelopeTokens: allowance.tokens,
    createdAt: ctx.now,
  });
  const run = getRun(ctx.db, id);
  capacity.add(run);
  const { fencingToken } = run;
  moveTask(ctx, task, 'start', {
    fencingToken,
    lastRunId: id,
    activeRunId: id,
    suspended: false,
    ...(!task.stage && { unreadCommentId: null, seenResults: resultsMark(ctx.db, task) }),
    ...(!atHome && NO_WORKSPACE),
  });
  audit(ctx, 'run.granted', id, {
    taskId: task.id,
    runnerId: runner.id,
    fencingToken,
    reservedMicros: allowance.micros,
  });
  const step = grantStep(ctx, task, runner.id);
  ctx.effects.send(runner.id, { type: 'grant', grant: { ...briefFor(ctx, run, task, agent), step } });
  ctx.effects.wakeAt(ctx.now + run.leaseTtlMs);
}

/** Notes which machine has the run's workspace from now on, and returns the step's part of the grant. */
export function grantStep(ctx: Context, task: TaskRow, runnerId: string) {
  const run = sharingRunOf(ctx.db, task);
  if (run && run.runnerId !== runnerId) {
    writeWorkflowRun(ctx, run.id, { runnerId, workspaceId: run.runnerId ? newId() : run.workspaceId });
    if (run.runnerId) audit(ctx, 'workflow_run.moved', run.id, { from: run.runnerId, to: runnerId });
  }
  const step = stepOf(ctx.db, task);
  return step && stepBriefFor(ctx.db, step);
}
