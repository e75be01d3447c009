import { EXAMPLE_ADAPTER } from '../../adapters/registry.ts';
import type { Cli } from '../terminal/cli.ts';
import { shortId } from '../terminal/output.ts';
import { describeTask } from './task-view.ts';
import { waitForTask } from './task-wait.ts';

const SAMPLE = `A budget is a ceiling. An agent works inside its budget, and stops when the budget is spent.
The cloud holds the work in sealed form and cannot read it. A crash strands no task and leaves no process.`;

/** On a machine with no company yet, founds one and takes a first task from start to finish. */
export async function runExample(cli: Cli): Promise<void> {
  const say = (text: string) => (cli.json ? console.error(text) : console.log(text));
  // From a checkout, `npm start` has put no command on the PATH.
  const command =
    process.env.npm_lifecycle_event === 'start' ? 'node bin/company-agents.js' : 'company-agents';
  if ((await cli.call('companies.list', {})).length) {
    say(
      `\nThis home has a company already, so no example was added. In another terminal, try:\n\n  ${command} task list\n`,
    );
    return;
  }

  const company = await cli.call('companies.create', { body: { name: 'Starter', budgetUsd: 10 } });
  await cli.selectCompany(company.id);
  const agent = await cli.call('agents.create', {
    body: { name: 'Editor', role: 'editor', adapterType: EXAMPLE_ADAPTER },
  });
  const body = { title: 'Measure how readable this text is', description: SAMPLE, assigneeAgentId: agent.id };
  const task = await waitForTask(cli, await cli.call('tasks.create', { body }));
  say(`
${await describeTask(cli, task)}

That agent needs no model, so nothing was spent. In another terminal, try:

  ${command} run patch ${shortId(task.lastRunId ?? '')}
  ${command} task create --agent editor --title "Count my words" --description "Any text at all." --wait
  ${command} agent hire --adapter claude-code --name Engineer
`);
}
