import type { WorkflowDetail } from '@company-agents/shared/contract/workflows';
import type { Command } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { allWorkflows, idOf } from '../terminal/lookups.ts';
import { wholeNumber } from '../terminal/options.ts';
import { ago, fields, printable } from '../terminal/output.ts';
import { addSwitchCommands, describeTrigger, describeWebhooks } from './trigger.ts';
import { addTrustCommands } from './work-trust.ts';
import { loadWorkflow, validate } from './workflow-file.ts';
import {
  type ListOptions,
  listRuns,
  printRun,
  type RunOptions,
  runBody,
  stepIndex,
  WAIT,
  withListOptions,
  withRunOptions,
} from './workflow-runs.ts';

interface RetryOptions {
  from?: string;
  fresh?: boolean;
  wait?: boolean;
}

export function addCommands(program: Command): void {
  const workflow = program
    .command('workflow')
    .description('work of several steps, started by hand, a schedule or a webhook');

  workflow
    .command('validate <file>')
    .description('check a workflow file, and apply nothing')
    .action(action(validate));
  workflow
    .command('apply <file>')
    .description('create a workflow from a file, or give it a new version')
    .action(action(apply));
  workflow.command('list').description('list workflows').action(action(list));
  addTrustCommands(workflow, 'workflow');

  withRunOptions(workflow.command('run <workflow>').description('run a workflow now')).action(
    action(async (cli, options: RunOptions, workflowId: string) =>
      printRun(
        cli,
        await cli.call('workflowRuns.create', { workflowId, body: runBody(options) }),
        options.wait,
      ),
    ),
  );

  withListOptions(workflow.command('runs [workflow]').description('list runs, newest first')).action(
    action(async (cli, options: ListOptions, ref?: string) =>
      listRuns(cli, { workflowId: ref && (await idOf(cli, 'workflow', ref)) }, options),
    ),
  );

  workflow
    .command('show <workflow-or-run>')
    .description('show a workflow and its file, or a run and its steps')
    .option('--at-version <n>', 'for a workflow: an earlier version', wholeNumber)
    .option('--wait', `for a run: ${WAIT}`)
    .action(action(show));

  workflow
    .command('cancel <run>')
    .description('cancel a run and stop its agents')
    .action(
      action(async (cli, _, workflowRunId: string) =>
        printRun(cli, await cli.call('workflowRuns.cancel', { workflowRunId })),
      ),
    );

  workflow
    .command('retry <run>')
    .description('go on from the step that failed; finished steps are not repeated')
    .option('--from <step>', 'do this step again too, and all that follow it')
    .option('--fresh', 'give up its workspace, so that any machine can take it')
    .option('--wait', WAIT)
    .action(action(retry));

  addSwitchCommands(
    workflow,
    'its schedules and webhooks',
    async (cli, workflowId) => (await cli.call('workflows.get', { workflowId })).triggers,
  );

  workflow
    .command('delete <workflow>')
    .description('remove a workflow and its triggers, and cancel its runs')
    .action(
      action(async (cli, _, workflowId: string) =>
        cli.print(await cli.call('workflows.delete', { workflowId }), () => 'Deleted.'),
      ),
    );

  workflow
    .command('schema')
    .description('print the JSON Schema of a workflow file')
    .action(
      action(async (cli) => {
        const schema = (await import('@company-agents/shared/workflows/file-schema')).workflowJsonSchema();
        await cli.print(schema, () => JSON.stringify(schema, null, 2));
      }),
    );
}

async function apply(cli: Cli, _: unknown, fileName: string): Promise<void> {
  const applied = await cli.call('workflows.apply', { body: (await loadWorkflow(fileName)).body });
  await cli.print(applied, () =>
    fields({
      Workflow: `${applied.slug}, version ${applied.version}`,
      Schedules: applied.triggers
        .filter(({ kind }) => kind === 'schedule')
        .map(describeTrigger)
        .join('\n'),
      Webhooks: describeWebhooks(applied.webhooks),
      'Run it': `company-agents workflow run ${applied.slug} --wait`,
    }),
  );
}

async function list(cli: Cli): Promise<void> {
  const workflows = await allWorkflows(cli);
  await cli.printTable(workflows, 'No workflows. Add one with: company-agents workflow apply FILE', [
    { heading: 'workflow', cell: ({ slug }) => slug },
    { heading: 'version', cell: ({ version }) => version, numeric: true },
    { heading: 'steps', cell: ({ stepCount }) => stepCount, numeric: true },
    { heading: 'applied', cell: ({ updatedAt }) => ago(updatedAt) },
    { heading: 'triggers', cell: ({ triggers }) => triggers.map(describeTrigger).join('; '), width: 80 },
  ]);
}

async function show(
  cli: Cli,
  { atVersion: version, wait }: { atVersion?: number; wait?: boolean },
  ref: string,
): Promise<void> {
  const found = await cli
    .call('workflows.get', { workflowId: ref, query: { version } })
    .catch(async (noWorkflow) => {
      if (noWorkflow.code !== 'not_found') throw noWorkflow;
      return cli.call('workflowRuns.get', { workflowRunId: ref }).catch((noRun) => {
        throw noRun.code === 'not_found' ? noWorkflow : noRun;
      });
    });
  await ('slug' in found ? cli.print(found, () => describeWorkflow(found)) : printRun(cli, found, wait));
}

function describeWorkflow({ id, slug, version, updatedAt, triggers, files, source }: WorkflowDetail): string {
  const head = fields({
    Workflow: `${slug}, version ${version}`,
    Id: id,
    Applied: ago(updatedAt),
    Triggers: triggers
      .map((trigger) => describeTrigger(trigger) + ('url' in trigger ? ` at ${trigger.url}` : ''))
      .join('\n'),
    Files: files?.map(({ path }) => path).join('\n'),
  });
  return `${head}\n\n${printable(source).trimEnd()}`;
}

export async function retry(cli: Cli, { from, fresh, wait }: RetryOptions, ref: string): Promise<void> {
  const run = await cli.call('workflowRuns.get', { workflowRunId: ref });
  const body = { from: stepIndex(run, from), fresh };
  await printRun(cli, await cli.call('workflowRuns.retry', { workflowRunId: run.id, body }), wait);
}
