import type { Wire } from '@company-agents/shared/sealing/mark';
import type { grant } from '@company-agents/shared/wire/grant';
import { and, desc, eq, isNotNull, lt, sql } from 'drizzle-orm';
import { briefComment } from '../../changes/comments.ts';
import { envelopeOf } from '../../changes/runs.ts';
import type { Context } from '../../kernel/context.ts';
import { findById } from '../../kernel/records.ts';
import { preparedRows } from '../../kernel/statements.ts';
import { hasMemory } from '../../policy/memory-rights.ts';
import { taskBudgetOf } from '../../policy/task-budgets.ts';
import { profileOf } from '../../store/profile.ts';
import { libraryFor } from '../../store/skills.ts';
import { approvals } from '../../store/tables/approvals.ts';
import { type RunRow, reports, runs } from '../../store/tables/leases.ts';
import type { AgentRow } from '../../store/tables/org.ts';
import { comments, type TaskRow, tasks } from '../../store/tables/tasks.ts';
import { resultsFor } from './results.ts';

const NEWEST_COMMENTS = 50;
const NEWEST_RUNS = 20;

/** All that a runner needs to start, so that nothing stands between a grant and a spawn. */
export function briefFor(ctx: Context, run: RunRow, task: TaskRow, agent: AgentRow): Wire<typeof grant> {
  const company = profileOf(ctx);
  return {
    runId: run.id,
    taskId: task.id,
    fencingToken: run.fencingToken,
    leaseTtlMs: run.leaseTtlMs,
    envelope: envelopeOf(run),
    taskBudget: taskBudgetOf(ctx, task),
    loopBudget: agent.loopBudget ?? company.settings.loopBudget,
    workspaceId: run.workspaceId,
    keep: task.keep,
    hasMemory: hasMemory(ctx, agent.id, task.projectId),
    hasAttachments: task.getsAttachments,
    title: task.title,
    description: task.description,
    createdBy: task.createdBy,
    contributorIds: task.contributorIds,
    projectId: task.projectId,
    comments: newestComments(ctx, task.id),
    checkpoint: task.lastRunId ? checkpointOf(ctx, task.id) : null,
    lastError: task.error,
    lastOutput: task.output,
    earlierRunIds: task.lastRunId ? earlierRunsOn(ctx, run) : [],
    threadId: task.threadId,
    work: task.work,
    workState: task.workState,
    stage: task.stage,
    ...(task.stage === 'landing' && verdictsOf(ctx, task)),
    ...resultsFor(ctx, task),
    ...libraryFor(ctx.db, agent.id),
    company: { id: company.id, name: company.name, goals: company.goals },
    agent: {
      id: agent.id,
      name: agent.name,
      slug: agent.slug,
      role: agent.role,
      title: agent.title,
      instructions: agent.instructions,
      adapterType: agent.adapterType,
      adapterConfig: agent.adapterConfig,
      model: agent.model,
      policy: agent.policy,
      permissions: agent.permissions,
    },
  };
}

const newestOfTask = preparedRows(comments, (db) =>
  db
    .select()
    .from(comments)
    .where(eq(comments.taskId, sql.placeholder('taskId')))
    .orderBy(desc(comments.seq))
    .limit(NEWEST_COMMENTS),
);

function newestComments({ db }: Context, taskId: string) {
  return newestOfTask(db, { taskId }).reverse().map(briefComment);
}

function earlierRunsOn({ db }: Context, { taskId, runnerId, seq }: RunRow): string[] {
  const earlier = and(eq(runs.taskId, taskId), eq(runs.runnerId, runnerId), lt(runs.seq, seq));
  const rows = db
    .select({ id: runs.id })
    .from(runs)
    .where(earlier)
    .orderBy(desc(runs.seq))
    .limit(NEWEST_RUNS)
    .all();
  return rows.map(({ id }) => id);
}

function checkpointOf({ db }: Context, taskId: string) {
  const report = db
    .select()
    .from(reports)
    .where(and(eq(reports.taskId, taskId), isNotNull(reports.progress)))
    .orderBy(desc(reports.seq))
    .limit(1)
    .get();
  return report?.progress ? { id: report.id, progress: report.progress } : null;
}

function verdictsOf({ db }: Context, { review }: TaskRow) {
  const byAgent = findById(db, tasks, review?.taskId ?? '');
  const byPerson = findById(db, approvals, review?.approvalId ?? '');
  return {
    reviewTask: byAgent && { id: byAgent.id, workState: byAgent.workState },
    reviewApproval: byPerson && { id: byPerson.id, decision: byPerson.decision },
  };
}
