import type { Task, TaskSort } from '@company-agents/shared/contract/tasks';
import { useEffect } from 'react';
import { useSearch } from 'wouter';
import { useAgents, useProjects } from '../../api/org.ts';
import { usePages } from '../../api/queries.ts';
import { useStore } from '../../api/store.ts';
import { useTaskSearch } from '../../api/task-index.ts';
import { Button } from '../../ui/actions.tsx';
import { Filter, type Options, Search, Segments } from '../../ui/fields.tsx';
import { plural, sentence } from '../../ui/format.ts';
import { Page } from '../../ui/layout.tsx';
import { overlay, type TaskChange } from '../../ui/overlay.ts';
import { useParam } from '../../ui/params.ts';
import { Empty, Loaded, Notice } from '../../ui/states.tsx';
import { statusName } from '../../ui/status.tsx';
import { named } from '../names/names.tsx';
import { Board } from './board.tsx';
import { arrange, COLUMNS, columnsOf, type Filters, queryOf, SORTS, useCounts } from './filters.ts';
import { selection, targetTasks } from './targets.ts';
import { PRIORITIES } from './task-form.tsx';
import { TaskRows } from './task-rows.tsx';

const VIEWS = { board: 'Board', list: 'List' };
const FOUND_AT_A_TIME = 100;
const STATUS_OPTIONS: Options = [
  ['', 'Any status'],
  ['open', 'Open'],
  ...COLUMNS.map((each) => [each, statusName(each)] as const),
];
const PRIORITY_OPTIONS: Options = [
  ['', 'Any priority'],
  ...PRIORITIES.map((each) => [each, sentence(each)] as const),
];

interface Listing {
  filters: Filters;
  sort: TaskSort;
}

export function TasksPage() {
  const [view, setView] = useParam<keyof typeof VIEWS>(
    'view',
    matchMedia('(max-width: 760px)').matches ? 'list' : 'board',
    VIEWS,
  );
  const [agent, setAgent] = useParam('agent', '');
  const [project, setProject] = useParam('project', '');
  const [status, setStatus] = useParam('status', '', Object.fromEntries(STATUS_OPTIONS));
  const [priority, setPriority] = useParam('priority', '', Object.fromEntries(PRIORITY_OPTIONS));
  const [sort, setSort] = useParam<TaskSort>('sort', 'newest', SORTS);
  const [search, setSearch] = useParam('q', '');
  const projects = useProjects().data;
  const others = {
    assigneeAgentId: agent || undefined,
    projectId: project || undefined,
    priority: (priority || undefined) as Task['priority'] | undefined,
  };
  const filters = { ...others, status: status || undefined };
  const counts = useCounts(others);
  const total = counts && columnsOf(filters).reduce((sum, each) => sum + counts[each], 0);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a task that is out of sight must not stay selected
  useEffect(() => () => selection.set(new Map()), [useSearch()]);
  return (
    <Page title="Tasks" width="wide" actions={<NewTask filters={filters} look="primary" />}>
      <div className="line wrap">
        <Segments label="View" value={view} onChange={setView} options={VIEWS} />
        <Search label="Search tasks" value={search} onChange={setSearch} />
        <Filter label="Status" value={status} onChange={setStatus} options={STATUS_OPTIONS} />
        <Filter label="Priority" value={priority} onChange={setPriority} options={PRIORITY_OPTIONS} />
        <Filter
          label="Agent"
          value={agent}
          onChange={setAgent}
          options={named(useAgents().data, 'Any agent')}
        />
        {Boolean(projects?.length) && (
          <Filter
            label="Project"
            value={project}
            onChange={setProject}
            options={named(projects, 'Any project')}
          />
        )}
        <Filter
          label="Order"
          value={sort}
          onChange={(next) => setSort(next as TaskSort)}
          options={Object.entries(SORTS)}
        />
        {total !== undefined && !search.trim() && (
          <span className="muted small number">{plural(total, 'task')}</span>
        )}
      </div>
      {search.trim() ? (
        <Found search={search} filters={filters} sort={sort} />
      ) : view === 'board' ? (
        <Board filters={filters} sort={sort} counts={counts} />
      ) : (
        <List filters={filters} sort={sort} />
      )}
      <Selected />
    </Page>
  );
}

function NewTask({ filters: { assigneeAgentId, projectId }, look }: { filters: Filters; look?: 'primary' }) {
  return (
    <Button
      label="New task"
      icon="plus"
      look={look}
      needs="tasks.create"
      onClick={() => overlay.set({ is: 'new task', assigneeAgentId, projectId })}
    />
  );
}

function Selected() {
  const { size } = useStore(selection);
  if (!size) return null;
  const button = (change: TaskChange) => (
    <Button
      key={change}
      label={sentence(change)}
      onClick={() => overlay.set({ is: 'change tasks', change, tasks: targetTasks() })}
    />
  );
  return (
    <section className="toast selected-bar line wrap" aria-label="Selected tasks">
      <strong role="status">{size} selected</strong>
      {(['agent', 'priority', 'status', 'project'] as const).map(button)}
      <Button label="Clear" look="quiet" onClick={() => selection.set(new Map())} />
    </section>
  );
}

function List({ filters, sort }: Listing) {
  const tasks = usePages('tasks.list', { query: { ...queryOf(filters), sort } });
  const empty = Object.values(filters).some(Boolean) ? (
    <Empty icon="search" title="No task fits these filters" />
  ) : (
    <Empty icon="tasks" title="No tasks yet" action={<NewTask filters={filters} />}>
      Describe a piece of work and give it to an agent. It starts as soon as a machine and its budget allow.
    </Empty>
  );
  return (
    <div className="stack page-end">
      <Loaded query={tasks} empty={empty}>
        {(rows) => <TaskRows tasks={rows} selects />}
      </Loaded>
    </div>
  );
}

function Found({ search, filters, sort }: Listing & { search: string }) {
  const { found, first, searched, complete, error } = useTaskSearch(search);
  const [given, setShown] = useParam('shown', '');
  const shown = Number(given) || FOUND_AT_A_TIME;
  const tasks = [...(first ? [first] : []), ...arrange(first ? found.slice(1) : found, filters, sort)];
  return (
    <div className="stack page-end">
      {error && <Notice tone="bad">{error.message}</Notice>}
      <p className="muted small" role="status">
        {tasks.length.toLocaleString('en-US')} found in {complete ? 'all' : 'the newest'}{' '}
        {plural(searched, 'task')}
        {complete || error ? '.' : ', still searching…'}
      </p>
      {tasks.length > 0 && <TaskRows tasks={tasks.slice(0, shown)} selects />}
      {tasks.length > shown && (
        <button type="button" className="more" onClick={() => setShown(String(shown + FOUND_AT_A_TIME))}>
          Show more
        </button>
      )}
    </div>
  );
}
