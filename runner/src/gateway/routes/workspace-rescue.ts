import { ApiError } from '@company-agents/shared/errors';
import { Redactor } from '../../base/redactor.ts';
import type { Machine } from '../../daemon/machine.ts';
import type { LocalWorkspace } from '../../daemon/retention/inventory.ts';
import { remainsOf } from '../../daemon/retention/remains.ts';
import { Branch, resolveBase } from '../../workspace/branch.ts';
import { copyToStore } from '../../workspace/capture.ts';
import { Clone } from '../../workspace/clone.ts';
import { isUnder } from '../../workspace/clone-record.ts';
import type { Site } from '../../workspace/inspector.ts';
import { hasLfsProgram, usesLfs } from '../../workspace/lfs.ts';
import { Mirror } from '../../workspace/mirror.ts';
import { openPlain, restorePlain } from '../../workspace/plain.ts';
import { refsUnder } from '../../workspace/refs.ts';
import { EMPTY_TREE, type Repo, RUNNER, shownPath } from '../../workspace/repo.ts';
import { signerFor } from '../../workspace/signing.ts';
import { ORIGIN } from '../../workspace/store.ts';
import { vet } from '../../workspace/vetting.ts';
import { LOCAL_BRANCH, WorkflowWorkspace } from '../../workspace/workflow-workspace.ts';

// What a person can do with a workspace by hand: push its work somewhere, or have its folder back.

/** Pushes a workspace's commits to any remote. Returns the commit that the branch then has. */
export async function pushWork(
  machine: Machine,
  from: Repo,
  commit: string,
  url: string,
  branch: string,
  copied: string[],
): Promise<string> {
  const mirror = Mirror.of(machine, url);
  await mirror.fetch();
  const published: string[] = [];
  for (const tip of new Set(refsUnder(mirror.refs, ORIGIN).values()))
    if (await from.findCommit(tip)) published.push(tip);

  const secrets = new Redactor();
  for (const value of Object.values(await machine.secrets.all())) secrets.add(value);
  const rules = {
    floor: published[0] ?? EMPTY_TREE,
    published,
    secrets: secrets.forms,
    isExcluded: isUnder(copied),
    pointers: new Set<string>(),
  };
  const leak = (await vet(from, commit, rules)).find(({ flaw }) => flaw === 'secret' || flaw === 'excluded');
  if (leak) {
    const what =
      leak.flaw === 'secret' ? "holds a secret of this machine's" : 'was copied in from this machine';
    throw new ApiError(
      'conflict',
      `Nothing was pushed: ${leak.path ? shownPath(leak.path) : 'the message of a commit'} ${what}.`,
    );
  }

  const folder = await new Branch(mirror, branch).checkedOutIn();
  if (folder)
    throw new ApiError(
      'conflict',
      `${branch} is checked out in ${folder}. Name another branch with --branch.`,
    );
  if (!(await mirror.repo.findCommit(commit))) await copyToStore(from, mirror.repo, commit, published);
  const signed = (await signerFor(mirror)(commit))(commit);
  await mirror.push([{ ref: `refs/heads/${branch}`, commit: signed }], `the branch ${branch}`, {
    lfs: hasLfsProgram() && (await usesLfs(mirror.repo, commit)),
  });
  return signed;
}

/** Makes a workspace's folder again, from its saved work. */
export async function restoreFolder(site: Site, workspace: LocalWorkspace): Promise<void> {
  const { id, path, shared, bundle, branch, companyId } = workspace;
  if (!shared) {
    if (branch !== null || workspace.runs.some(({ source }) => source))
      throw new ApiError(
        'conflict',
        "That task's work is on its branch. Revert the commit there, or ask its agent to in a comment.",
      );
    openPlain(path, RUNNER);
    if (bundle) await restorePlain(site, path, bundle);
    return;
  }
  const workflow = new WorkflowWorkspace(site.home, id, shared);
  const { base: start, finished } = await remainsOf(site, workspace);
  const mirror = shared.remote ? Mirror.of(site, shared.remote.url) : (await workflow.openStore(site)).mirror;
  const base = shared.remote
    ? await resolveBase(mirror, shared.remote.base ?? (await mirror.defaultBranch()))
    : { commit: start ?? '', name: LOCAL_BRANCH };
  const nothing = () => {};
  const clone = new Clone(site, path, {
    ...{
      mirror,
      base,
      branch: branch ?? LOCAL_BRANCH,
      by: RUNNER,
      allows: () => false,
      warn: nothing,
      lacksLfs: nothing,
    },
    run: { companyId, taskId: '', runId: '', fencingToken: 0 },
  });
  const tip = finished ?? base.commit;
  await workflow.recover(clone, mirror, tip);
  if (!clone.earlier) await clone.create({ commit: tip });
}
