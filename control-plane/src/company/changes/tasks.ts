import { PRIORITIES } from '@company-agents/shared/contract/choices';
import { newTask } from '@company-agents/shared/contract/tasks';
import { ApiError } from '@company-agents/shared/errors';
import { usdToMicros } from '@company-agents/shared/money/amounts';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { authorOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context, Database } from '../kernel/context.ts';
import { getById } from '../kernel/records.ts';
import { insertRow } from '../kernel/statements.ts';
import { checkNotOwnReviewer } from '../policy/review.ts';
import { getEmployedAgent } from '../store/agents.ts';
import { setBlockers } from '../store/blockers.ts';
import { projects } from '../store/tables/org.ts';
import { tasks } from '../store/tables/tasks.ts';
import type { TaskColumns } from '../store/tasks.ts';
import { getTask, touchTask, writeTask } from '../store/tasks.ts';
import { attach, deriveGetsAttachments } from './attachments.ts';

export type NewTask = Wire<typeof newTask>;
type TaskFields = Partial<Omit<NewTask, 'id' | 'blockedByTaskIds'>>;

/** For a task that is made from sealed text alone. */
export const TASK_DEFAULTS = {
  ...newTask
    .omit({ id: true, title: true, description: true, metadata: true, work: true, issue: true })
    .parse({}),
  metadata: null,
};

/** `internal` sets columns that no request can. */
export function createTask(ctx: Context, task: NewTask, internal: TaskColumns = {}): void {
  const { db, now } = ctx;
  const values = { ...task, ...checkedColumns(db, task), priority: PRIORITIES.indexOf(task.priority) };
  insertRow(db, tasks, {
    ...values,
    createdBy: authorOf(ctx.actor),
    createdAt: now,
    updatedAt: now,
    ...internal,
  });
  if (task.workPlan) checkNotOwnReviewer(db, getTask(db, task.id));
  audit(ctx, 'task.created', task.id, { assigneeAgentId: task.assigneeAgentId });
  ctx.effects.needsDispatch = true;
  touchTask(ctx, task.id);
  attach(ctx, task.id, task.attachmentIds);
  if (internal.rootId) deriveGetsAttachments(ctx, getTask(db, task.id));
  if (task.blockedByTaskIds.length) setBlockers(ctx, getTask(db, task.id), task.blockedByTaskIds);
}

/** Checks what a request refers to, and turns its fields into columns. */
export function checkedColumns(db: Database, { budgetUsd, priority, ...fields }: TaskFields): TaskColumns {
  if (fields.assigneeAgentId) getEmployedAgent(db, fields.assigneeAgentId);
  if (fields.projectId) getById(db, projects, fields.projectId, 'project');
  return {
    ...fields,
    priority: priority && PRIORITIES.indexOf(priority),
    budgetMicros: typeof budgetUsd === 'number' ? usdToMicros(budgetUsd) : budgetUsd,
  };
}

/** Notes that a member's words are now in a task, since a machine may accept only some members' work. */
export function noteContributor(ctx: Context, id: string): void {
  const { actor } = ctx;
  // Anyone who may make an agent's key can write through it, so its words count as its maker's.
  const memberId = actor.type === 'member' ? actor.id : actor.type === 'agent' && actor.keyMakerId;
  if (!memberId) return;
  const { createdBy, contributorIds } = getTask(ctx.db, id);
  if (createdBy.id === memberId || contributorIds.includes(memberId)) return;
  writeTask(ctx, id, { contributorIds: [...contributorIds, memberId] });
}

/** A machine of 0.1.0 knows nothing of repositories, and would make a task that ignores its project's. */
export function checkKnowsRepository(
  db: Database,
  { projectId, work }: { projectId?: string | null; work?: unknown },
): void {
  if (work !== undefined || !projectId || !getById(db, projects, projectId, 'project').hasRepository) return;
  throw new ApiError(
    'version_mismatch',
    'That project is on a repository. Upgrade company-agents on this machine to give it work.',
  );
}
