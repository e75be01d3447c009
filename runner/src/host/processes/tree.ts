import { holdsWithin } from '../../base/wait.ts';
import type { ProcessInfo, ProcessTable } from './table.ts';
import { linuxTable } from './table-linux.ts';
import { psTable } from './table-ps.ts';
import { windowsTable } from './table-windows.ts';

export const systemTable: ProcessTable =
  process.platform === 'linux' ? linuxTable : process.platform === 'win32' ? windowsTable : psTable;

/** Only a process stuck inside the kernel outlasts SIGKILL for this long. */
const KILL_WAIT_MS = 5000;

export interface TreeRecord {
  /** The mark its processes carry, or the start of it. */
  mark: string;
  /** Start times by pid. */
  members: Record<string, string>;
  outputs: string[];
}

/**
 * Everything that descends from one spawn. A process group is not enough: agent CLIs start shell
 * commands in sessions of their own. A process belongs if it was seen to before, carries the mark,
 * writes to the same pipes, or has a member as its parent or session leader.
 */
export class ProcessTree {
  readonly #table: ProcessTable;
  readonly #mark: string;
  readonly #stale: boolean;
  /** Nothing older than the first process can descend from it, so nothing older is inspected. */
  #born = 0;
  #outputs: string[];
  #members: Map<number, string>;
  /** Sessions that members lead or led. A pid is not reused while its session has anyone in it. */
  #sessions: Set<number>;

  /** A `stale` record is of unknown age, so a pid or pipe number alone proves nothing. */
  constructor(record: TreeRecord, { stale = false, table = systemTable } = {}) {
    this.#table = table;
    this.#mark = record.mark;
    this.#stale = stale;
    this.#members = new Map(Object.entries(record.members).map(([pid, started]) => [Number(pid), started]));
    this.#outputs = stale ? [] : record.outputs;
    this.#sessions = new Set(stale ? [] : this.#members.keys());
  }

  /** Adds a child just spawned as a session leader. It may have exited already. */
  adopt(pid: number): void {
    const info = this.#table.find(pid);
    this.#born = info?.born ?? 0;
    this.#members.set(pid, info?.started ?? '');
    this.#sessions.add(pid);
    this.#outputs = [...this.#outputs, ...this.#table.outputsOf(pid)];
  }

  toRecord(): TreeRecord {
    return { mark: this.#mark, members: Object.fromEntries(this.#members), outputs: this.#outputs };
  }

  /** Rescans, and returns the pids that are alive. */
  refresh(all: ProcessInfo[] = this.#table.list(this.#born)): number[] {
    // A listing without this process in it has failed, and does not prove that any member is dead.
    if (!all.length) return [...this.#members.keys()];
    const found = new Map<number, string>();
    const sessions = new Set(this.#sessions);
    for (const { pid, started } of all) {
      if (this.#members.get(pid) !== started) sessions.delete(pid);
    }
    const admit = ({ pid, started, session }: ProcessInfo) => {
      found.set(pid, started);
      if (session === pid || this.#members.has(session)) sessions.add(session);
    };
    for (const info of all)
      if (info.pid !== process.pid && (this.#recognises(info) || this.#isOrphan(info, all))) admit(info);
    for (let before = -1; before !== found.size; ) {
      before = found.size;
      for (const info of all) if (found.has(info.parent) || sessions.has(info.session)) admit(info);
    }
    this.#members = found;
    this.#sessions = new Set(
      all.filter(({ session }) => sessions.has(session)).map(({ session }) => session),
    );
    return [...found.keys()];
  }

  /** Signals every member, and returns how many there were. */
  signal(...signals: NodeJS.Signals[]): number {
    const pids = this.refresh();
    for (const signal of signals) for (const pid of pids) send(pid, signal);
    return pids.length;
  }

  /** Stops every member, including any that was forked while the others were being stopped. */
  freeze(): void {
    for (let before = -1, now = 0; now > before; ) [before, now] = [now, this.signal('SIGSTOP')];
  }

  /** SIGTERM, grace period, SIGKILL. Returns whether every process is gone. */
  async terminate(graceMs: number): Promise<boolean> {
    // SIGCONT lets a frozen process act on the SIGTERM.
    if (graceMs > 0 && !this.signal('SIGTERM', 'SIGCONT')) return true;
    if (graceMs > 0 && (await holdsWithin(() => !this.refresh().length, graceMs))) return true;
    return holdsWithin(() => !this.signal('SIGKILL'), KILL_WAIT_MS);
  }

  /** Windows keeps listing an exited parent's pid, which is the only way to find its child there. */
  #isOrphan({ parent, born }: ProcessInfo, all: ProcessInfo[]): boolean {
    if (!this.#table.namesDeadParents || this.#stale || !this.#members.has(parent)) return false;
    return this.#born > 0 && born >= this.#born && !all.some(({ pid }) => pid === parent);
  }

  #recognises({ pid, started, born }: ProcessInfo): boolean {
    if (this.#members.get(pid) === started) return true;
    if (born < this.#born) return false;
    if (this.#table.markOf(pid)?.startsWith(this.#mark)) return true;
    return (
      this.#outputs.length > 0 && this.#table.outputsOf(pid).some((pipe) => this.#outputs.includes(pipe))
    );
  }
}

function send(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has just exited, or this system has no such signal.
  }
}
