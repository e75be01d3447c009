import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../base/errors.ts';
import type { CaptureOptions } from './capture.ts';
import { capture } from './capture.ts';
import { checkOut } from './checkout.ts';
import type { CloneRecord, Position } from './clone-record.ts';
import { cloneFile, excludedIn, removeClone } from './clone-record.ts';
import { OWN_FOLDERS } from './files.ts';
import { moveHead, writeGitDir, writeRemoteRefs } from './git-dir.ts';
import type { Site } from './inspector.ts';
import { hasLfsProgram, usesLfs } from './lfs.ts';
import type { Conflict, Source } from './merge.ts';
import { takeIn } from './merge.ts';
import type { Mirror } from './mirror.ts';
import type { Committer } from './repo.ts';
import { checkOutSubmodules } from './submodules.ts';

/** What a clone is of, and whose turn it is. */
export interface ClonePlan {
  mirror: Mirror;
  /** For a workflow with no repository, the empty first commit. */
  base: Source;
  into?: string;
  branch: string;
  run: Pick<CloneRecord, 'companyId' | 'taskId' | 'runId' | 'fencingToken'>;
  by: Committer;
  disposable?: boolean;
  /** Whether this machine may fetch a submodule's address. */
  allows(address: string): boolean;
  warn(message: string): void;
  /** Called if the repository uses Git LFS and the program is missing. It may throw. */
  lacksLfs(): void;
}

/** A workspace that belongs to a branch: a task's, a workflow run's, a step's copy, a check's or a review's. */
export class Clone {
  readonly folder: string;
  readonly #site: Site;
  readonly #plan: ClonePlan;
  readonly #file: ReturnType<typeof cloneFile>;

  constructor(site: Site, folder: string, plan: ClonePlan) {
    [this.#site, this.folder, this.#plan, this.#file] = [site, folder, plan, cloneFile(site.home, folder)];
  }

  /** Its record, if an earlier run left the folder. */
  get earlier(): CloneRecord | undefined {
    const record = existsSync(this.folder) ? this.#file.read() : undefined;
    return record?.disposable ? undefined : record;
  }

  get record(): CloneRecord {
    const record = this.#file.read();
    if (!record) throw new UserError(`The record of the workspace ${this.folder} is gone.`);
    return record;
  }

  note(changes: Partial<CloneRecord>): void {
    this.#file.write({ ...this.record, ...changes });
  }

  /** Makes the folder anew. `floor` is the newest commit of the position that has been pushed or vetted. */
  async create(position: Position, floor = position.commit, published: string | null = floor): Promise<void> {
    await removeClone(this.#site.home, this.folder);
    // Until it is whole it counts as disposable, so that a crash halfway has it made again.
    this.#file.write({ ...this.#blank(floor), published, disposable: true });
    await this.#move(position, true);
    // A repository may have folders with the names of ours, which must then be named otherwise.
    const free = (name: string): string =>
      lstatSync(join(this.folder, name), { throwIfNoEntry: false }) ? free(`${name}.local`) : name;
    const ownFolders = { context: free(OWN_FOLDERS.context), scratch: free(OWN_FOLDERS.scratch) };
    this.note({ ownFolders, disposable: this.#plan.disposable ?? false });
    this.writeGitDir();
  }

  /** Takes over a folder of 0.1.0, which has its own objects and no record. */
  adopt(floor: string): void {
    if (this.#file.read()) return;
    this.#file.write({ ...this.#blank(floor), published: null });
  }

  /** Readies a folder that an earlier run left. Returns whether its git directory was sound. */
  async reopen(): Promise<boolean> {
    const { run, mirror, base } = this.#plan;
    const { moving } = this.record;
    if (moving) await this.#move(moving, false);
    this.note({ ...run, address: mirror.address, base: mirror.address ? base.name : base.commit });
    const sound = this.writeGitDir();
    writeRemoteRefs(this.folder, mirror.remoteRefs, mirror.address ? base : undefined);
    return sound;
  }

  /**
   * Commits what is in the folder, takes the sources in, and checks the result out. A conflict is left as git
   * leaves one, for the agent to resolve. Work with problems of its own is not touched, and nothing is returned.
   */
  async update(
    sources: Source[],
    options: CaptureOptions,
  ): Promise<{ commit: string; conflict?: Conflict } | undefined> {
    const { floor, published } = this.record;
    const { commit: work = floor, problems } = await capture(this.#site, this.folder, options);
    if (problems.length) return undefined;
    // With nothing of its own to push, it follows the branch even where a person has rewritten that.
    const [first] = sources;
    const start = work === published && first?.name === this.#plan.branch ? first.commit : work;
    const taken = await takeIn(this.#plan.mirror.repo, start, sources, this.#plan.by);
    const { commit, conflict } = taken;
    const moving = { commit, files: conflict?.tree, merging: conflict?.source, unmerged: conflict?.unmerged };
    const pushed = commit === published || sources.some((source) => source.commit === commit);
    this.note({ moving, floor: commit, published: pushed ? commit : null, squash: false });
    await this.#move(moving, false);
    return taken;
  }

  writeGitDir(): boolean {
    const { record } = this;
    const {
      stores: [store],
      address: origin,
      lfs,
    } = record;
    return writeGitDir(this.folder, {
      committer: this.#plan.by,
      excluded: excludedIn(record),
      store,
      origin,
      lfs,
    });
  }

  #blank(floor: string): CloneRecord {
    const { run, mirror, base, into, branch } = this.#plan;
    const { address, repo } = mirror;
    return {
      version: 1,
      ...run,
      ...{
        address,
        stores: [repo.dir],
        base: address ? base.name : base.commit,
        into,
        branch,
        floor,
        disposable: false,
      },
      ...{ published: null, moving: null, ownFolders: OWN_FOLDERS, copied: [], lfs: false },
      ...{ setUp: null, generated: {}, squash: false },
    };
  }

  async #move(position: Position, fresh: boolean): Promise<void> {
    const { mirror, base, branch, lacksLfs } = this.#plan;
    const { folder } = this;
    const commit = position.merging ? position.commit : (position.files ?? position.commit);
    if (mirror.address && (await usesLfs(mirror.repo, position.files ?? commit))) {
      if (!hasLfsProgram()) lacksLfs();
      else {
        for (const each of [commit, position.merging?.commit])
          if (each) await mirror.fetchLfs(each, base.commit);
        this.note({ lfs: true });
      }
    }
    this.writeGitDir();
    if (fresh && mirror.address) writeRemoteRefs(folder, mirror.remoteRefs, base);
    // The empty first commit of a workflow needs no git to check it out.
    const staysEmpty =
      !mirror.address &&
      commit === base.commit &&
      readdirSync(folder).every((name) => name === '.git' || excludedIn(this.record).includes(name));
    if (staysEmpty) moveHead(folder, branch, commit);
    else await checkOut(this.#site, folder, this.record, { ...position, branch, fresh });
    const submodules = await checkOutSubmodules(
      this.#site,
      folder,
      mirror,
      { commit, trusted: base.commit },
      this.#plan,
    );
    this.note({ moving: null, stores: [...new Set([...this.record.stores, ...submodules])] });
  }
}
