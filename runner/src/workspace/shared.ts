import { existsSync, readdirSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { newId } from '@company-agents/shared/contract/common';
import type { StepCheckpoint } from '@company-agents/shared/contract/workflow-runs';
import { removeFolder } from '../base/files.ts';
import { acquireLock } from '../base/mutex.ts';
import type { Home } from '../base/paths.ts';
import { git } from '../host/git.ts';
import type { Supervisor } from '../host/processes/supervisor.ts';
import { isUntouched, START_OBJECTS, writeEmptyStart } from './empty-start.ts';
import {
  changedFiles,
  commitAll,
  headOf,
  holdsAnotherRepository,
  merge,
  RUNNER,
  resolveCommit,
} from './history.ts';
import type { SharedRecord } from './records.ts';
import { workspaceFiles } from './records.ts';
import { fetchBranch, fetchTarget, pushHead } from './remote.ts';
import { type Committer, prepareRepository } from './repository.ts';

const CHECKPOINT_FILES = 200;

interface WorkspaceHost {
  home: Home;
  supervisor: Supervisor;
}

interface StepWork {
  /** The workspace itself, or the copy that the step had. */
  folder: string;
  committer: Committer;
  stepId: string;
  title: string;
}

/** The one workspace of a workflow run. Steps merge their work into it under a lock. */
export class SharedWorkspace {
  readonly #supervisor: Supervisor;
  readonly #files: ReturnType<typeof workspaceFiles>;
  readonly #first: SharedRecord;
  readonly path: string;

  constructor({ home, supervisor }: WorkspaceHost, id: string, record: SharedRecord) {
    this.#supervisor = supervisor;
    this.#files = workspaceFiles(home, id);
    this.#first = record;
    this.path = record.path;
  }

  static forStep(
    host: WorkspaceHost,
    id: string,
    about: Pick<SharedRecord, 'path' | 'companyId' | 'workflowRunId' | 'keep' | 'remote'>,
  ) {
    const fresh = {
      version: 1,
      ...about,
      base: null,
      head: null,
      startedAt: Date.now(),
      ended: null,
    } as const;
    return new SharedWorkspace(host, id, workspaceFiles(host.home, id).read() ?? fresh);
  }

  /** Read each time, since the steps of one run each have an object of their own. */
  get record(): SharedRecord {
    return this.#files.read() ?? this.#first;
  }

  note(changes: Partial<SharedRecord>): void {
    this.#files.write({ ...this.record, ...changes });
  }

  /** Every change to the workspace's repository is made under this lock. */
  lock(): Promise<Disposable> {
    return acquireLock(this.path);
  }

  /** Creates or restores the workspace if needed, then copies it to `folder` if that is a different path. */
  async enter(folder: string, committer: Committer): Promise<void> {
    using _ = await this.lock();
    this.note({ ended: null });
    await this.ensureOnDisk();
    prepareRepository(this.path, committer);
    if (folder === this.path || (await isRepository(folder, committer))) return;
    await removeFolder(folder);
    prepareRepository(folder, committer);
    await git(folder, 'fetch', '--quiet', this.path, 'HEAD');
    await this.#checkOut(folder, 'FETCH_HEAD');
  }

  async ensureOnDisk(): Promise<void> {
    const { base } = this.record;
    if (base && existsSync(join(this.path, '.git'))) return;
    // Marked as not set up first, so that a crash halfway leaves nothing that looks complete.
    this.note({ base: null });
    await removeFolder(this.path);
    this.note(await this.restoreTo(this.path));
  }

  /** Builds the workspace in an empty folder: from the target, with whatever work was saved on top. */
  async restoreTo(folder: string): Promise<{ base: string; head: string }> {
    const { remote } = this.record;
    prepareRepository(folder, RUNNER);
    const fetched = remote && (await fetchTarget(this.#supervisor, folder, remote));
    if (existsSync(this.#files.bundle)) {
      await git(folder, 'fetch', '--quiet', this.#files.bundle, 'HEAD', 'refs/heads/*:refs/saved/*');
      await this.#checkOut(folder, 'FETCH_HEAD');
      const start = fetched
        ? ['merge-base', fetched.base, 'HEAD']
        : ['rev-list', '--max-parents=0', '--first-parent', 'HEAD'];
      return { base: await git(folder, ...start), head: await resolveCommit(folder, 'HEAD') };
    }
    if (fetched) {
      await this.#checkOut(folder, fetched.head);
      return fetched;
    }
    const base = writeEmptyStart(folder);
    return { base, head: base };
  }

  /** Commits a finished step's work, merges it in if it was done in a copy, and pushes it. */
  async land(work: StepWork): Promise<Omit<StepCheckpoint, 'summary'> | { conflicts: string[] }> {
    using _ = await this.lock();
    if (work.folder === this.path && this.#isUntouched())
      return { commit: this.record.base, changedFiles: [], branch: null };
    await commitAll(work.folder, work.committer, work.title);
    if (work.folder !== this.path) {
      await commitAll(this.path, work.committer, 'Save the work that was not committed');
      const conflicts = await merge(this.path, await this.#fetchCopy(work), `Merge the step ${work.stepId}`);
      if (!conflicts.length) await git(this.path, 'update-ref', '-d', unmergedRef(work));
      if (!(await holdsAnotherRepository(work.folder))) await removeFolder(work.folder);
      // The next attempt starts from a new copy, and this copy's nested repository is saved nowhere else.
      else if (conflicts.length) await rename(work.folder, `${work.folder}.${newId().slice(0, 8)}`);
      if (conflicts.length) return { conflicts };
    }
    const { remote, base, head: before } = this.record;
    let commit = await resolveCommit(this.path, 'HEAD');
    const changed = before && before !== commit ? await changedFiles(this.path, before, commit) : [];
    const branch = remote && commit !== base ? remote.branch : null;
    if (branch && commit !== before) commit = await this.#push();
    this.note({ head: commit });
    return { commit, changedFiles: changed.slice(0, CHECKPOINT_FILES), branch };
  }

  /** Commits the work of a step that did not finish. It stays where it is, for the next attempt. */
  async setAside(work: StepWork): Promise<void> {
    using _ = await this.lock();
    await commitAll(work.folder, work.committer, `Unfinished: ${work.title}`);
    if (work.folder === this.path) return;
    prepareRepository(this.path, work.committer);
    await this.#fetchCopy(work);
  }

  /** Saves all of its work and removes it, unless part of that work cannot be saved. The caller holds the lock. */
  async saveAndRemove(force = false): Promise<boolean> {
    const { base, remote } = this.record;
    const copies = readdirSync(dirname(this.path))
      .filter((name) => name.startsWith(`${basename(this.path)}.`))
      .map((name) => join(dirname(this.path), name));
    if (base && (copies.length || !this.#isUntouched())) {
      for (const folder of [this.path, ...copies]) {
        await commitAll(folder, RUNNER, 'Save the work that was not committed');
        if (!force && (await holdsAnotherRepository(folder))) return false;
        if (folder !== this.path && (await headOf(folder)))
          await this.#fetchCopy({ folder, stepId: folder.slice(-8) });
      }
      const [refs, sinceBase] = [['HEAD', '--branches'], `^${base}`];
      const worked = await git(this.path, 'rev-list', '--max-count=1', ...refs, sinceBase);
      // The target's own history is left out. Its last commit stays, so that HEAD is always in the bundle.
      const known = remote
        ? (await git(this.path, 'rev-parse', `${base}^@`)).split('\n').filter(Boolean)
        : [];
      if (worked)
        await git(this.path, 'bundle', 'create', '--quiet', this.#files.bundle, ...refs, '--not', ...known);
    }
    this.note({ base: null });
    for (const folder of [...copies, this.path]) await removeFolder(folder);
    return true;
  }

  #isUntouched(): boolean {
    const { remote, base, head } = this.record;
    return !remote && head === base && isUntouched(this.path, START_OBJECTS);
  }

  /** Someone may have added to the branch: a person, or a machine that had the run before. */
  async #push(): Promise<string> {
    const { remote } = this.record;
    if (remote) {
      await pushHead(this.#supervisor, this.path, remote).catch(async (refusal) => {
        const theirs = await fetchBranch(this.#supervisor, this.path, remote);
        if (!theirs || (await merge(this.path, theirs, `Merge ${remote.branch}`)).length) throw refusal;
        await pushHead(this.#supervisor, this.path, remote);
      });
    }
    return resolveCommit(this.path, 'HEAD');
  }

  async #fetchCopy(work: Pick<StepWork, 'folder' | 'stepId'>): Promise<string> {
    const own = `refs/heads/${this.record.remote?.branch ?? 'main'}`;
    // Other branches that the agent made are kept too, apart from those of any other attempt.
    const kept = `refs/heads/steps/${work.stepId}-${newId().slice(0, 8)}/`;
    const others = (await git(work.folder, 'for-each-ref', '--format=%(refname)', 'refs/heads'))
      .split('\n')
      .filter((ref) => ref && ref !== own)
      .map((ref) => `${ref}:${ref.replace('refs/heads/', kept)}`);
    await git(this.path, 'fetch', '--quiet', work.folder, `+HEAD:${unmergedRef(work)}`, ...others);
    return unmergedRef(work);
  }

  async #checkOut(folder: string, commit: string): Promise<void> {
    await git(folder, 'checkout', '--quiet', '--force', '-B', this.record.remote?.branch ?? 'main', commit);
  }
}

const unmergedRef = ({ stepId }: Pick<StepWork, 'stepId'>) => `refs/heads/unmerged/${stepId}`;

async function isRepository(folder: string, committer: Committer): Promise<boolean> {
  if (!existsSync(folder)) return false;
  prepareRepository(folder, committer);
  return (await headOf(folder)) !== undefined;
}
