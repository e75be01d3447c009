import type { Agent } from '@company-agents/shared/contract/agents';
import { formatUsd } from '@company-agents/shared/money/dollars';
import type { Command } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents, allTeams, labeller } from '../terminal/lookups.ts';
import { noneAsNull } from '../terminal/options.ts';
import { fields, printable, shortId } from '../terminal/output.ts';
import { addAgentAccessCommands } from './agent-access.ts';
import { type AgentOptions, withAgentOptions } from './agent-options.ts';

const STATUS_COMMANDS = {
  pause: 'give it no new work; runs under way finish',
  resume: 'let it work again after a pause or an error',
  terminate: 'retire it for good: its open tasks are cancelled, and its reports move to its manager',
} as const;

export function addCommands(program: Command): void {
  const agent = program.command('agent').description('hire and manage agents');

  withAgentOptions(
    agent
      .command('hire')
      .description('hire an agent')
      .requiredOption('--name <name>', 'its name')
      .requiredOption('--adapter <adapter>', 'what runs it: see company-agents adapter list'),
  ).action(action(hire));

  agent.command('list').description('list agents').action(action(list));

  agent
    .command('show <agent>')
    .description('show an agent')
    .action(action(async (cli, _, agentId: string) => show(cli, await cli.call('agents.get', { agentId }))));

  withAgentOptions(
    agent
      .command('update <agent>')
      .description('change an agent')
      .option('--name <name>', 'its name')
      .option('--adapter <adapter>', 'what runs it'),
  ).action(action(update));

  agent
    .command('wake <agent>')
    .description('run its standing instruction now, unless it has work already')
    .action(action(wake));

  addAgentAccessCommands(agent);

  for (const verb of ['pause', 'resume', 'terminate'] as const) {
    const changeStatus = async (cli: Cli, _: unknown, agentId: string) => {
      const changed = await cli.call(`agents.${verb}`, { agentId });
      await cli.print(changed, () => printable(`${changed.slug} is ${changed.status}.`));
    };
    agent.command(`${verb} <agent>`).description(STATUS_COMMANDS[verb]).action(action(changeStatus));
  }
}

async function hire(cli: Cli, options: AgentOptions & { name: string }): Promise<void> {
  const agent = await cli.call('agents.create', {
    body: { ...(await agentBody(cli, options)), name: options.name },
  });
  await setDailyBudget(cli, agent, options);
  await describeAdapter(cli, agent);
  await cli.print(agent, () =>
    printable(
      `Hired ${agent.name}. Give it work with:\n\n  company-agents task create --agent ${agent.slug} --title "…" --wait`,
    ),
  );
}

async function update(cli: Cli, options: AgentOptions, ref: string): Promise<void> {
  const current = await cli.call('agents.get', { agentId: ref });
  const agent = await cli.call('agents.update', {
    agentId: current.id,
    body: await agentBody(cli, options, current),
  });
  await setDailyBudget(cli, agent, options);
  if (options.adapter) await describeAdapter(cli, agent);
  await show(cli, agent);
}

async function setDailyBudget(cli: Cli, { id }: Agent, { dailyBudget }: AgentOptions): Promise<void> {
  if (dailyBudget === undefined) return;
  await cli.call('budgets.set', {
    body: { scope: 'agent', scopeId: id, window: 'day', usd: noneAsNull(dailyBudget) },
  });
}

async function describeAdapter(cli: Cli, { adapterType }: Agent): Promise<void> {
  const adapter = (await cli.call('adapters.list', {})).find(({ name }) => name === adapterType);
  if (adapter?.caveats.length) cli.note(`note: about ${adapterType}: ${adapter.caveats.join(' ')}`);
  if (!adapter?.machines.length) for (const problem of adapter?.problems ?? []) cli.note(problem);
}

function describeHeartbeat({ schedule, loop }: Agent['runtimeConfig']): string {
  if (!schedule.enabled) return '';
  return `every ${schedule.intervalSec} s${loop ? '' : ', but it starts nothing until you set --loop'}`;
}

async function wake(cli: Cli, _: unknown, agentId: string): Promise<void> {
  const result = await cli.call('heartbeats.invoke', { agentId });
  const verb = result.status === 'started' ? 'Started' : 'It has work already:';
  await cli.print(result, () => result.reason?.message ?? `${verb} task ${shortId(result.taskId ?? '')}.`);
}

function monthlySpending({ spentMonthlyCents, budgetMonthlyCents }: Agent): string {
  return (
    formatUsd(spentMonthlyCents / 100) +
    (budgetMonthlyCents ? ` of ${formatUsd(budgetMonthlyCents / 100)}` : '')
  );
}

async function list(cli: Cli): Promise<void> {
  const agents = await allAgents(cli);
  await cli.printTable(
    agents,
    'No agents yet. Hire one with: company-agents agent hire --adapter claude-code --name NAME',
    async () => {
      const [agent, team] = [labeller(agents), labeller(await allTeams(cli))];
      return [
        { heading: 'slug', cell: ({ slug }) => slug },
        { heading: 'status', cell: ({ status }) => status },
        { heading: 'role', cell: ({ role }) => role },
        { heading: 'team', cell: ({ teamId }) => team(teamId) },
        { heading: 'reports to', cell: ({ reportsTo }) => agent(reportsTo) },
        { heading: 'adapter', cell: ({ adapterType }) => adapterType },
        { heading: 'this month', cell: monthlySpending, numeric: true },
      ];
    },
  );
}

function show(cli: Cli, agent: Agent): Promise<void> {
  const { teamId, reportsTo, policy, placement } = agent;
  return cli.print(agent, async () =>
    fields({
      Agent: `${agent.name} (${agent.slug})`,
      Id: agent.id,
      Status: agent.statusReason ? `${agent.status}: ${agent.statusReason.message}` : agent.status,
      Role: [agent.role, agent.title].filter(Boolean).join(', '),
      Team: teamId && (await cli.call('teams.get', { teamId })).slug,
      'Reports to': reportsTo && (await cli.call('agents.get', { agentId: reportsTo })).slug,
      Adapter: [agent.adapterType, agent.model].filter(Boolean).join(', '),
      'Needs labels': placement.labels.join(', '),
      'Task budget': agent.taskBudgetUsd !== null && formatUsd(agent.taskBudgetUsd),
      'This month': monthlySpending(agent),
      Approvals: policy.approvals.join(', '),
      'Allowed models': policy.models?.join(', '),
      'Allowed tools': policy.allowTools?.join(', '),
      'Denied tools': policy.denyTools.join(', '),
      Integrations: policy.integrations?.join(', '),
      Services: policy.services?.join(', '),
      Permissions: Object.entries(agent.permissions)
        .flatMap(([name, held]) => (held ? name : []))
        .join(', '),
      Heartbeat: describeHeartbeat(agent.runtimeConfig),
      Loop: agent.runtimeConfig.loop,
      Capabilities: agent.capabilities,
      Instructions: agent.instructions,
    }),
  );
}

/** Only a change loads the schemas that check it. */
const agentBody = async (cli: Cli, options: AgentOptions, current?: Agent) =>
  (await import('./agent-body.ts')).agentBody(cli, options, current);
