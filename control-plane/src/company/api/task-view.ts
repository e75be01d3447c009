import { PRIORITIES } from '@company-agents/shared/contract/choices';
import type { task } from '@company-agents/shared/contract/tasks';
import { microsToUsd } from '@company-agents/shared/money/amounts';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { settle } from '../flows/settle.ts';
import type { Context } from '../kernel/context.ts';
import { iso, isoOrNull } from '../kernel/records.ts';
import { whyWaiting } from '../policy/assess.ts';
import { CapacitySnapshot } from '../policy/capacity.ts';
import { attachmentsOf } from '../store/attachments.ts';
import { blockersOf } from '../store/blockers.ts';
import { profileOf } from '../store/profile.ts';
import { spentBelow } from '../store/subtasks.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { getTask } from '../store/tasks.ts';
import { attachmentView } from './attachments.ts';

type TaskView = Wire<typeof task>;

export function taskViewer(ctx: Context): (row: TaskRow) => TaskView {
  let capacity: CapacitySnapshot | undefined;
  const reasonOf = (row: TaskRow) => {
    if (row.status !== 'todo' && row.status !== 'blocked') return row.statusReason;
    capacity ??= new CapacitySnapshot(ctx);
    return whyWaiting(ctx, capacity, row);
  };
  return (row) => ({
    id: row.id,
    companyId: profileOf(ctx).id,
    number: row.seq,
    title: row.title,
    description: row.description,
    status: row.status,
    statusReason: reasonOf(row),
    assigneeAgentId: row.assigneeAgentId,
    priority: PRIORITIES[row.priority] ?? 'medium',
    projectId: row.projectId,
    keep: row.keep,
    placement: row.placement,
    budgetUsd: row.budgetMicros === null ? null : microsToUsd(row.budgetMicros),
    budgetTokens: row.budgetTokens,
    costUsd: microsToUsd(row.spentMicros),
    totalCostUsd: microsToUsd(row.spentMicros + spentBelow(ctx.db, row)),
    parentId: row.parentId,
    subtaskCount: row.subtaskCount,
    blockedByTaskIds: blockersOf(ctx.db, row).map(({ id }) => id),
    costOwnerTeamId: row.costOwnerTeamId,
    threadId: row.threadId,
    workflowRunId: row.workflowRunId,
    work: row.work,
    workState: row.workState,
    stage: row.workPlan && (row.status === 'done' ? 'done' : (row.stage ?? 'working')),
    pullRequest: null,
    issue: row.issue,
    output: row.output,
    error: row.error,
    metadata: row.metadata,
    attempts: row.attempts,
    lastRunId: row.lastRunId,
    attachments: attachmentsOf(ctx.db, row).map(attachmentView),
    createdBy: row.createdBy,
    createdAt: iso(row.createdAt),
    updatedAt: iso(row.updatedAt),
    finishedAt: isoOrNull(row.finishedAt),
    closedAt: isoOrNull(row.closedAt),
  });
}

/** The answer to a command: the task as it stands once the command has settled. */
export function settledView(ctx: Context, id: string): TaskView {
  settle(ctx);
  return taskViewer(ctx)(getTask(ctx.db, id));
}
