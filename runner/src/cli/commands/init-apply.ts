import type { Agent } from '@company-agents/shared/contract/agents';
import { workSettings } from '@company-agents/shared/contract/work';
import { formatUsd } from '@company-agents/shared/money/dollars';
import { parse } from '@company-agents/shared/parse';
import { UserError } from '../../base/errors.ts';
import { tooOldFor } from '../../link/plane-age.ts';
import type { Cli } from '../terminal/cli.ts';
import { allAgents, labeller } from '../terminal/lookups.ts';
import { fields, printable } from '../terminal/output.ts';
import { type InitOptions, type InitPlan, type Post, planInit, projectSlug } from './init-plan.ts';
import { settingFacts } from './work-view.ts';

const POSTS = {
  engineer: {
    name: 'Engineer',
    role: 'engineer',
    instructions:
      "Make the change that the task asks for, and no other. Read the code around it first, and follow the repository's conventions. Add or update tests for what you change. End with a short summary of what you changed and why.",
  },
  reviewer: {
    name: 'Reviewer',
    role: 'reviewer',
    instructions:
      'Read the whole change, and the code around it. Ask for changes when it does not do what was asked, breaks something, weakens a test or lacks one, and name the files and lines. Approve when all that is left is a matter of taste.',
  },
};

export async function init(cli: Cli, options: InitOptions): Promise<void> {
  const plan = await planInit(cli, options);
  // A bad setting is found before anyone is hired.
  parse(workSettings, plan.work, 'work');
  if (plan.taskBudgetUsd === 0)
    cli.warn(
      'With a task budget of $0, no task can pay for a model call until you top it up. Give --task-budget an amount.',
    );
  if (options.dryRun) {
    const { name, work, taskBudgetUsd, engineer, reviewer } = plan;
    return cli.print({ name, work, taskBudgetUsd, engineer, reviewer }, () => describe(cli, plan));
  }
  if ((await cli.call('machine.get', {})).controlPlane.tooOld) throw tooOldFor('work on a repository');
  if (!options.yes && !cli.json && process.stdin.isTTY) await askAbout(cli, plan);

  const { project, engineer, reviewer } = await apply(cli, plan);
  const { taskBudgetUsd } = plan;
  const command = engineer
    ? `company-agents task create --project ${project.slug} --agent ${engineer.slug} --title "WHAT TO CHANGE" --wait`
    : 'company-agents init';
  if (!project.work?.check)
    cli.warn(
      `Nothing will check the work. Add a command with: company-agents project update ${project.slug} --check "COMMAND"`,
    );
  const next = engineer
    ? 'Give it a first task:'
    : 'No agent CLI is installed, so nobody was hired. Install one, such as Claude Code or Codex, or choose an --adapter. Then run:';
  const done = { ...plan, project, work: {}, engineer: { agent: engineer }, reviewer: { agent: reviewer } };
  await cli.print(
    { project, engineer: engineer ?? null, reviewer: reviewer ?? null, taskBudgetUsd, command },
    async () => `${await describe(cli, { ...done, hasCompany: true })}\n\n${next}\n\n  ${printable(command)}`,
  );
}

async function describe(cli: Cli, plan: InitPlan): Promise<string> {
  const agent = labeller(plan.hasCompany ? await allAgents(cli) : []);
  const holder = ({ agent, adapterType }: Post) =>
    agent ? `${agent.slug}, on ${agent.adapterType}` : adapterType && `a new agent, on ${adapterType}`;
  const work = { land: 'branch', ...plan.project?.work?.own, ...plan.work } as const;
  const { Reviewer, ...settings } = settingFacts(work, (ref) => (plan.work.reviewer ? ref : agent(ref)));
  return fields({
    Project: plan.name,
    ...settings,
    Engineer: holder(plan.engineer),
    Reviewer: holder(plan.reviewer) ?? Reviewer,
    'Task budget': `${formatUsd(plan.taskBudgetUsd)}, with its review and rework`,
  });
}

async function askAbout(cli: Cli, plan: InitPlan): Promise<void> {
  const { confirm, text } = await import('@clack/prompts');
  const questions = {
    setup: 'What readies a fresh clone?',
    check: 'What must pass before a change is accepted?',
  };
  for (const key of ['setup', 'check'] as const) {
    const initialValue = { ...plan.project?.work?.own, ...plan.work }[key] ?? '';
    const answer = await text({ message: `${questions[key]} Leave it empty for nothing.`, initialValue });
    if (typeof answer !== 'string') throw new UserError('Nothing was changed.');
    if (answer.trim() !== initialValue) plan.work[key] = answer.trim() || null;
  }
  console.log(await describe(cli, plan));
  if ((await confirm({ message: 'Set it up like this?' })) !== true)
    throw new UserError('Nothing was changed.');
}

async function apply(cli: Cli, plan: InitPlan) {
  const { name, taskBudgetUsd } = plan;
  if (!plan.hasCompany) await cli.selectCompany((await cli.call('companies.create', { body: { name } })).id);
  const { budgetUsd } = await cli.call('companies.get', {});
  if (budgetUsd !== null && budgetUsd < 3 * taskBudgetUsd)
    cli.warn(
      `The company may spend ${formatUsd(budgetUsd)} a month, and one task may use ${formatUsd(taskBudgetUsd)} of that. To allow more: company-agents budget set company --usd AMOUNT`,
    );

  const fill = async (post: keyof typeof POSTS, more = {}): Promise<Agent | undefined> => {
    const { agent, adapterType } = plan[post];
    return adapterType
      ? cli.call('agents.create', { body: { ...POSTS[post], adapterType, ...more } })
      : agent;
  };
  let engineer = await fill('engineer', { taskBudgetUsd });
  if (engineer && engineer.taskBudgetUsd !== taskBudgetUsd)
    engineer = await cli.call('agents.update', { agentId: engineer.id, body: { taskBudgetUsd } });
  const reviewer = await fill('reviewer');

  const work = { ...plan.work, ...(reviewer && { reviewer: reviewer.id }) };
  const project = await (plan.project
    ? cli.call('projects.update', { projectId: plan.project.id, body: { work } })
    : cli.call('projects.create', { body: { name, slug: projectSlug(name), work } }));
  return { project, engineer, reviewer };
}
