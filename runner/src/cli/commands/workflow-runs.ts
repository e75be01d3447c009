import { basename } from 'node:path';
import {
  isOver,
  WORKFLOW_RUN_STATUSES,
  type WorkflowRun,
  type WorkflowRunDetail,
} from '@company-agents/shared/contract/workflow-runs';
import { formatCents } from '@company-agents/shared/money/dollars';
import { parseJson } from '@company-agents/shared/parse';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import type { Cli } from '../terminal/cli.ts';
import { allAgents, labeller } from '../terminal/lookups.ts';
import { limitOption, readTextFile } from '../terminal/options.ts';
import { ago, duration, fields, shortId, showValue, table } from '../terminal/output.ts';
import { watchUntil } from '../terminal/watch.ts';
import { readInputFiles } from './workflow-file.ts';

export interface RunOptions {
  input?: Record<string, string>;
  file?: string[];
  payloadFile?: string;
  keep?: boolean;
  wait?: boolean;
}

export interface ListOptions {
  status?: Exclude<WorkflowRun['status'], 'waiting' | 'blocked'>;
  limit?: number;
}

type Step = WorkflowRun['steps'][number];

export const WAIT = 'show its progress, and return when it is done (exit 0), failed, blocked or cancelled';

const nameOf = ({ stepId }: Step) => stepId ?? 'task';
const describe = ({ status, statusReason }: WorkflowRun | Step) =>
  statusReason ? `${status}: ${statusReason.message}` : status;

function addInput(text: string, inputs: Record<string, string> = {}): Record<string, string> {
  const [, name, value = ''] = text.match(/^([^=]+)=(.*)$/s) ?? [];
  if (!name) throw new InvalidArgumentError('Give it as NAME=VALUE.');
  return { ...inputs, [name]: value };
}

export function withRunOptions(command: Command): Command {
  return command
    .option('--input <name=value>', 'an input; repeat it for more', addInput)
    .option('--file <path>', 'a file for its agents; repeat it for more', (path, paths: string[] = []) => [
      ...paths,
      path,
    ])
    .option('--payload-file <file>', 'JSON that stands in for a webhook body, or - for stdin')
    .option('--keep', 'keep its workspace after success')
    .option('--wait', WAIT);
}

export function runBody({ input: inputs, file = [], payloadFile, keep }: RunOptions) {
  const files = readInputFiles(file.map((path) => ({ name: basename(path), path })));
  if (new Set(files.map(({ path }) => path)).size < files.length)
    throw new UserError('Two of the files have the same name. Rename one.');
  const payload = payloadFile === undefined ? undefined : parseJson(readTextFile(payloadFile), 'payload');
  return { inputs, files, payload, keep, source: 'manual' as const };
}

export function withListOptions(command: Command): Command {
  const statuses = WORKFLOW_RUN_STATUSES.filter((status) => status !== 'waiting' && status !== 'blocked');
  return command
    .addOption(new Option('--status <status>', 'only those with this status').choices(statuses))
    .addOption(limitOption());
}

export async function listRuns(
  cli: Cli,
  owner: { workflowId?: string; routineId?: string },
  { status, limit }: ListOptions,
): Promise<void> {
  const runs = await cli.readRows(limit, (page) =>
    cli.call('workflowRuns.list', { query: { ...page, ...owner, status } }),
  );
  const passed = ({ steps }: WorkflowRun) =>
    steps.filter((step) => step.status === 'done' || step.status === 'skipped').length;
  await cli.printTable(runs, 'No runs.', [
    { heading: 'run', cell: ({ id }) => shortId(id) },
    { heading: 'of', cell: ({ workflowName }) => workflowName ?? 'a routine', width: 30 },
    { heading: 'status', cell: (run) => run.status },
    { heading: 'steps', cell: (run) => `${passed(run)}/${run.steps.length}`, numeric: true },
    { heading: 'source', cell: ({ source }) => source },
    { heading: 'cost', cell: ({ costUsd }) => formatCents(costUsd), numeric: true },
    { heading: 'created', cell: ({ createdAt }) => ago(createdAt) },
    { heading: 'why', cell: ({ statusReason }) => statusReason?.message, width: 80 },
  ]);
}

/** The index that `workflowRuns.retry` takes, for a step's id. */
export function stepIndex({ steps }: WorkflowRun, stepId: string | undefined): number | undefined {
  const found = steps.find((step) => nameOf(step) === stepId);
  if (found || stepId === undefined) return found?.index;
  throw new UserError(`That run has no step "${stepId}". It has: ${steps.map(nameOf).join(', ')}`);
}

/** Waits until a run is over or blocked, and says each time that a step changes. */
function follow(cli: Cli, first: WorkflowRunDetail): Promise<WorkflowRunDetail> {
  const said = new Map<string, string>();
  const say = (who: string, what: string) => {
    if (said.get(who) !== what) cli.note(`${who}: ${what}`);
    said.set(who, what);
  };
  let latest = first;
  const look = async () => {
    latest = await cli.call('workflowRuns.get', { workflowRunId: first.id });
    if (latest.status === 'queued') say(`Run ${shortId(first.id)}`, describe(latest));
    for (const step of latest.steps) {
      if (step.status !== 'pending' && step.statusReason?.code !== 'queued')
        say(nameOf(step), describe(step));
    }
    return isOver(latest.status) || latest.status === 'blocked' ? latest : undefined;
  };
  const ours = (id?: string) => id === first.id || latest.steps.some(({ taskId }) => taskId === id);
  return watchUntil(
    cli,
    ({ action, subjectId, taskId }) =>
      action.startsWith('runner.') || ours(subjectId) || (action.startsWith('run.') && ours(taskId)),
    look,
  );
}

async function describeRun(cli: Cli, run: WorkflowRunDetail): Promise<string> {
  const [agent, machine] = [labeller(await allAgents(cli)), labeller(await cli.call('runners.list', {}))];
  const took = ({ startedAt, finishedAt }: Step) =>
    startedAt && duration((finishedAt ? Date.parse(finishedAt) : Date.now()) - Date.parse(startedAt));
  const head = fields({
    Run: run.id,
    Workflow: run.workflowName && `${run.workflowName}, version ${run.version}`,
    Status: describe(run),
    Started: `${ago(run.createdAt)} (${run.source})`,
    Machine: machine(run.runnerId),
    Branch: run.steps.findLast(({ checkpoint }) => checkpoint?.branch)?.checkpoint?.branch,
    Cost: formatCents(run.costUsd),
    Inputs: Object.entries(run.inputs ?? {})
      .map(([name, value]) => `${name}=${value}`)
      .join('\n'),
    Error: run.steps
      .flatMap((step) => (step.failure ? `${nameOf(step)}: ${step.failure.error}` : []))
      .join('\n'),
    Output: run.status === 'done' && showValue(run.steps.findLast(({ output }) => output !== null)?.output),
  });
  const steps = table(
    run.steps,
    [
      { heading: '#', cell: ({ index }) => index + 1, numeric: true },
      { heading: 'step', cell: nameOf },
      { heading: 'status', cell: ({ status }) => status },
      { heading: 'by', cell: ({ kind, agentId }) => (kind === 'gate' ? 'a person' : agent(agentId)) },
      { heading: 'task', cell: ({ taskId }) => taskId && shortId(taskId) },
      { heading: 'commit', cell: ({ checkpoint }) => checkpoint?.commit && shortId(checkpoint.commit) },
      { heading: 'took', cell: took, numeric: true },
      {
        heading: 'result',
        cell: ({ statusReason, output }) => statusReason?.message ?? showValue(output),
        width: 70,
      },
    ],
    '',
  );
  return `${head}\n\n${steps}`;
}

/** Prints a run, after waiting for it if asked to. Having waited, anything but `done` is a failure. */
export async function printRun(cli: Cli, first: WorkflowRunDetail, wait = false): Promise<void> {
  const run = wait ? await follow(cli, first) : first;
  await cli.print(run, () => describeRun(cli, run));
  if (!wait || run.status === 'done') return;
  const error = run.steps.find(({ failure }) => failure)?.failure?.error;
  cli.note(`error: run ${shortId(run.id)} is ${describe(run)}${error ? ` ${error}` : ''}`);
  process.exitCode = 1;
}
