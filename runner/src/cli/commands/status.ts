import type { MachineState } from '@company-agents/shared/contract/machine';
import { readAll } from '@company-agents/shared/contract/paging';
import type { Task, TaskStatus } from '@company-agents/shared/contract/tasks';
import { messageOf } from '@company-agents/shared/errors';
import type { Command } from 'commander';
import { ifTooOld, PLANE_TOO_OLD } from '../../link/plane-age.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents } from '../terminal/lookups.ts';
import { ago, bold, fields, printable, shortId } from '../terminal/output.ts';
import { companyWarnings, quotaWarnings } from './status-hosting.ts';

/** Lines of one kind on the screen. */
const SHOWN = 5;
/** Items of one kind that are read. */
const READ = 500;

type LinkState = MachineState['companies'][number];
type CompanyStatus = Awaited<ReturnType<typeof readCompany>>;

export function addCommands(program: Command): void {
  program
    .command('status')
    .description('show this machine, its link, its runs, what waits and why, and what needs a person')
    .action(action(status));
}

async function status(cli: Cli): Promise<void> {
  const { companies: links, ...machine } = await cli.call('machine.get', {});
  const only = cli.namesCompany ? await cli.companyId() : undefined;
  const companies = await Promise.all(
    links.filter(({ id }) => id === (only ?? id)).map((link) => readCompany(cli, link)),
  );
  const warnings = [
    ...(machine.controlPlane.tooOld ? [PLANE_TOO_OLD] : []),
    ...quotaWarnings(companies.flatMap(({ work }) => work?.hosting ?? [])),
  ];
  await cli.print({ machine, companies, warnings }, () =>
    [
      describeMachine(machine, warnings),
      ...companies.map((company) => describeCompany(company, machine)),
      ...(companies.length
        ? []
        : ['There is no company yet. Create one with: company-agents company create']),
    ].join('\n\n'),
  );
}

/** What this machine knows is shown even when the control plane cannot be asked for the rest. */
async function readCompany(parent: Cli, link: LinkState) {
  if (!link.connected) return { ...link, work: null };
  using cli = parent.inCompany(link.id);
  try {
    return { ...link, work: await readWork(cli) };
  } catch (error) {
    return { ...link, problem: messageOf(error), work: null };
  }
}

async function readWork(cli: Cli) {
  const tasks = (status: TaskStatus) =>
    readAll((page) => cli.call('tasks.list', { query: { ...page, status } }), READ).then((all) =>
      all.reverse().map(brief),
    );
  const [{ name }, runners, agents, running, waiting, blocked, approvals, inbox, hosting] = await Promise.all(
    [
      cli.call('companies.get', {}),
      cli.call('runners.list', {}),
      allAgents(cli),
      tasks('in_progress'),
      tasks('todo'),
      tasks('blocked'),
      readAll((page) => cli.call('approvals.list', { query: { ...page, status: 'pending' } }), READ),
      cli.call('inbox.list', { query: { limit: READ } }),
      readHosting(cli),
    ],
  );
  return {
    name,
    hosting,
    warnings: hosting ? companyWarnings(hosting) : [],
    runners: runners.map(({ id, name, online }) => ({ id, name, online })),
    running,
    waiting,
    blocked,
    approvals: approvals.map(({ id, type, summary }) => ({ id, type, summary })),
    agentsInError: agents
      .filter(({ status }) => status === 'error')
      .map(({ id, slug, statusReason }) => ({ id, slug, statusReason })),
    otherInboxItems: inbox
      .filter(({ kind, approvalId }) => !approvalId && kind !== 'agent_error' && kind !== 'task_blocked')
      .map(({ kind, id, summary }) => ({ kind, id, summary })),
  };
}

async function readHosting(cli: Cli) {
  const hosting = await cli.call('hosting.get', {}).catch(ifTooOld(null));
  if (!hosting?.redeliver.length) return hosting;
  const triggers = await readAll((query) => cli.call('triggers.list', { query }));
  return triggers.some(({ kind }) => kind === 'webhook') ? hosting : { ...hosting, redeliver: [] };
}

const brief = ({ id, number, title, statusReason }: Task) => ({ id, number, title, statusReason });

function describeMachine(machine: Omit<MachineState, 'companies'>, warnings: string[]): string {
  const { name, version, controlPlane, activeRuns, maxRuns, draining } = machine;
  return fields({
    Machine: `${name}, version ${version}`,
    'Control plane': controlPlane.embedded ? 'embedded' : controlPlane.url,
    Slots: `${activeRuns} of ${maxRuns} in use${draining ? ', draining' : ''}`,
    Adapters: machine.adapters.join(', '),
    Labels: machine.labels.join(', '),
    Warning: warnings.join('\n'),
  });
}

function describeCompany(company: CompanyStatus, { runs }: Pick<MachineState, 'runs'>): string {
  const { id, connected, problem, unsentEvents, work } = company;
  const here = runs.filter(({ companyId }) => companyId === id);
  const withReason = (task: ReturnType<typeof brief>) =>
    `${describeTask(task)}: ${task.statusReason?.message ?? 'It gives no reason.'}`;
  const online = work?.runners.filter((runner) => runner.online).length;
  const details = fields({
    Link: [connected ? 'connected' : 'down, retrying', problem].filter(Boolean).join('. '),
    Warning: work?.warnings.join('\n'),
    Unsent: !connected && unsentEvents > 0 && `${unsentEvents} event(s), kept on disk`,
    Machines: work && `${online} of ${work.runners.length} online`,
    'Running here': some(
      here.map(
        ({ id, agent, title, startedAt, frozen }) =>
          `${shortId(id)} ${oneLine(title)} (${agent}, started ${ago(startedAt)}${frozen ? ', frozen' : ''})`,
      ),
    ),
    Elsewhere:
      work &&
      some(work.running.filter((task) => !here.some((run) => run.taskId === task.id)).map(describeTask)),
    Waiting: work && (some(work.waiting.map(withReason)) || 'nothing'),
    'Needs a person':
      work &&
      (some([
        ...work.approvals.map(
          ({ id, type, summary }) => `approval ${shortId(id)}: ${oneLine(summary ?? type)}`,
        ),
        ...work.agentsInError.map(({ slug, statusReason }) => `agent ${slug}: ${statusReason?.message}`),
        ...work.blocked.map(withReason),
        ...work.otherInboxItems.map(
          ({ kind, id, summary }) => `${kind.replace('_', ' ')} ${shortId(id)}: ${summary}`,
        ),
      ]) ||
        'nothing'),
  });
  return `${bold(printable(work?.name ?? `Company ${shortId(id)}`))}\n${details}`;
}

const describeTask = ({ number, title }: ReturnType<typeof brief>) => `task ${number}, ${oneLine(title)}`;
const oneLine = (text: string) => text.replace(/\s+/g, ' ').replace(/^(.{49}).{2,}$/u, '$1…');

function some(lines: string[]): string {
  const rest = lines.length - SHOWN;
  const more = `and ${lines.length >= READ ? 'at least ' : ''}${rest} more`;
  return [...lines.slice(0, SHOWN), ...(rest > 0 ? [more] : [])].join('\n');
}
