import type { inboxItem } from '@company-agents/shared/contract/inbox';
import { formatMicros } from '@company-agents/shared/money/amounts';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { plural } from '@company-agents/shared/text';
import { and, desc, eq, gt, inArray, isNull, sql } from 'drizzle-orm';
import type { Context } from '../kernel/context.ts';
import { findById, iso, isoOrNull } from '../kernel/records.ts';
import { preparedRows } from '../kernel/statements.ts';
import { whyWaiting } from '../policy/assess.ts';
import { CapacitySnapshot } from '../policy/capacity.ts';
import { takesWork } from '../policy/requirements.ts';
import { whyNoRetry } from '../policy/stopped-work.ts';
import { traitsOf } from '../policy/wait-reasons.ts';
import { summariseLanes } from '../store/queue.ts';
import { runs } from '../store/tables/leases.ts';
import { agents } from '../store/tables/org.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { tasks } from '../store/tables/tasks.ts';
import { routines, workflows } from '../store/tables/workflows.ts';
import { getTask } from '../store/tasks.ts';
import { dueSteps, getWorkflowRun, stepsOf } from '../store/workflows.ts';

export type Item = Wire<typeof inboxItem>;

export const BLANK = {
  since: null,
  agentId: null,
  taskId: null,
  taskTitle: null,
  approvalId: null,
  approvalType: null,
  payload: null,
  workflowRunId: null,
  waitingTasks: null,
  command: null,
  error: null,
};

/** A task that waits on a request or on a spent cap is already in the inbox as that. */
const BLOCKED_ALONE = and(
  eq(tasks.status, 'blocked'),
  isNull(tasks.blockedByScopeId),
  sql`not exists (select 1 from approvals where approvals.task_id = tasks.id and approvals.status = 'pending' and approvals.key = 'task:' || tasks.id)`,
);

const LIMIT = sql.placeholder('limit');
const blockedAlone = preparedRows(tasks, (db) =>
  db.select().from(tasks).where(BLOCKED_ALONE).orderBy(desc(tasks.seq)).limit(LIMIT),
);
const stoppedAgents = preparedRows(agents, (db) =>
  db
    .select()
    .from(agents)
    .where(inArray(agents.status, ['error', 'paused'])),
);
const flaggedRuns = preparedRows(runs, (db) =>
  db
    .select()
    .from(runs)
    .where(gt(runs.flaggedAt, sql.placeholder('since')))
    .limit(LIMIT),
);

function taskItem(kind: Item['kind'], task: TaskRow, summary: string): Item {
  const { id, assigneeAgentId: agentId, title: taskTitle, workflowRunId, error } = task;
  return {
    ...BLANK,
    kind,
    id,
    summary,
    since: iso(task.updatedAt),
    agentId,
    taskId: id,
    taskTitle,
    workflowRunId,
    error,
  };
}

/** The agents and open tasks that go no further without a person. */
export function stoppedWork(ctx: Context, limit: number): Item[] {
  const { db } = ctx;
  const capacity = new CapacitySnapshot(ctx);
  const lanes = summariseLanes(db);
  const ofAgents = stoppedAgents(db).flatMap(({ id, slug, status, statusReason, updatedAt }): Item[] => {
    const waitingTasks = lanes.reduce((sum, { agentId, size }) => sum + (agentId === id ? size : 0), 0);
    if (status === 'paused' && !waitingTasks) return [];
    const waiting = waitingTasks ? ` (${plural(waitingTasks, 'task')} waiting)` : '';
    const summary = `${slug}${waiting}: ${statusReason?.message ?? 'It is stopped.'}`;
    return [
      {
        ...BLANK,
        kind: status === 'error' ? 'agent_error' : 'agent_paused',
        id,
        summary,
        since: iso(updatedAt),
        agentId: id,
        waitingTasks,
      },
    ];
  });

  const blocked = blockedAlone(db, { limit });
  const unable = lanes.flatMap(({ id, size }) => {
    const task = getTask(db, id);
    // The first task's own backoff or stop must not hide what keeps its whole lane from starting.
    const reason = whyWaiting(ctx, capacity, { ...task, retryAt: null, activeRunId: null });
    const traits = traitsOf(reason);
    if (traits?.ends !== 'by a person' || traits.applies === 'agent' || traits.outOfMoney) return [];
    const others = size > 1 ? ` The same goes for ${plural(size - 1, 'more task')}.` : '';
    const command = task.assigneeAgentId ? null : `task update ${task.seq} --agent AGENT`;
    return { ...taskItem('task_waiting', task, `${reason?.message}${others}`), waitingTasks: size, command };
  });
  return [
    ...ofAgents,
    ...blocked.map((task) =>
      taskItem('task_blocked', task, whyWaiting(ctx, capacity, task)?.message ?? 'It is blocked.'),
    ),
    ...unable,
    ...unpreparedRoutine(ctx, capacity),
  ];
}

/** A routine on a repository gets no task until a machine that knows of repositories makes it. */
function unpreparedRoutine({ db }: Context, { online }: CapacitySnapshot): Item[] {
  const isAble = online.some((runner) => typeof runner.offer.workRevision === 'number' && takesWork(runner));
  if (isAble || !online.length) return [];
  return dueSteps(db, 1, 'new machines').map(({ workflowRunId, dueAt }) => ({
    ...BLANK,
    kind: 'routine_waiting',
    id: workflowRunId,
    summary: `Run ${workflowRunId.slice(0, 8)} of a routine is on a repository, and no machine that takes work is new enough for that. Upgrade company-agents on one.`,
    since: isoOrNull(dueAt),
    workflowRunId,
  }));
}

/** A failed step is listed as its workflow run, which is the thing to retry. */
export function failedTasks({ db }: Context, since: number, limit: number): Item[] {
  const ids = db.all<{ id: string }>(
    sql`select id from tasks indexed by tasks_failed where status = 'failed' and finished_at > ${since} and closed_at is null and (workflow_id is null or parent_id is not null or thread_id is not null) order by finished_at desc, seq desc limit ${limit}`,
  );
  return ids
    .map(({ id }) => getTask(db, id))
    .map((task) => taskItem('task_failed', task, task.statusReason?.message ?? 'It failed.'));
}

/** The newest failed run of each workflow and routine. One that a person stopped at a gate, or whose task they closed, needs nobody. */
export function failedWorkflowRuns({ db }: Context, since: number, limit: number): Item[] {
  const newest = db.all<{ id: string; failures: number }>(
    sql`select id, max(seq), count(*) as failures from workflow_runs indexed by workflow_runs_failed where status = 'failed' and finished_at > ${since} and status_reason ->> 'code' <> 'gate_rejected' group by owner_id order by max(seq) desc limit ${limit}`,
  );
  return newest.flatMap(({ id, failures }): Item[] => {
    const run = getWorkflowRun(db, id);
    if ((findById(db, workflows, run.ownerId) ?? findById(db, routines, run.ownerId))?.deletedAt) return [];
    const step = stepsOf(db, id).find(({ status }) => status === 'failed');
    const task = step && findById(db, tasks, step.id);
    if (task?.closedAt) return [];
    const noun = run.versionId ? 'workflow' : 'routine';
    // A routine's own task can be retried, and is listed itself while it stands as failed.
    if (noun === 'routine' && task && task.statusReason?.code !== 'agent_terminated') return [];
    const earlier = failures > 1 ? ` ${plural(failures - 1, 'earlier run')} of it failed too.` : '';
    const obstacle = whyNoRetry(db, run);
    const cause = obstacle?.message ?? run.statusReason?.message;
    const summary = `Run ${id.slice(0, 8)} of a ${noun} failed. ${cause}${earlier}`;
    const afresh =
      run.statusReason?.code === 'workspace_lost' ? `workflow retry ${id.slice(0, 8)} --fresh` : null;
    return [
      {
        ...(task ? taskItem('task_failed', task, '') : BLANK),
        kind: `${noun}_failed`,
        id,
        summary,
        since: isoOrNull(run.finishedAt),
        workflowRunId: id,
        command: obstacle?.command ?? afresh,
      },
    ];
  });
}

export function flaggedCosts({ db }: Context, since: number, limit: number): Item[] {
  return flaggedRuns(db, { since, limit }).map((run) => {
    const claim = run.flaggedMicros ? formatMicros(run.flaggedMicros) : 'tokens';
    const summary = `A machine that may no longer run work reported ${claim} beyond what run ${run.id.slice(0, 8)} was granted. That was not booked.`;
    return {
      ...taskItem('cost_flagged', getTask(db, run.taskId), summary),
      id: run.id,
      since: isoOrNull(run.flaggedAt),
    };
  });
}
