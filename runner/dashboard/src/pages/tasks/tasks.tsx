import type { TaskStatus } from '@company-agents/shared/contract/tasks';
import { useState } from 'react';
import { useAgents, useProjects } from '../../api/org.ts';
import { usePages } from '../../api/queries.ts';
import { useTaskSearch } from '../../api/task-index.ts';
import { Button } from '../../ui/actions.tsx';
import { Filter, Search, Segments } from '../../ui/fields.tsx';
import { plural } from '../../ui/format.ts';
import { Page } from '../../ui/layout.tsx';
import { overlay } from '../../ui/overlay.ts';
import { useParam } from '../../ui/params.ts';
import { Empty, Loaded, Notice } from '../../ui/states.tsx';
import { statusName } from '../../ui/status.tsx';
import { named } from '../names/names.tsx';
import { Board, STATUSES, type TaskFilters } from './board.tsx';
import { TaskRows } from './task-rows.tsx';

const VIEWS = { board: 'Board', list: 'List' };
const FOUND_AT_A_TIME = 100;

export function TasksPage() {
  const [view, setView] = useParam<keyof typeof VIEWS>(
    'view',
    matchMedia('(max-width: 760px)').matches ? 'list' : 'board',
    VIEWS,
  );
  const [agent, setAgent] = useParam('agent', '');
  const [project, setProject] = useParam('project', '');
  const [status, setStatus] = useParam('status', '');
  const [search, setSearch] = useState('');
  const projects = useProjects().data;
  const filters = {
    assigneeAgentId: agent || undefined,
    projectId: project || undefined,
    status: STATUSES.find((each) => each === status) as TaskStatus | undefined,
  };
  return (
    <Page title="Tasks" width="wide" actions={<NewTask look="primary" />}>
      <div className="line wrap">
        <Segments label="View" value={view} onChange={setView} options={VIEWS} />
        <Search label="Search tasks" value={search} onChange={setSearch} />
        <Filter
          label="Status"
          value={status}
          onChange={setStatus}
          options={[['', 'Any status'], ...STATUSES.map((each) => [each, statusName(each)] as const)]}
        />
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
      </div>
      {search.trim() ? (
        <Found search={search} filters={filters} />
      ) : view === 'board' ? (
        <Board filters={filters} />
      ) : (
        <List filters={filters} />
      )}
    </Page>
  );
}

function NewTask({ look }: { look?: 'primary' }) {
  return (
    <Button
      label="New task"
      icon="plus"
      look={look}
      needs="tasks.create"
      onClick={() => overlay.set({ is: 'new task' })}
    />
  );
}

function List({ filters }: { filters: TaskFilters }) {
  const tasks = usePages('tasks.list', { query: filters });
  const empty = Object.values(filters).some(Boolean) ? (
    <Empty icon="search" title="No task fits these filters" />
  ) : (
    <Empty icon="tasks" title="No tasks yet" action={<NewTask />}>
      Describe a piece of work and give it to an agent. It starts as soon as a machine and its budget allow.
    </Empty>
  );
  return (
    <div className="stack page-end">
      <Loaded query={tasks} empty={empty}>
        {(rows) => <TaskRows tasks={rows} />}
      </Loaded>
    </div>
  );
}

function Found({ search, filters }: { search: string; filters: TaskFilters }) {
  const { found, searched, complete, error } = useTaskSearch(search);
  const [shown, setShown] = useState(FOUND_AT_A_TIME);
  const wanted = Object.entries(filters) as [keyof TaskFilters, string | undefined][];
  const tasks = found.filter((task) => wanted.every(([field, value]) => !value || task[field] === value));
  return (
    <div className="stack page-end">
      {error && <Notice tone="bad">{error.message}</Notice>}
      <p className="muted small" role="status">
        {tasks.length.toLocaleString('en-US')} found in {complete ? 'all' : 'the newest'}{' '}
        {plural(searched, 'task')}
        {complete || error ? '.' : ', still searching…'}
      </p>
      {tasks.length > 0 && <TaskRows tasks={tasks.slice(0, shown)} />}
      {tasks.length > shown && (
        <button type="button" className="more" onClick={() => setShown(shown + FOUND_AT_A_TIME)}>
          Show more
        </button>
      )}
    </div>
  );
}
