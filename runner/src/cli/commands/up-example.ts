import { readAll } from '@company-agents/shared/contract/paging';
import type { Task } from '@company-agents/shared/contract/tasks';
import { EXAMPLE_ADAPTER } from '../../adapters/registry.ts';
import type { Cli } from '../terminal/cli.ts';
import { allAgents, labeller } from '../terminal/lookups.ts';
import { fields } from '../terminal/output.ts';
import { createExampleRepository } from './example-repository.ts';
import { waitForTask } from './task-wait.ts';

const REQUEST = { title: `Count "don't" as one word`, description: 'An apostrophe splits a word in two.' };
const CHECK = 'node test.mjs';

/** On a machine with no company yet, founds one and takes a change through its check, review and merge. */
export async function runExample(cli: Cli): Promise<void> {
  const say = (text: string) => (cli.json ? console.error(text) : console.log(text));
  // From a checkout, `npm start` has put no command on the PATH.
  const fromCheckout = process.env.npm_lifecycle_event === 'start';
  const alias = fromCheckout
    ? `  alias company-agents='node "${process.cwd()}/bin/company-agents.js"'\n`
    : '';
  if ((await cli.call('companies.list', {})).length) {
    say(
      `\nThis home has a company already, so no example was added. In another terminal, try:\n\n${alias}  company-agents task list\n`,
    );
    return;
  }

  const repository = await createExampleRepository(cli.home.root);
  say(`\nAn example: an agent changes a small repository. Its work is checked, reviewed and merged.\n`);
  const task = await waitForTask(cli, await createTask(cli, repository));
  say(`${await tell(cli, task)}

Those agents are scripts that need no model, so nothing was spent. In another terminal, try:

${alias}  company-agents task diff ${task.number}
  company-agents run list

To put real agents to work on your own code, go to its checkout and run:

  company-agents init
`);
}

async function createTask(cli: Cli, repository: string): Promise<Task> {
  const company = await cli.call('companies.create', { body: { name: 'Starter', budgetUsd: 10 } });
  await cli.selectCompany(company.id);
  const hire = (name: string) =>
    cli.call('agents.create', { body: { name, role: name.toLowerCase(), adapterType: EXAMPLE_ADAPTER } });
  const [author, reviewer] = [await hire('Editor'), await hire('Proofreader')];
  const work = { repository, check: CHECK, reviewer: reviewer.id, land: 'merge' } as const;
  const project = await cli.call('projects.create', {
    body: { name: 'Word count', slug: 'word-count', work },
  });
  return cli.call('tasks.create', {
    body: { ...REQUEST, assigneeAgentId: author.id, projectId: project.id },
  });
}

/** The task's comments tell the whole of it. */
async function tell(cli: Cli, task: Task): Promise<string> {
  const agent = labeller(await allAgents(cli));
  const comments = await readAll((query) => cli.call('comments.list', { taskId: task.id, query }));
  const said = comments.map(({ author, body }): [string, string] => [
    author.type === 'agent' ? agent(author.id) : 'runner',
    body.replace(/^```.*$/gm, '').replace(/\n{2,}/g, '\n'),
  ]);
  const rows: [string, string][] = [
    [`Task ${task.number}`, task.title],
    ...said,
    ['Status', [task.status, task.statusReason?.message, task.error].filter(Boolean).join(': ')],
  ];
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => fields({ [label.padEnd(width)]: text })).join('\n');
}
