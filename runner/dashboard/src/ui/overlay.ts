import type { Task } from '@company-agents/shared/contract/tasks';
import { createStore } from '../api/store.ts';

export type TaskChange = 'agent' | 'priority' | 'project' | 'status' | 'edit';
/** The statuses that a person can give a task. */
export type Move = Exclude<Task['status'], 'in_progress'>;

export type Overlay =
  | { is: 'palette' }
  | { is: 'shortcuts' }
  | { is: 'secret'; title: string; about: string; secrets: string[] }
  | { is: 'new task'; assigneeAgentId?: string; projectId?: string; parentId?: string }
  | { is: 'change tasks'; change: TaskChange; tasks: Task[] }
  | { is: 'move tasks'; to: Move; tasks: Task[] }
  | { is: 'hire'; reportsTo?: string };

/** The dialogs that can be opened from anywhere. */
export const overlay = createStore<Overlay | undefined>(undefined);
