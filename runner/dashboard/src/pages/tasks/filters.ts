import type { Task, TaskFilters, TaskSort, TaskStatus } from '@company-agents/shared/contract/tasks';
import { PRIORITIES } from './task-form.tsx';

export const STATUSES: TaskStatus[] = ['todo', 'in_progress', 'blocked', 'done', 'failed', 'cancelled'];

export const statusesOf = ({ status }: TaskFilters): TaskStatus[] =>
  status === 'open' ? STATUSES.slice(0, 3) : STATUSES.filter((each) => !status || each === status);

export const SORTS: Record<TaskSort, string> = {
  newest: 'Newest first',
  oldest: 'Oldest first',
  updated: 'Last changed',
  priority: 'Most urgent',
  cost: 'Dearest',
};

const RANKS: Record<TaskSort, (task: Task) => number> = {
  newest: ({ number }) => -number,
  oldest: ({ number }) => number,
  updated: ({ updatedAt }) => -Date.parse(updatedAt),
  priority: ({ priority }) => PRIORITIES.indexOf(priority),
  cost: ({ costUsd }) => -costUsd,
};

/** Filters and sorts the tasks that a search found, as the control plane does a list. */
export function arrange(tasks: Task[], filters: TaskFilters, sort: TaskSort): Task[] {
  const { status: _, ...exact } = filters;
  const statuses = statusesOf(filters);
  const wanted = Object.entries(exact).filter(([, value]) => value) as [keyof Task, string][];
  return tasks
    .filter(
      (task) => statuses.includes(task.status) && wanted.every(([field, value]) => task[field] === value),
    )
    .sort((a, b) => RANKS[sort](a) - RANKS[sort](b));
}
