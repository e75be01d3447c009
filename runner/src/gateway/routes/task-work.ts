import { existsSync } from 'node:fs';
import type { Call } from '@company-agents/shared/api/routes';
import { isFinished } from '@company-agents/shared/contract/choices';
import type { Task } from '@company-agents/shared/contract/tasks';
import type { WorkSpec } from '@company-agents/shared/contract/work';
import { ApiError } from '@company-agents/shared/errors';
import { canonicalAddress } from '@company-agents/shared/repositories';
import { repositorySpecOf } from '../../equipment/work/settings.ts';
import { digestOf } from '../../vault/trusted-commands.ts';
import { Branch } from '../../workspace/branch.ts';
import { Mirror } from '../../workspace/mirror.ts';
import { runFiles } from '../../workspace/run-records.ts';
import { Snapshots } from '../../workspace/snapshots.ts';
import { ORIGIN } from '../../workspace/store.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';
import { decideReview } from './review.ts';
import { asText, patchOfRun } from './runs.ts';
import { presented } from './task-settings.ts';
import { projectSpec, repositoriesOf } from './work-settings.ts';

const DIFF_BYTES = 64 * 1024 * 1024;

export const taskWorkHandlers = {
  async 'tasks.diff'(context, { params, query }) {
    const task = await context.call('tasks.get', params);
    const found = await locate(context, task, query.commit);
    if (!found) {
      const [newest] = task.lastRunId ? await runsWithWork(context, task) : [];
      return newest ? patchOfRun(context, newest, 'diff') : asText(Buffer.alloc(0));
    }
    const { mirror, branch, state, spec } = found;
    const underWay =
      task.stage === 'working' && new Snapshots(mirror, task.id).newest(state?.fencingToken ?? 0)?.commit;
    const settled =
      task.workflowRunId && !task.work
        ? state?.commit
        : state?.landedAs && task.status === 'done' && state.commit;
    const head =
      query.commit ?? spec.review?.commit ?? (underWay || settled || (await branch.tip()) || state?.commit);
    if (!head) return asText(Buffer.alloc(0));
    if (!(await mirror.fetchCommit(head)))
      throw new ApiError('not_found', `${spec.repository} no longer has the commit ${head.slice(0, 8)}.`);

    const target = settled
      ? undefined
      : ((spec.into && (await new Branch(mirror, spec.into).tip())) ??
        mirror.refs.get(`${ORIGIN}${spec.base}`));
    const fork = target && (await mirror.repo.mergeBase(target, head));
    // Once it has been merged, the base has all of it, so the place where it left the base is the recorded one.
    const from =
      fork && (fork !== head || !state?.commit) ? fork : (spec.review?.base ?? state?.baseCommit ?? head);
    return asText(
      await mirror.repo
        .with({ maxBytes: DIFF_BYTES, settings: ['core.quotePath=false'] })
        .bytes(['diff', '--find-renames', from, head, '--']),
    );
  },

  async 'tasks.fetch'(context, { params }) {
    const task = await context.call('tasks.get', params);
    const found = await locate(context, task);
    if (!found)
      throw new ApiError(
        'conflict',
        `Task ${task.number} has no repository. To get its files, run: company-agents task files ${task.number} --out DIR`,
      );
    const { mirror, branch, spec } = found;
    const commit = await branch.tip();
    const advice = isFinished(task.status)
      ? '.'
      : ` yet. To see its work so far, run: company-agents task diff ${task.number}`;
    if (!commit) throw new ApiError('conflict', `Task ${task.number} has no branch${advice}`);
    const ref = mirror.refs.get(branch.pendingRef) === commit ? branch.pendingRef : `${ORIGIN}${branch.name}`;
    return { repository: spec.repository ?? '', mirror: mirror.repo.dir, ref, branch: branch.name, commit };
  },

  async 'tasks.review'({ call }, { params, body: { verdict, comments, commit } }) {
    const { id: taskId, number, stage } = await call('tasks.get', params);
    const request = (await call('approvals.list', { query: { taskId, status: 'pending' } })).find(
      ({ type }) => type === 'review',
    );
    if (!request) {
      const now = stage === 'in_review' ? 'An agent is reviewing it' : 'It is not in review';
      throw new ApiError(
        'conflict',
        `Task ${number} does not wait for a person's review. ${now}. To ask for changes, comment on it.`,
      );
    }
    const asked = String(request.payload?.commit);
    if (commit && !asked.startsWith(commit))
      throw new ApiError(
        'conflict',
        `Task ${number} has changed since you read it, and is now at ${asked.slice(0, 8)}. Read its diff again.`,
      );
    await decideReview(call, request, verdict === 'approve', comments);
    return presented(await call('tasks.get', { taskId }));
  },

  'workTrust.get': async (context, { params }) => (await commandsOf(context, params)).view,

  async 'workTrust.grant'(context, { params, body }) {
    const { view, spec } = await commandsOf(context, params);
    if (body.digest !== view.digest)
      throw new ApiError('conflict', 'Those commands have changed since you read them. Read them again.');
    return setTrust(context, params.companyId, spec, view.commands, true);
  },

  async 'workTrust.revoke'(context, { params }) {
    const { view, spec } = await commandsOf(context, params);
    return setTrust(context, params.companyId, spec, view.commands, false);
  },
} satisfies Partial<GatewayHandlers>;

/** The task's repository, freshly fetched. */
async function locate({ machine, call }: GatewayContext, task: Task, wanted?: string) {
  const spec = await repositorySpecOf(call, task);
  if (!spec?.repository) return undefined;
  if (spec.machineId && spec.machineId !== machine.keyring.device.id) {
    const holder = (await call('runners.list', {})).find(({ id }) => id === spec.machineId);
    throw new ApiError(
      'not_found',
      `That task works in a checkout on ${holder?.name ?? 'another machine'}. Run this command there.`,
    );
  }
  const mirror = Mirror.of(machine, spec.repository);
  const state = task.workState?.repository === canonicalAddress(spec.repository) ? task.workState : undefined;
  if (!(wanted && state && (await mirror.repo.findCommit(wanted)))) await mirror.fetch();
  const base = spec.base ?? state?.base ?? (await mirror.defaultBranch());
  return { mirror, state, spec: { ...spec, base }, branch: new Branch(mirror, spec.branch ?? '') };
}

async function runsWithWork(
  { machine, call }: GatewayContext,
  { id: taskId, lastRunId }: Task,
): Promise<string[]> {
  const runs = await call('runs.list', { query: { taskId } });
  const saved = runs.filter(({ id }) => existsSync(runFiles(machine.home, id).bundle)).map(({ id }) => id);
  return runs[0]?.runnerId === machine.keyring.device.id && saved.length ? saved : [lastRunId ?? ''];
}

async function commandsOf(
  { machine, call }: GatewayContext,
  { companyId, kind, ref }: { companyId: string; kind: string; ref: string },
) {
  const spec = await specOfRecord(call, kind, ref);
  if (!spec?.repository)
    throw new ApiError('conflict', `That ${kind} has no repository, and so no command to approve.`);
  const { repository } = spec;
  const commands = [spec.setup, spec.check].filter((each) => typeof each === 'string');
  const trusted = commands.every((command) => machine.trust.trustsCommand(companyId, repository, command));
  return {
    spec,
    view: {
      repository,
      commands,
      trusted,
      digest: digestOf({ repositories: repositoriesOf(spec), commands }),
    },
  };
}

async function specOfRecord(call: Call, kind: string, ref: string): Promise<WorkSpec | null | undefined> {
  if (kind === 'task') return repositorySpecOf(call, await call('tasks.get', { taskId: ref }));
  if (kind === 'project') return projectSpec(call, ref);
  if (kind === 'routine') return (await call('routines.get', { routineId: ref })).work;
  if (kind !== 'workflow')
    throw new ApiError(
      'not_found',
      `Only a task, a project, a routine or a workflow has such commands, and not a "${kind}".`,
    );
  const { repository } = (await call('workflows.get', { workflowId: ref })).definition ?? {};
  return repository && { repository: repository.url, setup: repository.setup };
}

function setTrust(
  { machine }: GatewayContext,
  companyId: string,
  spec: WorkSpec,
  commands: string[],
  trusted: boolean,
) {
  for (const repository of repositoriesOf(spec))
    machine.trust.setCommands(companyId, repository, commands, trusted);
  machine.updateOffers();
  return { ok: true } as const;
}
