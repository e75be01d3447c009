import {
  appendFileSync,
  closeSync,
  constants,
  mkdtempSync,
  openSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { makePrivateDir, readIfExists, removeFolder } from '../base/files.ts';
import type { Home } from '../base/paths.ts';
import type { SandboxConfig } from '../config/sandbox.ts';
import type { Command } from '../host/processes/child.ts';
import type { Supervisor } from '../host/processes/supervisor.ts';
import type { SandboxTool } from '../host/sandbox/detect.ts';
import { confineGit, gitCredentialPaths } from '../host/sandbox/git.ts';
import { excludeList, LFS_FILTER, writeBareDir } from './git-dir.ts';
import type { GitState } from './refs.ts';
import { Repo } from './repo.ts';

const PIPE_SEARCH_MS = 2000;

/** Where, and under what restraint, the runner's git works. */
export interface Site {
  home: Home;
  supervisor: Supervisor;
  signal?: AbortSignal;
  /** The sandbox that the workspace's agent is in, if any. */
  sandbox?: { tool: SandboxTool; config: SandboxConfig };
}

export interface InspectorOptions {
  /** The runner's own repositories, whose objects it may read. The first is the workspace's own. */
  stores?: string[];
  excluded?: string[];
  lfs?: boolean;
  /** Other files that it must be able to read. */
  readable?: string[];
}

/**
 * A temporary git directory of the runner's own, through which it reads and writes a workspace's files. Git
 * never sees the workspace's config, hooks or refs. It reads only its objects, from inside the sandbox.
 */
export class Inspector implements AsyncDisposable {
  readonly repo: Repo;
  /** The workspace's real path. */
  readonly folder: string;
  readonly #pipeSearch: NodeJS.Timeout;
  #indexes = 0;

  /** With no `folder` it has no files to look at, and is a scratch repository. */
  constructor(
    { home, supervisor, signal, sandbox }: Site,
    folder: string | undefined,
    options: InspectorOptions,
  ) {
    const { stores = [], excluded = [], readable = [], lfs } = options;
    makePrivateDir(home.scratch);
    const dir = mkdtempSync(join(home.scratch, 'git-'));
    this.folder = realpathSync.native(folder ?? dir);
    writeBareDir(
      dir,
      `commitGraph = false\nmultiPackIndex = false\n[checkout]\nworkers = 0\n${lfs ? LFS_FILTER : ''}`,
    );
    writeFileSync(join(dir, 'info', 'exclude'), excludeList(excluded));
    writeFileSync(
      join(dir, 'objects', 'info', 'alternates'),
      stores.map((store) => `${join(store, 'objects')}\n`).join(''),
    );
    const shallow = stores[0] && readIfExists(join(stores[0], 'shallow'));
    if (shallow) writeFileSync(join(dir, 'shallow'), shallow);

    const access = {
      writable: [dir],
      readable: [...stores.flatMap(lentBy), ...readable],
      hidden: gitCredentialPaths(),
    };
    const ours = [home.root, home.instance, dirname(this.folder)];
    const confine =
      sandbox && folder
        ? (command: Command) =>
            confineGit(sandbox.tool, command, { workspace: folder, ours, config: sandbox.config, access })
        : undefined;
    this.repo = new Repo(dir, { env: supervisor.env, signal, confine });
    this.#pipeSearch = setTimeout(async () => {
      await removePipes(this.folder);
      this.#pipeSearch.refresh();
    }, PIPE_SEARCH_MS);
  }

  /** Lets git read the objects of a repository in the workspace. */
  borrowFrom({ objects }: GitState): void {
    if (objects && !objects.includes('\n'))
      appendFileSync(join(this.repo.dir, 'objects', 'info', 'alternates'), `${objects}\n`);
  }

  /** Git for one working folder, with a new index of its own. */
  at(folder: string): WorkingFolder {
    const index = join(this.repo.dir, `index-${++this.#indexes}`);
    return {
      folder,
      index,
      repo: this.repo.with({ cwd: folder, env: { GIT_WORK_TREE: folder, GIT_INDEX_FILE: index } }),
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    clearTimeout(this.#pipeSearch);
    await removeFolder(this.repo.dir);
  }
}

export interface WorkingFolder {
  folder: string;
  index: string;
  repo: Repo;
}

/** The parts of a store that a sandbox may read: content, and no setting or address. */
export const lentBy = (store: string): string[] => [join(store, 'objects'), join(store, 'lfs', 'objects')];

/** Git waits for ever on a named pipe in the place of one of its own files. A pipe holds no work, so it can go. */
async function removePipes(folder: string, inGitDir = false): Promise<void> {
  for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) await removePipes(path, inGitDir || entry.name === '.git');
    if (!entry.isFIFO() || !(inGitDir || /^(\.git|\.lfsconfig)/.test(entry.name))) continue;
    try {
      // Opening its other end lets the waiting git go on.
      const fd = openSync(path, constants.O_RDWR | constants.O_NONBLOCK | constants.O_NOFOLLOW);
      rmSync(path);
      closeSync(fd);
    } catch {
      // Cancelling the run, or git's time limit, ends the wait instead.
    }
  }
}
