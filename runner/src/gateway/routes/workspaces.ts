import { existsSync, rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ApiError } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import { branchName, gitUrl } from '@company-agents/shared/workflows/file-schema';
import { removeFolder } from '../../base/files.ts';
import { acquireLock } from '../../base/mutex.ts';
import type { Machine } from '../../daemon/machine.ts';
import { type LocalWorkspace, listWorkspaces, workspaceView } from '../../daemon/retention/inventory.ts';
import { prune, saveAndRemovePlain } from '../../daemon/retention/prune.ts';
import { git } from '../../host/git.ts';
import { commitsOf, headOf, patchOf, RUNNER, resolveCommit, rollBack } from '../../workspace/history.ts';
import { workspaceFiles } from '../../workspace/records.ts';
import { pushHead } from '../../workspace/remote.ts';
import { prepareRepository } from '../../workspace/repository.ts';
import { SharedWorkspace } from '../../workspace/shared.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';

type Params = { companyId: string; workspaceId: string };

export const workspaceHandlers = {
  'workspaces.list': async ({ machine }, { params }) =>
    (await listWorkspaces(machine))
      .filter(({ companyId, onDisk, hold }) => companyId === params.companyId && (onDisk || hold !== null))
      .map((workspace) => workspaceView(machine, workspace)),

  async 'workspaces.get'(context, { params }) {
    const workspace = await find(context, params);
    await using reading = await open(context.machine, workspace);
    return {
      ...workspaceView(context.machine, workspace),
      commits: await commitsOf(reading.folder, reading.base),
    };
  },

  async 'workspaces.patch'(context, { params, query }) {
    await using reading = await open(context.machine, await find(context, params));
    const { folder, base } = reading;
    const [from, to] = [
      query.from ? await resolveCommit(folder, query.from) : base,
      query.to ? await resolveCommit(folder, query.to) : await headOf(folder),
    ];
    const patch = to ? await patchOf(folder, query.format, from, to) : Buffer.alloc(0);
    return new Response(new Uint8Array(patch), { headers: { 'content-type': 'text/plain; charset=utf-8' } });
  },

  async 'workspaces.push'(context, { params, body }) {
    const workspace = await findIdle(context, params);
    const { id, branch: ownBranch, shared } = workspace;
    const given = body.remote ?? shared?.remote?.url;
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
    await using reading = await open(context.machine, workspace);
    const commit = await headOf(reading.folder);
    if (!commit) throw new ApiError('conflict', 'That workspace has no commits to push.');
    // Recorded first, because that call is also what refuses a viewer.
    await context.call('workspaces.note', { workspaceId: id, body: { action: 'pushed' } });
    await pushHead(context.machine.supervisor, reading.folder, { url, branch });
    return { remote: url, branch, commit };
  },

  async 'workspaces.rollback'(context, { params, body }) {
    const { machine, call } = context;
    const workspace = await findIdle(context, params);
    const { id, path } = workspace;
    using _ = await acquireLock(path);
    if (workspace.shared) await new SharedWorkspace(machine, id, workspace.shared).ensureOnDisk();
    else if (!workspace.onDisk) await restorePlain(workspace, path);
    const commit = await rollBack(path, body.commit);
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
      using _ = await acquireLock(workspace.path);
      await (shared
        ? new SharedWorkspace(machine, id, shared).saveAndRemove(true)
        : saveAndRemovePlain(machine, workspace, true));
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

/** A repository with the workspace's commits: its own, or a temporary one made from its saved work. */
async function open(machine: Machine, workspace: LocalWorkspace) {
  const { id, path, live, shared } = workspace;
  await using stack = new AsyncDisposableStack();
  stack.use(await acquireLock(path));
  let place = { folder: path, base: shared?.base ?? null };
  // A folder can be removed while this waits for the lock.
  const present = existsSync(path);
  if (present && !live) {
    prepareRepository(path, RUNNER);
  } else {
    const folder = await mkdtemp(join(tmpdir(), 'company-agents-work-'));
    stack.defer(() => removeFolder(folder));
    place = { ...place, folder };
    // An agent at work can change its repository's config at any moment, so git is not run inside it.
    if (present) await restorePlain({ bundle: (await headOf(path)) && path }, folder);
    else if (shared) place.base = (await new SharedWorkspace(machine, id, shared).restoreTo(folder)).base;
    else await restorePlain(workspace, folder);
  }
  return Object.assign(stack.move(), place);
}

async function restorePlain({ bundle }: Pick<LocalWorkspace, 'bundle'>, folder: string): Promise<void> {
  prepareRepository(folder, RUNNER);
  if (!bundle) return;
  await git(folder, 'fetch', '--quiet', bundle, 'HEAD');
  await git(folder, 'checkout', '--quiet', '--force', '-B', 'main', 'FETCH_HEAD');
}
