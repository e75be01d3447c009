import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { WorkspaceView } from '@company-agents/shared/contract/workspaces';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { duration, fields, shortId, table } from '../terminal/output.ts';
import { printPatch } from './run.ts';
import { printTask } from './task-view.ts';
import { retry } from './workflow.ts';
import { stepIndex, WAIT } from './workflow-runs.ts';

interface RollbackOptions {
  resume?: boolean;
  from?: string;
  wait?: boolean;
}

export function addCommands(program: Command): void {
  const workspace = program
    .command('workspace')
    .description(
      "the folders that work is done in, on this machine; one goes by a run's or a workflow run's id",
    );

  workspace.command('list').description('list the workspaces on this machine').action(action(list));
  workspace.command('show <id>').description('show a workspace and its commits').action(action(show));

  for (const [format, what] of [
    ['patch', 'its commits, for git am'],
    ['diff', 'one diff, for git apply'],
  ] as const) {
    workspace
      .command(`${format} <id> [from] [to]`)
      .description(`print ${what}: all of its work, or between two commits`)
      .option('--out <file>', 'write it to a file')
      .action(
        action(async (cli, { out }: { out?: string }, workspaceId: string, from?: string, to?: string) =>
          printPatch(
            cli,
            await cli.open('workspaces.patch', { workspaceId, query: { format, from, to } }),
            out,
          ),
        ),
      );
  }

  workspace
    .command('push <id>')
    .description('push its work to a branch')
    .option('--remote <url>', "the repository (default: the workflow's)")
    .option('--branch <name>', "the branch (default: the run's own)")
    .action(action(push));

  workspace
    .command('rollback <id> <commit>')
    .description('put its files back as they were at a commit')
    .option('--resume', 'then go on from there')
    .option('--from <step>', 'for a workflow run: go on from this step, not the one that failed')
    .option('--wait', WAIT)
    .action(action(rollback));

  workspace
    .command('hold <id>')
    .description('keep it, its logs and its saved work until released')
    .requiredOption('--reason <text>', 'why; it stays on this machine')
    .action(
      action(async (cli, body: { reason: string }, workspaceId: string) =>
        print(cli, await cli.call('workspaces.hold', { workspaceId, body })),
      ),
    );

  for (const [verb, what] of [
    ['release', 'release a hold'],
    ['remove', 'remove its folder now; its saved work stays'],
  ] as const) {
    workspace
      .command(`${verb} <id>`)
      .description(what)
      .action(
        action(async (cli, _, workspaceId: string) =>
          print(cli, await cli.call(`workspaces.${verb}`, { workspaceId })),
        ),
      );
  }

  workspace.command('prune').description('apply the retention settings now').action(action(prune));
}

function describeFate({ onDisk, hold, keep, expiresAt }: WorkspaceView): string {
  if (hold !== null) return `held: ${hold}`;
  if (!onDisk) return 'removed; its work is saved';
  if (keep) return 'kept';
  return expiresAt ? `goes in ${duration(Date.parse(expiresAt) - Date.now())}` : '';
}

function describe(workspace: WorkspaceView): string {
  const { id, state, path, onDisk, branch, workflowRunId, taskId } = workspace;
  return fields({
    Workspace: id,
    Of: workflowRunId ? `workflow run ${shortId(workflowRunId)}` : `task ${shortId(taskId ?? '')}`,
    State: state,
    Folder: onDisk && path,
    Branch: branch,
    Retention: describeFate(workspace),
  });
}

const print = (cli: Cli, workspace: WorkspaceView) => cli.print(workspace, () => describe(workspace));

async function list(cli: Cli): Promise<void> {
  const workspaces = await cli.call('workspaces.list', {});
  await cli.print(workspaces, () =>
    table(
      workspaces,
      [
        { heading: 'workspace', cell: ({ id }) => shortId(id) },
        { heading: 'of', cell: ({ workflowRunId }) => (workflowRunId ? 'workflow run' : 'task') },
        { heading: 'state', cell: ({ state }) => state },
        { heading: 'retention', cell: describeFate },
        { heading: 'folder', cell: ({ onDisk, path }) => onDisk && path, width: 400 },
      ],
      'This machine has no workspaces.',
    ),
  );
}

async function show(cli: Cli, _: unknown, workspaceId: string): Promise<void> {
  const workspace = await cli.call('workspaces.get', { workspaceId });
  const commits = table(
    workspace.commits,
    [
      { heading: 'commit', cell: ({ sha }) => shortId(sha) },
      { heading: 'by', cell: ({ author }) => author },
      { heading: 'subject', cell: ({ subject }) => subject },
    ],
    'It has no commits.',
  );
  await cli.print(workspace, () => `${describe(workspace)}\n\n${commits}`);
}

async function push(
  cli: Cli,
  { remote, branch }: { remote?: string; branch?: string },
  workspaceId: string,
): Promise<void> {
  // The gateway has a working folder of its own, so a relative path would mean another place to it.
  const body = { remote: remote && existsSync(remote) ? resolve(remote) : remote, branch };
  const pushed = await cli.call('workspaces.push', { workspaceId, body });
  await cli.print(pushed, () => `Pushed ${shortId(pushed.commit)} to ${pushed.branch} of ${pushed.remote}.`);
}

async function rollback(
  cli: Cli,
  { resume, from, wait }: RollbackOptions,
  ref: string,
  commit: string,
): Promise<void> {
  const { id: workspaceId, workflowRunId, runId } = await cli.call('workspaces.get', { workspaceId: ref });
  if (from !== undefined && !workflowRunId)
    throw new UserError('--from is for the workspace of a workflow run.');
  if (workflowRunId) stepIndex(await cli.call('workflowRuns.get', { workflowRunId }), from);
  const rolledBack = await cli.call('workspaces.rollback', { workspaceId, body: { commit } });
  const said = `Its files are as they were at ${commit}, in the new commit ${shortId(rolledBack.commit)}.`;
  if (!resume && from === undefined) return cli.print(rolledBack, () => said);
  cli.note(said);
  if (workflowRunId) await retry(cli, { from, wait }, workflowRunId);
  else await printTask(cli, await cli.call('runs.resume', { runId: runId ?? '' }), wait);
}

async function prune(cli: Cli): Promise<void> {
  const removed = await cli.call('workspaces.prune', {});
  await cli.print(
    removed,
    () =>
      `Removed ${removed.workspaces} workspace(s), ${removed.logs} log(s) and ${removed.savedWork} bundle(s) of saved work.`,
  );
}
