import type { Task, TaskStatus } from '@company-agents/shared/contract/tasks';
import { Link } from 'wouter';
import { usePages } from '../../api/queries.ts';
import { plural, usd } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { Loaded } from '../../ui/states.tsx';
import { lookOf, statusName } from '../../ui/status.tsx';
import { AgentName } from '../names/names.tsx';
import { Urgency, whyWaiting } from './task-rows.tsx';

export const STATUSES: TaskStatus[] = ['todo', 'in_progress', 'blocked', 'done', 'failed', 'cancelled'];
/** These have a column only when they have tasks. */
const RARE: TaskStatus[] = ['failed', 'cancelled'];
const CARDS = 20;

export interface TaskFilters {
  assigneeAgentId?: string;
  projectId?: string;
  status?: TaskStatus;
}

export function Board({ filters }: { filters: TaskFilters }) {
  return (
    <div className="board">
      {(filters.status ? [filters.status] : STATUSES).map((status) => (
        <Column key={status} status={status} filters={filters} />
      ))}
    </div>
  );
}

function Column({ status, filters }: { status: TaskStatus; filters: TaskFilters }) {
  const tasks = usePages('tasks.list', { query: { ...filters, status } }, CARDS);
  if (RARE.includes(status) && !filters.status && !tasks.data?.length) return null;
  const { icon, tone } = lookOf(status);
  return (
    <section className="board-column" aria-label={statusName(status)} data-empty={tasks.data?.length === 0}>
      <div className="line board-head">
        <Icon name={icon} tone={tone} />
        <h2>{statusName(status)}</h2>
        <span className="muted number">
          {tasks.data?.length}
          {tasks.hasNextPage && '+'}
        </span>
      </div>
      <div className="board-cards">
        <Loaded query={tasks} empty={<p className="muted small board-head">No tasks</p>}>
          {(all) => all.map((task) => <Card key={task.id} task={task} />)}
        </Loaded>
      </div>
    </section>
  );
}

function Card({ task }: { task: Task }) {
  return (
    <Link href={`/tasks/${task.number}`} className="board-card">
      <span className="line muted small">
        <span className="grow number">#{task.number}</span>
        {task.subtaskCount > 0 && plural(task.subtaskCount, 'subtask')}
        <Urgency task={task} />
      </span>
      <span className="board-title">{task.title}</span>
      {whyWaiting(task) && <span className="muted small">{whyWaiting(task)}</span>}
      <span className="line muted small">
        <span className="grow">
          <AgentName id={task.assigneeAgentId} plain />
        </span>
        {task.costUsd > 0 && <span className="number">{usd(task.costUsd)}</span>}
      </span>
    </Link>
  );
}
