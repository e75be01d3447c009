import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { removeFolder, writeAtomically } from '../base/files.ts';
import { acquireLock } from '../base/mutex.ts';
import type { Home } from '../base/paths.ts';
import { capture, copyToStore } from './capture.ts';
import type { Clone } from './clone.ts';
import { cloneFile, removeClone } from './clone-record.ts';
import { writeEmptyStart } from './git-dir.ts';
import type { Site } from './inspector.ts';
import { Inspector } from './inspector.ts';
import type { Source } from './merge.ts';
import { Mirror } from './mirror.ts';
import type { SharedRecord } from './records.ts';
import { workspaceFiles } from './records.ts';
import { GitState } from './refs.ts';
import { RUNNER } from './repo.ts';
import { runFiles } from './run-records.ts';
import { readBundle } from './saved-work.ts';
import { ORIGIN, storeAt } from './store.ts';

/** The branch of a workflow with no repository. */
export const LOCAL_BRANCH = 'main';

export const UNCOMMITTED_WORK = { by: RUNNER, message: 'Save the work that was not committed' };

/** The workspace of a workflow run: the folder that its steps in a row share, and the record of it. */
export class WorkflowWorkspace {
  readonly path: string;
  readonly #files: ReturnType<typeof workspaceFiles>;
  readonly #first: SharedRecord;

  constructor(home: Home, id: string, record: SharedRecord) {
    [this.#files, this.#first, this.path] = [workspaceFiles(home, id), record, record.path];
  }

  static forStep(
    home: Home,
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
    return new WorkflowWorkspace(home, id, workspaceFiles(home, id).read() ?? fresh);
  }

  /** Read each time, since the steps of one run each have an object of their own. */
  get record(): SharedRecord {
    return this.#files.read() ?? this.#first;
  }

  note(changes: Partial<SharedRecord>): void {
    this.#files.write({ ...this.record, ...changes });
  }

  /** The store of a run with no repository, and its empty first commit. It is rebuilt if its work was put away. */
  async openStore(site: Site): Promise<{ mirror: Mirror; base: Source }> {
    using _ = await acquireLock(this.#files.store);
    const mirror = new Mirror(site, this.#files.store, null);
    const ref = `${ORIGIN}${LOCAL_BRANCH}`;
    if (!mirror.refs.has(ref)) {
      const earlier = await this.#earlierWork(site, mirror);
      const root =
        earlier && (await mirror.repo.text(['rev-list', '--max-parents=0', '--first-parent', earlier]));
      const base = root ?? writeEmptyStart(mirror.repo.dir, this.record.startedAt);
      this.note({ base, head: this.record.head ?? base });
      writeAtomically(join(mirror.repo.dir, ref), `${earlier ?? base}\n`);
    }
    return { mirror, base: { commit: this.record.base ?? '', name: LOCAL_BRANCH } };
  }

  /** Takes over a folder that 0.1.0 left, or restores one from its saved work. Does nothing for any other. */
  async recover(clone: Clone, mirror: Mirror, start: string): Promise<void> {
    const { base, head } = this.record;
    if (clone.earlier) return;
    if (base && existsSync(join(clone.folder, '.git'))) {
      const own = clone.folder === this.path ? head : undefined;
      return clone.adopt(own && (await mirror.repo.findCommit(own)) ? own : base);
    }
    const saved =
      clone.folder === this.path &&
      existsSync(this.#files.bundle) &&
      (await readBundle(mirror.repo, this.#files.bundle));
    if (saved)
      await clone.create({ commit: saved }, (await mirror.repo.mergeBase(saved, start)) ?? start, null);
  }

  /** Saves all of its work and removes it, unless part of that work cannot be saved. The caller holds the folder's lock. */
  async saveAndRemove(site: Site, force = false): Promise<boolean> {
    const { base, head, remote } = this.record;
    const copies = (await readdir(dirname(this.path)).catch(() => []))
      .filter((name) => name.startsWith(`${basename(this.path)}.`))
      .map((name) => join(dirname(this.path), name));
    for (const copy of copies) {
      const runId = cloneFile(site.home, copy).read()?.runId;
      const path = runId
        ? runFiles(site.home, runId).bundle
        : join(this.#files.folder, `${basename(copy)}.bundle`);
      const { whole } = await capture(site, copy, { ...UNCOMMITTED_WORK, bundle: { path } });
      if (!whole && !force) return false;
    }
    const bundle = { path: this.#files.bundle, known: remote && base ? [base] : [] };
    const { commit, whole } = existsSync(this.path)
      ? await capture(site, this.path, { ...UNCOMMITTED_WORK, bundle })
      : { commit: undefined, whole: true };
    if (!whole && !force) return false;

    if (force) this.note({ savedAt: Date.now() });
    for (const folder of [...copies, this.path]) await removeClone(site.home, folder);
    const store = storeAt(site, this.#files.store);
    const allSaved = commit && head && existsSync(store.dir) && (await store.isAncestor(head, commit));
    if (allSaved) await removeFolder(store.dir);
    return true;
  }

  async #earlierWork(site: Site, { repo }: Mirror): Promise<string | undefined> {
    const { base, head } = this.record;
    if (!base || !head || !existsSync(join(this.path, '.git')))
      return existsSync(this.#files.bundle) ? readBundle(repo, this.#files.bundle) : undefined;
    // A folder of 0.1.0 has the only copy of its history.
    await using inspector = new Inspector(site, this.path, {});
    inspector.borrowFrom(GitState.of(this.path));
    await copyToStore(inspector.repo, repo, head, []);
    return head;
  }
}
