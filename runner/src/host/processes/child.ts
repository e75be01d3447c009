import { existsSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { LIMITS } from '@company-agents/shared/limits';
import { execa } from 'execa';
import { UserError } from '../../base/errors.ts';
import { settlesWithin } from '../../base/wait.ts';
import type { Environment } from './environment.ts';
import { type Line, LineSplitter } from './lines.ts';
import type { Supervisor, Tracked } from './supervisor.ts';

export interface Command {
  bin: string;
  args: string[];
  env: Environment;
  cwd: string;
  /** Files and folders outside the workspace that it must be able to write, in a sandbox too. */
  writable?: string[];
  /** Paths inside those that stay read-only: settings that name commands to run. */
  readOnly?: string[];
  /** Folders that appear empty to it, and whose contents are discarded when it ends. */
  ephemeral?: string[];
  /** Files in whose place a sandbox shows it other content. */
  substitutes?: { path: string; content: string }[];
}

export interface Exit {
  code: number | null;
  signal: string | null;
}

/** Returning a promise pauses further lines, and so the child, until it settles. */
export type OnLine = (stream: 'stdout' | 'stderr', line: Line) => Promise<unknown> | undefined;

/** Once the tree is dead, only an escaped process or a very long backlog keeps the pipes open. */
const DRAIN_IDLE_MS = 1000;
const LINES_PER_TURN = 200;

/** A child in a session of its own, with all its descendants. */
export class Child {
  readonly #tracked: Tracked;
  readonly #stdin: Writable;
  /** Valid only until it exits, after which the pid may be reused. */
  #pid: number | undefined;
  readonly #outputs: Readable[];
  readonly #drained: Promise<unknown>;
  #linesRead = 0;
  #heldBack = 0;
  /** Settles when the first process exits, whatever its descendants do. */
  readonly exited: Promise<Exit>;

  static async spawn(
    supervisor: Supervisor,
    command: Command,
    graceMs: number,
    onLine: OnLine,
  ): Promise<Child> {
    const tracked = supervisor.track(graceMs);
    try {
      const subprocess = start(command, tracked.env);
      if (subprocess.pid === undefined) throw spawnError(command, await subprocess);
      return new Child(tracked, subprocess, subprocess.pid, onLine);
    } catch (error) {
      tracked.release();
      throw error;
    }
  }

  private constructor(tracked: Tracked, subprocess: ReturnType<typeof start>, pid: number, onLine: OnLine) {
    tracked.tree.adopt(pid);
    tracked.save();
    this.#tracked = tracked;
    this.#pid = pid;
    subprocess.nodeChildProcess.once('exit', () => {
      this.#pid = undefined;
    });
    this.#stdin = subprocess.stdin.on('error', () => {});
    this.#outputs = [subprocess.stdout, subprocess.stderr];
    this.exited = new Promise((resolve) => {
      subprocess.nodeChildProcess.once('exit', (code, signal) => resolve({ code, signal }));
    });
    this.#drained = Promise.all([
      this.#read(subprocess.stdout, (line) => onLine('stdout', line)),
      this.#read(subprocess.stderr, (line) => onLine('stderr', line)),
    ]);
  }

  /** Never blocks. Returns false once the child has left too much unread. */
  write(text: string): boolean {
    if (this.#stdin.writableLength > LIMITS.agentStdinBytes) return false;
    if (this.#stdin.writable) this.#stdin.write(text);
    return true;
  }

  closeStdin(): void {
    this.#stdin.end();
  }

  /** Records the descendants while their parents are still alive to identify them. */
  noteDescendants(): void {
    this.#tracked.tree.refresh();
    this.#tracked.save();
  }

  freeze(): void {
    this.#tracked.tree.freeze();
  }

  thaw(): void {
    this.#tracked.tree.signal('SIGCONT');
  }

  /** Kills the whole tree before it returns. */
  kill(): void {
    // Finding the descendants takes a moment, in which the group could go on spending.
    signalGroup(this.#pid, 'SIGSTOP');
    this.freeze();
    this.#tracked.tree.signal('SIGKILL');
  }

  /** Stops the whole tree and drains its output. Returns whether every process is gone. */
  async terminate(graceMs: number): Promise<boolean> {
    const gone = await this.#tracked.tree.terminate(graceMs);
    for (let before = -1; gone && (before !== this.#linesRead || this.#heldBack); ) {
      before = this.#linesRead;
      if (await settlesWithin(this.#drained, DRAIN_IDLE_MS)) break;
    }
    for (const stream of [this.#stdin, ...this.#outputs]) stream.destroy();
    if (gone) this.#tracked.release();
    return gone;
  }

  async #read(stream: Readable, onLine: (line: Line) => Promise<unknown> | undefined): Promise<void> {
    const splitter = new LineSplitter(LIMITS.agentLineBytes);
    const deliver = async (lines: Iterable<Line>) => {
      for (const line of lines) {
        // Yielding to the event loop keeps one agent's flood from starving the other runs and the link.
        const pause = onLine(line) ?? (this.#linesRead % LINES_PER_TURN ? undefined : nextTurn());
        this.#linesRead++;
        if (!pause) continue;
        this.#heldBack++;
        await pause;
        this.#heldBack--;
      }
    };
    try {
      for await (const chunk of stream) await deliver(splitter.push(chunk));
    } catch {
      // The stream was destroyed while something still held its other end.
    }
    await deliver(splitter.end());
  }
}

function start({ bin, args, env, cwd }: Command, mark: Environment) {
  if (!existsSync(cwd))
    throw new UserError(`Cannot start "${bin}": its working folder ${cwd} does not exist.`);
  return execa(bin, args, {
    cwd,
    env: { ...env, ...mark },
    extendEnv: false,
    // On Windows, detaching removes its console, so a program started by a `.cmd` shim would open a window.
    detached: process.platform !== 'win32',
    buffer: false,
    reject: false,
    cleanup: false,
    windowsHide: true,
  });
}

function spawnError(
  { bin }: Command,
  { code, originalMessage }: { code?: string; originalMessage?: string },
): UserError {
  if (code === 'ENOENT') {
    return new UserError(
      `Cannot start "${bin}": the program was not found. Install it, or give its full path.`,
    );
  }
  if (code === 'EACCES') return new UserError(`Cannot start "${bin}": it is not executable.`);
  return new UserError(`Cannot start "${bin}": ${originalMessage}`);
}

export function signalGroup(leader: number | undefined, signal: NodeJS.Signals): void {
  try {
    if (leader) process.kill(-leader, signal);
  } catch {
    // Windows has no process groups. The tree walk that follows covers it.
  }
}
