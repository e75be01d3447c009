import type { Task, TaskSort } from '@company-agents/shared/contract/tasks';
import { standingOf } from '@company-agents/shared/task-lists';
import type { DragEvent } from 'react';
import { Link } from 'wouter';
import { useCan, usePages } from '../../api/queries.ts';
import { createStore, useStore } from '../../api/store.ts';
import { plural, usd } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { type Move, overlay } from '../../ui/overlay.ts';
import { Loaded } from '../../ui/states.tsx';
import { lookOf, statusName } from '../../ui/status.tsx';
import { AgentName } from '../names/names.tsx';
import { canMove } from './change-tasks.tsx';
import { type Column, columnsOf, type Filters, queryOf } from './filters.ts';
import { rowOf, selection, targetTasks } from './targets.ts';
import { Stage, Urgency, whyWaiting } from './task-rows.tsx';

/** These have a column only when they have tasks. */
const RARE: Column[] = ['in_review', 'failed', 'cancelled'];
const CARDS = 20;

const dragged = createStore<Task[]>([]);

interface BoardProps {
  filters: Filters;
  sort: TaskSort;
  counts: Record<Column, number> | undefined;
}

export function Board(props: BoardProps) {
  return (
    <div className="board" data-selects={useCan('tasks.update') || undefined}>
      {columnsOf(props.filters).map((status) => (
        <Cards key={status} status={status} {...props} />
      ))}
    </div>
  );
}

function Cards({ status, filters, sort, counts }: BoardProps & { status: Column }) {
  const tasks = usePages('tasks.list', { query: { ...queryOf({ ...filters, status }), sort } }, CARDS);
  const movable = useStore(dragged).filter((task) => status !== 'in_review' && canMove(task, status));
  if (RARE.includes(status) && filters.status !== status && !tasks.data?.length) return null;
  function drop(event: DragEvent): void {
    event.preventDefault();
    dragged.set([]);
    overlay.set({ is: 'move tasks', to: status as Move, tasks: movable });
  }
  const { icon, tone } = lookOf(status);
  return (
    <section
      className="board-column"
      aria-label={statusName(status)}
      data-empty={tasks.data?.length === 0}
      data-takes={movable.length > 0}
      onDragOver={(event) => movable.length && event.preventDefault()}
      onDrop={drop}
    >
      <div className="line board-head">
        <Icon name={icon} tone={tone} />
        <h2>{statusName(status)}</h2>
        <span className="muted number">{counts?.[status].toLocaleString('en-US')}</span>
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
  const selected = useStore(selection).has(task.id);
  const pickUp = () => dragged.set(selected ? targetTasks() : [task]);
  return (
    <Link
      {...rowOf(task)}
      className="board-card"
      data-selected={selected}
      draggable={useCan('tasks.update')}
      onDragStart={pickUp}
      onDragEnd={() => dragged.set([])}
    >
      <span className="line muted small">
        <span className="grow number">#{task.number}</span>
        {task.subtaskCount > 0 && plural(task.subtaskCount, 'subtask')}
        {standingOf(task) !== 'in_review' && <Stage task={task} />}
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
