import { newTask, PRIORITIES } from '@company-agents/shared/contract/tasks';
import { usdToMicros } from '@company-agents/shared/money/amounts';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { authorOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context, Database } from '../kernel/context.ts';
import { getById } from '../kernel/records.ts';
import { insertRow } from '../kernel/statements.ts';
import { getEmployedAgent } from '../store/agents.ts';
import { setBlockers } from '../store/blockers.ts';
import { projects } from '../store/tables/org.ts';
import { tasks } from '../store/tables/tasks.ts';
import type { TaskColumns } from '../store/tasks.ts';
import { getTask } from '../store/tasks.ts';
import { refreshHold } from './holds.ts';

export type NewTask = Wire<typeof newTask>;
type TaskFields = Partial<Omit<NewTask, 'id' | 'blockedByTaskIds'>>;

/** For a task that is made from sealed text alone. */
export const TASK_DEFAULTS = {
  ...newTask.omit({ id: true, title: true, description: true, metadata: true }).parse({}),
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
  audit(ctx, 'task.created', task.id, { assigneeAgentId: task.assigneeAgentId });
  ctx.effects.needsDispatch = true;
  if (!task.blockedByTaskIds.length) return;
  setBlockers(ctx, getTask(db, task.id), task.blockedByTaskIds);
  refreshHold(ctx, task.id);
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
