import { PRIORITIES, statusesIn, TASK_STATUSES } from '@company-agents/shared/contract/choices';
import { readAll } from '@company-agents/shared/contract/paging';
import type { Task } from '@company-agents/shared/contract/tasks';
import { parseChoice } from '@company-agents/shared/input/values';
import { formatCents } from '@company-agents/shared/money/dollars';
import { searchable, standingOf } from '@company-agents/shared/task-lists';
import { type Command, Option } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents, idOf, labeller } from '../terminal/lookups.ts';
import { commaList, fromReader, limitOption, rowLimit } from '../terminal/options.ts';
import { ago } from '../terminal/output.ts';

interface ListOptions {
  status?: string[];
  search?: string;
  priority?: Task['priority'];
  agent?: string;
  project?: string;
  limit?: number;
}

const STATUS_WORDS = ['open', ...TASK_STATUSES, 'in_review'];

export function addListCommand(task: Command): void {
  const readStatus = fromReader((word) => parseChoice(word, STATUS_WORDS));
  task
    .command('list')
    .description('list tasks, newest first')
    .option(
      '-s, --status <statuses>',
      `one or more of ${STATUS_WORDS.join(', ')}`,
      (text, earlier: unknown) => commaList(text, earlier).map(readStatus),
    )
    .option('-S, --search <text>', 'only those with all these words in the title or description, or task #N')
    .addOption(new Option('--priority <priority>', 'only those with this priority').choices(PRIORITIES))
    .option('-a, --agent <agent>', "only this agent's")
    .option('-p, --project <project>', "only this project's")
    .addOption(limitOption())
    .action(action(list));
}

async function list(cli: Cli, { status, search, priority, agent, project, limit }: ListOptions) {
  // No task has `in_review` as its status, so those that are in review are picked out here.
  const inReview = status?.includes('in_review');
  const filters = {
    status: status && [...new Set(status)].join(',').replace('in_review', 'todo,in_progress'),
    priority,
    assigneeAgentId: agent && (await idOf(cli, 'agent', agent)),
    projectId: project && (await idOf(cli, 'project', project)),
  };
  const readPage = (page: object) => cli.call('tasks.list', { query: { ...page, ...filters } });
  const count = async () =>
    Object.values(await cli.call('tasks.count', { query: filters })).reduce((sum, size) => sum + size);
  // Titles are sealed, so only this machine can search them.
  const asked = statusesIn(status?.join(',') ?? '');
  const wanted = (task: Task) => !inReview || standingOf(task) !== task.status || asked.includes(task.status);
  const found =
    search?.trim() || inReview ? matching((await readAll(readPage)).filter(wanted), search ?? '') : undefined;
  const tasks = found?.slice(0, rowLimit(cli.json, limit)) ?? (await cli.readRows(limit, readPage, count));
  if (found) cli.noteCut(tasks.length, found.length);

  const isFiltered = found || Object.values(filters).some(Boolean);
  await cli.printTable(tasks, isFiltered ? 'No tasks match.' : 'No tasks.', async () => {
    const agentLabel = labeller(await allAgents(cli));
    return [
      { heading: 'task', cell: ({ number }) => number, numeric: true },
      { heading: 'status', cell: standingOf },
      { heading: 'agent', cell: ({ assigneeAgentId }) => agentLabel(assigneeAgentId) },
      { heading: 'title', cell: ({ title }) => title, width: 40 },
      { heading: 'cost', cell: ({ costUsd }) => formatCents(costUsd), numeric: true },
      { heading: 'created', cell: ({ createdAt }) => ago(createdAt) },
      { heading: 'why', cell: ({ statusReason }) => statusReason?.message },
    ];
  });
}

/** The task whose number was searched for comes first. */
function matching(tasks: Task[], search: string): Task[] {
  const words = searchable(search).trim().split(/\s+/);
  const numbered = tasks.filter(({ number }) => search.trim().replace(/^#/, '') === String(number));
  const worded = tasks.filter(({ title, description }) => {
    const text = searchable(`${title}\n${description}`);
    return words.every((word) => text.includes(word));
  });
  return [...new Set([...numbered, ...worded])];
}
