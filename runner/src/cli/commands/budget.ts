import type { Budget, CapScope, Window } from '@company-agents/shared/contract/budgets';
import { CAP_SCOPES, WINDOWS } from '@company-agents/shared/contract/choices';
import type { LoopBudget } from '@company-agents/shared/contract/companies';
import { formatUsd } from '@company-agents/shared/money/dollars';
import { Argument, type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents, allTeams, allWorkflows, idOf, labeller } from '../terminal/lookups.ts';
import { dollars, noneAsNull, orNone, wholeNumber } from '../terminal/options.ts';
import { formatCount, table } from '../terminal/output.ts';

interface SetOptions {
  usd?: number | 'none';
  tokens?: number | 'none';
  calls?: number;
  window?: Window;
  agent?: string;
}

type Scope = CapScope | 'task' | 'loop';

const EXAMPLES = `
Examples:
  budget set company --usd 200                    a monthly cap on everything
  budget set team engineering --usd 20 --window day
  budget set agent reviewer --tokens 5,000,000
  budget set workflow triage --usd 50
  budget set task 12 --usd 3                      one task
  budget set task --usd 0.50 [--agent reviewer]   the default for tasks
  budget set loop --calls 50 [--agent reviewer]   between two signs of progress
  budget set company --usd none                   lift a cap`;

export function addCommands(program: Command): void {
  const budget = program.command('budget').description('set and see the ceilings on spending');

  budget
    .command('set')
    .description('set a cap, in dollars, tokens or both')
    .addArgument(new Argument('<scope>').choices([...CAP_SCOPES, 'task', 'loop']))
    .argument('[name]', 'which team, agent, workflow, workflow run or task')
    .option('--usd <amount>', 'the cap in dollars, or none', orNone(dollars))
    .option('--tokens <n>', 'the cap in tokens, or none', orNone(wholeNumber))
    .option('--calls <n>', 'for loop: the cap in tool calls', wholeNumber)
    .addOption(
      new Option('--window <window>', 'when it starts again from zero (default: month)').choices(WINDOWS),
    )
    .option('--agent <agent>', "for task and loop: set this agent's default, not the company's")
    .addHelpText('after', EXAMPLES)
    .action(action(set));

  budget
    .command('list')
    .description('list every cap, with what is spent, reserved and left')
    .action(action(list));
}

async function set(cli: Cli, options: SetOptions, scope: Scope, ref: string | undefined): Promise<void> {
  const [usd, tokens] = [noneAsNull(options.usd), noneAsNull(options.tokens)];
  checkOptions(options, scope, ref);
  if (scope === 'task' || scope === 'loop') {
    const changed = await (scope === 'task' ? setTaskBudget : setLoopBudget)(cli, options, ref);
    return cli.print(changed, () => `Set the ${scope} budget.`);
  }
  const scopeId = await scopeIdOf(cli, scope, ref ?? '');
  const budget = await cli.call('budgets.set', {
    body: { scope, scopeId, window: options.window, usd, tokens },
  });
  await cli.print(budget, () => budgetTable(cli, [budget]));
}

/** One run of a workflow can have a cap of its own, which goes by the run's id. */
async function scopeIdOf(cli: Cli, scope: CapScope, ref: string): Promise<string> {
  if (scope === 'company') return cli.companyId();
  try {
    return await idOf(cli, scope, ref);
  } catch (error) {
    if (scope !== 'workflow' || !ref.trim()) throw error;
    const run = await cli.call('workflowRuns.get', { workflowRunId: ref }).catch(() => Promise.reject(error));
    return run.id;
  }
}

function checkOptions(
  { usd, tokens, calls, window, agent }: SetOptions,
  scope: Scope,
  ref: string | undefined,
): void {
  const inner = scope === 'task' || scope === 'loop';
  if ((usd ?? tokens ?? calls) === undefined) throw new UserError('Give the cap with --usd or --tokens.');
  if (calls !== undefined && scope !== 'loop') throw new UserError('--calls is for the loop scope only.');
  if (window && inner) throw new UserError(`A ${scope} budget has no window.`);
  if (agent && (!inner || ref)) throw new UserError('--agent is for the task and loop defaults only.');
  if (ref && (scope === 'company' || scope === 'loop')) {
    throw new UserError(`The ${scope} scope takes no name. Give the amount with --usd.`);
  }
}

async function setTaskBudget(cli: Cli, options: SetOptions, ref: string | undefined): Promise<unknown> {
  const [usd, tokens] = [noneAsNull(options.usd), noneAsNull(options.tokens)];
  if (ref)
    return cli.call('tasks.update', {
      taskId: await idOf(cli, 'task', ref),
      body: { budgetUsd: usd, budgetTokens: tokens },
    });
  if (options.agent) {
    const agentId = await idOf(cli, 'agent', options.agent);
    return cli.call('agents.update', { agentId, body: { taskBudgetUsd: usd, taskBudgetTokens: tokens } });
  }
  if (usd === null)
    throw new UserError('Every task needs a budget in dollars, so the default cannot be none.');
  return cli.call('companies.update', {
    body: { settings: { taskBudgetUsd: usd, taskBudgetTokens: tokens } },
  });
}

async function setLoopBudget(cli: Cli, options: SetOptions): Promise<unknown> {
  const agent = options.agent ? await cli.call('agents.get', { agentId: options.agent }) : undefined;
  const before = agent?.loopBudget ?? (await cli.call('companies.get', {})).settings.loopBudget;
  const { usd = before.usd, tokens = before.tokens, calls = before.toolCalls } = options;
  const loopBudget = { toolCalls: calls, usd: noneAsNull(usd), tokens: noneAsNull(tokens) };
  return agent
    ? cli.call('agents.update', { agentId: agent.id, body: { loopBudget } })
    : cli.call('companies.update', { body: { settings: { loopBudget } } });
}

async function list(cli: Cli): Promise<void> {
  const budgets = await cli.call('budgets.list', {});
  await cli.print(budgets, async () => {
    const { settings } = await cli.call('companies.get', {});
    const agents = (await allAgents(cli)).filter(({ status }) => status !== 'terminated');
    const inner = [
      `Each task: ${describeAmounts(settings.taskBudgetUsd, settings.taskBudgetTokens)}`,
      ...agents.flatMap(({ slug, taskBudgetUsd: usd, taskBudgetTokens: tokens }) =>
        (usd ?? tokens) === null ? [] : `  of ${slug}: ${describeAmounts(usd, tokens)}`,
      ),
      `Each loop: ${describeLoop(settings.loopBudget)}`,
      ...agents.flatMap(({ slug, loopBudget }) =>
        loopBudget ? `  of ${slug}: ${describeLoop(loopBudget)}` : [],
      ),
    ];
    return `${await budgetTable(cli, budgets)}\n\n${inner.join('\n')}`;
  });
}

function describeAmounts(usd: number | null, tokens: number | null): string {
  return [usd !== null && formatUsd(usd), tokens !== null && `${formatCount(tokens)} tokens`]
    .filter(Boolean)
    .join(', ');
}

function describeLoop({ toolCalls, usd, tokens }: LoopBudget): string {
  return [`${toolCalls} tool calls`, describeAmounts(usd, tokens)].filter(Boolean).join(', ');
}

async function budgetTable(cli: Cli, budgets: Budget[]): Promise<string> {
  const label = labeller([...(await allAgents(cli)), ...(await allTeams(cli)), ...(await allWorkflows(cli))]);
  const sorted = budgets.toSorted((a, b) => CAP_SCOPES.indexOf(a.scope) - CAP_SCOPES.indexOf(b.scope));
  const rows = sorted.flatMap((budget) => [
    { budget, ...budget.usd, show: formatUsd, forecast: budget.forecastUsd },
    { budget, ...budget.tokens, show: (count: number) => `${formatCount(count)} tokens`, forecast: null },
  ]);
  type Row = (typeof rows)[number];
  const figure = (key: 'cap' | 'spent' | 'reserved' | 'remaining' | 'forecast') => ({
    heading: key,
    numeric: true,
    cell: ({ show, [key]: amount }: Row) => amount !== null && show(amount),
  });
  return table(
    rows.filter(({ cap }) => cap !== null),
    [
      {
        heading: 'scope',
        cell: ({ budget }) =>
          budget.scope === 'company' ? 'company' : `${budget.scope} ${label(budget.scopeId)}`,
      },
      { heading: 'window', cell: ({ budget }) => budget.window },
      ...(['cap', 'spent', 'reserved', 'remaining', 'forecast'] as const).map(figure),
      { heading: 'state', cell: ({ budget }) => (budget.exhausted ? 'spent' : 'open') },
    ],
    'No caps are set.',
  );
}
