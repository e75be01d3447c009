import { createWriteStream } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { METERING_REASONS, RUN_STATUSES } from '@company-agents/shared/contract/choices';
import { readAll } from '@company-agents/shared/contract/paging';
import type { Run, RunStatus } from '@company-agents/shared/contract/runs';
import { formatCents, formatUsd } from '@company-agents/shared/money/dollars';
import { totalTokens } from '@company-agents/shared/money/usage';
import { type Command, Option } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents, idOf, labeller, tasksById } from '../terminal/lookups.ts';
import { limitOption } from '../terminal/options.ts';
import { ago, duration, fields, formatCount, printable, shortId, table } from '../terminal/output.ts';
import { logs } from './run-logs.ts';
import { findRun } from './run-ref.ts';

interface ListOptions {
  task?: string;
  agent?: string;
  status?: RunStatus;
  limit?: number;
}

export function addCommands(program: Command): void {
  const run = program
    .command('run')
    .description(
      "the attempts at tasks: their logs, cost and work; a task's number stands for its newest run",
    );

  run
    .command('list')
    .description('list runs, newest first')
    .option('--task <task>', "only this task's")
    .option('--agent <agent>', "only this agent's")
    .addOption(new Option('--status <status>', 'only those with this status').choices(RUN_STATUSES))
    .addOption(limitOption())
    .action(action(list));

  run
    .command('show <run>')
    .description('show a run, with its progress reports and cost notes')
    .action(action(show));

  run
    .command('logs <run>')
    .description("print a run's log, which only the machine that ran it has")
    .option('-f, --follow', 'go on until the run ends')
    .option('--raw', "every line as it was logged, the agent's raw stdout included")
    .action(action(logs));

  run
    .command('patch <run>')
    .description("print a run's work as commits, for git am")
    .option('--diff', 'print one diff, for git apply')
    .option('--out <file>', 'write it to a file')
    .action(action(patch));
}

const describeOutcome = ({ status, outcome }: Run) =>
  outcome && outcome !== 'completed' && outcome !== status ? `${status} (${outcome})` : status;
const elapsed = ({ startedAt, endedAt }: Run) =>
  duration((endedAt ? Date.parse(endedAt) : Date.now()) - Date.parse(startedAt));

async function list(cli: Cli, { task, agent, status, limit }: ListOptions): Promise<void> {
  const filter = {
    status,
    taskId: task && (await idOf(cli, 'task', task)),
    agentId: agent && (await idOf(cli, 'agent', agent)),
  };
  const runs = await cli.readRows(limit, (page) => cli.call('runs.list', { query: { ...page, ...filter } }));
  await cli.print(runs, async () => {
    const agentLabel = labeller(await allAgents(cli));
    const tasks = await tasksById(
      cli,
      runs.map(({ taskId }) => taskId),
    );
    return table(
      runs,
      [
        { heading: 'run', cell: ({ id }) => shortId(id) },
        { heading: 'task', cell: ({ taskId }) => tasks.get(taskId)?.number, numeric: true },
        { heading: 'title', cell: ({ taskId }) => tasks.get(taskId)?.title, width: 32 },
        { heading: 'agent', cell: ({ agentId }) => agentLabel(agentId) },
        { heading: 'stage', cell: ({ stage }) => stage ?? 'working' },
        { heading: 'status', cell: describeOutcome },
        { heading: 'fence', cell: ({ fencingToken }) => fencingToken, numeric: true },
        { heading: 'tokens', cell: ({ usage }) => formatCount(totalTokens(usage)), numeric: true },
        { heading: 'cost', cell: ({ costUsd }) => formatCents(costUsd), numeric: true },
        { heading: 'metering', cell: ({ metering }) => metering },
        { heading: 'took', cell: elapsed, numeric: true },
        { heading: 'started', cell: ({ startedAt }) => ago(startedAt) },
      ],
      'No runs.',
    );
  });
}

async function show(cli: Cli, _: unknown, ref: string): Promise<void> {
  const run = await findRun(cli, ref);
  const reports = await readAll((query) => cli.call('runs.reports', { runId: run.id, query }));
  await cli.print({ ...run, reports }, async () => {
    const task = await cli.call('tasks.get', { taskId: run.taskId });
    const { inputTokens, cacheReadTokens, cacheWriteTokens, outputTokens } = run.usage;
    const kinds = {
      input: inputTokens,
      'cache read': cacheReadTokens,
      'cache write': cacheWriteTokens,
      output: outputTokens,
    };
    return fields({
      Run: run.id,
      Task: `${task.number}: ${task.title}`,
      Agent: (await cli.call('agents.get', { agentId: run.agentId })).slug,
      Machine: labeller(await cli.call('runners.list', {}))(run.runnerId),
      Status: `${describeOutcome(run)}, fencing token ${run.fencingToken}`,
      Started: `${ago(run.startedAt)}, for ${elapsed(run)}`,
      Cost: `${formatUsd(run.costUsd)} of ${formatUsd(run.budgetUsd)}`,
      Metering: `${run.metering}. ${METERING_REASONS[run.meteringReason]}`,
      Tokens: Object.entries(kinds)
        .map(([kind, count]) => `${formatCount(count)} ${kind}`)
        .join(', '),
      Progress: reports.flatMap(({ progress }) => progress?.summary ?? []).join('\n'),
      'Cost notes': reports.flatMap(({ costNote }) => (costNote ? JSON.stringify(costNote) : [])).join('\n'),
      Error: run.error,
    });
  });
}

async function patch(cli: Cli, { diff, out }: { diff?: boolean; out?: string }, ref: string): Promise<void> {
  const { id: runId } = await findRun(cli, ref);
  await printPatch(
    cli,
    await cli.open('runs.patch', { runId, query: { format: diff ? 'diff' : 'patch' } }),
    out,
  );
}

export async function printPatch(cli: Cli, body: IncomingMessage, out: string | undefined): Promise<void> {
  if (body.headers['content-length'] === '0') cli.note('No files were changed.');
  if (out) {
    await pipeline(body, createWriteStream(out));
    await cli.print({ file: out }, () => `Wrote ${out}.`);
  } else if (cli.json || process.stdout.isTTY) {
    const patch = await text(body);
    await cli.print({ patch }, () => printable(patch));
  } else {
    await pipeline(body, process.stdout, { end: false });
  }
}
