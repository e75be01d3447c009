import { type ChildProcess, spawn } from 'node:child_process';
import { rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { bundled } from '../../base/bundle.ts';
import { writeAtomically } from '../../base/files.ts';
import { claimFolder, entriesOf, type ProcessRecord, reap } from './records.ts';
import { MARK_VARIABLE } from './table.ts';
import { ProcessTree, systemTable } from './tree.ts';

/** How often descendants are recorded, so that one which drops every other trace is still tracked. */
const SAMPLE_MS = process.platform === 'win32' ? 10_000 : 500;
const WATCHDOG_RESTART_MS = 200;

/** A process tree that is recorded on disk, so that it dies even if this process is killed outright. */
export interface Tracked {
  tree: ProcessTree;
  /** Goes into the environment of its first process. */
  env: Record<string, string>;
  save(): void;
  /** Deletes its record, once it has exited. */
  release(): void;
}

export class Supervisor implements AsyncDisposable {
  readonly #id = crypto.randomUUID();
  readonly #folder: string;
  readonly #tracked = new Set<Tracked>();
  #count = 0;
  #watchdog: ChildProcess | undefined;
  #sampler: NodeJS.Timeout | undefined;
  #closed = false;

  private constructor(root: string) {
    this.#folder = join(root, this.#id);
    claimFolder(this.#folder);
    this.#startWatchdog();
  }

  /** Reaps what earlier supervisors left under `root`. The caller must hold the lock that goes with it. */
  static async start(root: string): Promise<Supervisor> {
    await Promise.all(entriesOf(root).map((folder) => reap(folder, { stale: true })));
    return new Supervisor(root);
  }

  track(graceMs: number): Tracked {
    const name = String(++this.#count);
    const mark = `${this.#id}.${name}.`;
    const path = join(this.#folder, `${name}.json`);
    const tree = new ProcessTree({ mark, members: {}, outputs: [] });
    let saved = '';
    const tracked: Tracked = {
      tree,
      env: { [MARK_VARIABLE]: mark },
      save() {
        const record = JSON.stringify({ version: 1, graceMs, ...tree.toRecord() } satisfies ProcessRecord);
        try {
          if (record !== saved) writeAtomically(path, record);
          saved = record;
        } catch {
          // A full disk must not stop a run. Its processes are still found by their mark.
        }
      },
      release: () => {
        this.#tracked.delete(tracked);
        rmSync(path, { force: true });
      },
    };
    this.#tracked.add(tracked);
    this.#sampler ??= setInterval(() => this.#sample(), SAMPLE_MS).unref();
    return tracked;
  }

  /** For a child that starts no others: the mark alone is enough, and costs nothing while idle. */
  get env(): Record<string, string> {
    return { [MARK_VARIABLE]: `${this.#id}.0.` };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#closed = true;
    clearInterval(this.#sampler);
    await reap(this.#folder, { stale: false });
    this.#watchdog?.kill('SIGKILL');
  }

  #sample(): void {
    if (!this.#tracked.size) {
      clearInterval(this.#sampler);
      this.#sampler = undefined;
      return;
    }
    const all = systemTable.list();
    for (const tracked of this.#tracked) {
      tracked.tree.refresh(all);
      tracked.save();
    }
  }

  #startWatchdog(): void {
    if (this.#closed) return;
    const watchdog = [bundled('watchdog.js'), this.#folder];
    // A shell does the waiting, in a fraction of the memory, and starts Node only when there is work.
    const [command, args] =
      process.platform === 'win32'
        ? [process.execPath, watchdog]
        : ['/bin/sh', ['-c', 'read _; exec "$@"', 'company-agents-watchdog', process.execPath, ...watchdog]];
    const child = spawn(command, args, {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
      env: systemEnv(),
      windowsHide: true,
    });
    child.once('error', () => {});
    child.once('close', () => setTimeout(() => this.#startWatchdog(), WATCHDOG_RESTART_MS).unref());
    child.unref();
    (child.stdin as Socket).unref();
    this.#watchdog = child;
  }
}

function systemEnv(): NodeJS.ProcessEnv {
  return { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot };
}
