import { newId } from '@company-agents/shared/contract/common';
import { and, asc, eq, exists, isNull, sql } from 'drizzle-orm';
import { dropSilent } from '../../changes/runners.ts';
import { moveTask } from '../../changes/task-status.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { insertRow, prepared, preparedRows } from '../../kernel/statements.ts';
import { type Assessment, assess } from '../../policy/assess.ts';
import { CapacitySnapshot } from '../../policy/capacity.ts';
import { payersOf } from '../../policy/funding.ts';
import { sharingRunOf, stepOf } from '../../policy/steps.ts';
import { WAIT_REASONS } from '../../policy/wait-reasons.ts';
import { leaseTtlMs } from '../../store/profile.ts';
import { getRun } from '../../store/runs.ts';
import { type RunnerRow, runs } from '../../store/tables/leases.ts';
import { agents } from '../../store/tables/org.ts';
import { type TaskRow, tasks } from '../../store/tables/tasks.ts';
import { writeWorkflowRun } from '../../store/workflows.ts';
import { blockOnBudget } from '../ledger/top-ups.ts';
import { stepBriefFor } from '../workflows/brief.ts';
import { briefFor } from './brief.ts';

/** How far down one agent's queue to look for a task that is not held up by something of its own. */
const LOOKAHEAD = 100;

/** A literal, since SQLite uses a partial index only when it can see the value. */
const IS_TODO = sql`${tasks.status} = 'todo' and ${tasks.held} = 0`;

interface Queue {
  head: TaskRow;
  passedOver: number;
}

/** Grants every task that can start, most urgent and then oldest first. */
export function dispatch(ctx: Context): void {
  const queues = waitingQueues(ctx);
  if (!queues.length) return;
  const capacity = new CapacitySnapshot(ctx);
  for (const { id, lastContact } of capacity.silent) dropSilent(ctx, id, lastContact);

  const unasked = new Set(capacity.online.filter(({ offer }) => offer.slotsElsewhere));
  for (let queue = takeFirst(queues); queue; queue = takeFirst(queues)) {
    const { head } = queue;
    const assessment = assess(ctx, capacity, head);
    if (assessment.verdict === 'grant') grant(ctx, capacity, head, assessment);
    if (assessment.verdict === 'block') blockOnBudget(ctx, head, assessment);
    if (assessment.verdict === 'wait') {
      if (assessment.reason.code === 'no_slot') askForSlots(ctx, capacity, unasked);
      if (!unasked.size && !capacity.online.some((runner) => capacity.freeSlots(runner) > 0)) return;
      const { applies } = WAIT_REASONS[assessment.reason.code];
      // Tasks that have been started before are few, and must not fill the lookahead.
      if (applies !== 'started task') queue.passedOver++;
      if (applies === 'agent' || queue.passedOver >= LOOKAHEAD) continue;
    }
    const next = nextInQueue(ctx, head.assigneeAgentId ?? '', head);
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

const agentsWithWork = prepared((db) => {
  const waiting = db
    .select({ one: sql`1` })
    .from(tasks)
    .where(and(IS_TODO, eq(tasks.assigneeAgentId, agents.id)));
  return db.select({ id: agents.id }).from(agents).where(exists(waiting));
});

const firstBeyond = preparedRows(tasks, (db) => {
  const beyond = sql`(${tasks.priority}, ${tasks.seq}) > (${sql.placeholder('priority')}, ${sql.placeholder('seq')})`;
  return db
    .select()
    .from(tasks)
    .where(and(IS_TODO, eq(tasks.assigneeAgentId, sql.placeholder('agentId')), isNull(tasks.retryAt), beyond))
    .orderBy(asc(tasks.priority), asc(tasks.seq))
    .limit(1);
});

/** One queue for each agent that has waiting tasks, so that a long stuck queue holds up no other. */
function waitingQueues(ctx: Context): Queue[] {
  return agentsWithWork(ctx.db)
    .all()
    .flatMap(({ id }) => nextInQueue(ctx, id) ?? [])
    .map((head) => ({ head, passedOver: 0 }));
}

function nextInQueue(
  { db }: Context,
  agentId: string,
  { priority, seq } = { priority: -1, seq: 0 },
): TaskRow | undefined {
  return firstBeyond(db, { agentId, priority, seq })[0];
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
  insertRow(ctx.db, runs, {
    id,
    taskId: task.id,
    runnerId: runner.id,
    ...payersOf(ctx, task, agent),
    status: 'running',
    fencingToken: task.fencingToken + 1,
    leaseTtlMs: leaseTtlMs(ctx),
    workspaceId: task.workspaceId ?? id,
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
    unreadCommentId: null,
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
