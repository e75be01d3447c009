import { existsSync, rmSync } from 'node:fs';
import { ApiError } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import { branchName, gitUrl } from '@company-agents/shared/repositories';
import type { Machine } from '../../daemon/machine.ts';
import { type LocalWorkspace, listWorkspaces, workspaceView } from '../../daemon/retention/inventory.ts';
import { prune, saveAndRemoveTask } from '../../daemon/retention/prune.ts';
import { confinedSite, remainsOf } from '../../daemon/retention/remains.ts';
import { cloneFile, lockFolder } from '../../workspace/clone-record.ts';
import { Reading } from '../../workspace/reading.ts';
import { workspaceFiles } from '../../workspace/records.ts';
import { rollBack } from '../../workspace/roll-back.ts';
import { runFiles } from '../../workspace/run-records.ts';
import { WorkflowWorkspace } from '../../workspace/workflow-workspace.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';
import { asText } from './runs.ts';
import { pushWork, restoreFolder } from './workspace-rescue.ts';

type Params = { companyId: string; workspaceId: string };

export const workspaceHandlers = {
  'workspaces.list': async ({ machine }, { params }) =>
    (await listWorkspaces(machine))
      .filter(({ companyId, onDisk, hold }) => companyId === params.companyId && (onDisk || hold !== null))
      .map((workspace) => workspaceView(machine, workspace)),

  async 'workspaces.get'(context, { params }) {
    const workspace = await find(context, params);
    await using reading = await read(context.machine, workspace);
    return { ...workspaceView(context.machine, workspace), commits: await reading.commits() };
  },

  async 'workspaces.patch'(context, { params, query }) {
    await using reading = await read(context.machine, await find(context, params));
    const [from, to] = await Promise.all(
      [query.from, query.to].map((name) => (name ? reading.resolve(name) : undefined)),
    );
    return asText(await reading.patch(query.format, from, to));
  },

  async 'workspaces.push'(context, { params, body }) {
    const workspace = await findIdle(context, params);
    const { id, branch: ownBranch, shared } = workspace;
    const given = body.remote ?? shared?.remote?.url ?? workspace.runs.at(-1)?.source?.address;
    if (!given)
      throw new ApiError(
        'invalid_request',
        'That workspace has no target repository. Give one with --remote.',
      );
    const url = parse(gitUrl, given, 'remote');
    const branch = parse(
      branchName,
      body.branch ?? ownBranch ?? `company-agents/${id.slice(0, 8)}`,
      'branch',
    );
    await using reading = await read(context.machine, workspace);
    const commit = reading.head;
    if (!commit) throw new ApiError('conflict', 'That workspace has no commits to push.');
    const { copied = [] } = cloneFile(context.machine.home, workspace.path).read() ?? {};
    // Recorded first, because that call is also what refuses a viewer.
    await context.call('workspaces.note', { workspaceId: id, body: { action: 'pushed' } });
    return {
      remote: url,
      branch,
      commit: await pushWork(context.machine, reading.repo, commit, url, branch, copied),
    };
  },

  async 'workspaces.rollback'(context, { params, body }) {
    const { machine, call } = context;
    const workspace = await findIdle(context, params);
    const { id, path } = workspace;
    using _ = await lockFolder(path);
    const site = await confinedSite(machine);
    if (!existsSync(path)) await restoreFolder(site, workspace);
    const bundle = workspace.shared
      ? workspaceFiles(machine.home, id).bundle
      : runFiles(machine.home, workspace.runId ?? '').bundle;
    const commit = await rollBack(
      site,
      { ...(await remainsOf(site, workspace)), folder: path },
      bundle,
      body.commit,
    );
    await call('workspaces.note', { workspaceId: id, body: { action: 'rolled_back' } });
    return { ...workspaceView(machine, { ...workspace, onDisk: true }), commit };
  },

  async 'workspaces.hold'(context, { params, body }) {
    const workspace = await find(context, params);
    await context.call('workspaces.note', { workspaceId: workspace.id, body: { action: 'held' } });
    workspaceFiles(context.machine.home, workspace.id).writeHold(body.reason);
    return workspaceView(context.machine, { ...workspace, hold: body.reason });
  },

  async 'workspaces.release'(context, { params }) {
    const workspace = await find(context, params);
    if (workspace.hold === null) throw new ApiError('conflict', 'That workspace is not held.');
    await context.call('workspaces.note', { workspaceId: workspace.id, body: { action: 'released' } });
    rmSync(workspaceFiles(context.machine.home, workspace.id).hold, { force: true });
    return workspaceView(context.machine, { ...workspace, hold: null });
  },

  async 'workspaces.remove'(context, { params }) {
    const { machine, call } = context;
    const workspace = await findIdle(context, params);
    const { id, shared, hold, onDisk } = workspace;
    if (hold !== null) throw new ApiError('conflict', `That workspace is held (${hold}). Release it first.`);
    if (onDisk) {
      await call('workspaces.note', { workspaceId: id, body: { action: 'removed' } });
      using _ = await lockFolder(workspace.path);
      await (shared
        ? new WorkflowWorkspace(machine.home, id, shared).saveAndRemove(await confinedSite(machine), true)
        : saveAndRemoveTask(machine, workspace, true));
    }
    return workspaceView(machine, { ...workspace, onDisk: false });
  },

  'workspaces.prune': ({ machine }) => prune(machine),
} satisfies Partial<GatewayHandlers>;

async function find(
  { machine, call }: GatewayContext,
  { companyId, workspaceId: ref }: Params,
): Promise<LocalWorkspace> {
  const idsNamed = ({ id, workflowRunId, runs }: LocalWorkspace) =>
    [id, workflowRunId ?? '', ...runs.map((run) => run.id)].filter(
      (each) => ref.length >= 4 && each.startsWith(ref.toLowerCase()),
    );
  const found = (await listWorkspaces(machine)).filter(
    (each) => each.companyId === companyId && idsNamed(each).length,
  );
  if (new Set(found.flatMap(idsNamed)).size > 1)
    throw new ApiError('invalid_request', `More than one id starts with ${ref}. Give more of it.`);
  // A workflow run that came back to this machine has two workspaces. Use the newer.
  if (found[0]) return found[0];

  const nothing = () => undefined;
  const elsewhere =
    (await call('workflowRuns.get', { workflowRunId: ref }).catch(nothing)) ??
    (await call('runs.get', { runId: ref }).catch(nothing));
  const holder = (await call('runners.list', {})).find(
    ({ id }) => id === elsewhere?.runnerId && id !== machine.keyring.device.id,
  );
  throw new ApiError(
    'not_found',
    holder
      ? `That workspace is on ${holder.name}. Run this command there.`
      : `This machine has no workspace for "${ref}". Give the id of a run or of a workflow run.`,
  );
}

async function findIdle(context: GatewayContext, params: Params): Promise<LocalWorkspace> {
  const workspace = await find(context, params);
  if (workspace.live)
    throw new ApiError('conflict', 'An agent is at work in that workspace. Wait for it, or cancel it.');
  return workspace;
}

async function read(machine: Machine, workspace: LocalWorkspace): Promise<Reading> {
  // An idle folder could otherwise be removed while it is read.
  using _ = workspace.live ? undefined : await lockFolder(workspace.path);
  const site = await confinedSite(machine);
  return await Reading.of(site, await remainsOf(site, workspace));
}
