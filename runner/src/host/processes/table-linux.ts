import { closeSync, openSync, readdirSync, readFileSync, readlinkSync, readSync } from 'node:fs';
import { MARK_VARIABLE, type ProcessInfo, type ProcessTable } from './table.ts';

const MARK = new RegExp(`(?:^|\\0)${MARK_VARIABLE}=([^\\0]*)`);
const statBuffer = Buffer.alloc(1024);
let bootId: string | undefined;
/** Too short a time for a pid to be freed and reused. */
const REMEMBER_MS = 500;
let remembered = new Map<number, ProcessInfo>();
let readAt = 0;

/** Reads `/proc`, as proc(5) describes it. A process can vanish between any two reads. */
export const linuxTable: ProcessTable = {
  list,
  find,
  markOf: (pid) => attempt(() => readFileSync(`/proc/${pid}/environ`, 'latin1').match(MARK)?.[1]),
  outputsOf: (pid) =>
    [1, 2]
      .map((fd) => attempt(() => readlinkSync(`/proc/${pid}/fd/${fd}`)) ?? '')
      .filter((to) => /^(socket|pipe):/.test(to)),
};

function list(bornSince = 0): ProcessInfo[] {
  const now = performance.now();
  if (now - readAt > REMEMBER_MS) [readAt, remembered] = [now, new Map()];
  const all = readdirSync('/proc').flatMap((entry) => {
    const known = remembered.get(Number(entry));
    if (known && known.born < bornSince) return known;
    return /^\d/.test(entry) ? (find(Number(entry)) ?? []) : [];
  });
  remembered = new Map(all.map((info) => [info.pid, info]));
  return all;
}

function find(pid: number): ProcessInfo | undefined {
  const stat = attempt(() => readStat(pid));
  if (!stat) return undefined;
  // The name in brackets may hold anything, so fields are counted from its end: the state is field 3.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ', 20);
  const [state, parent, , session] = fields;
  // A zombie with threads left is a live process whose main thread has returned.
  if (state === 'X' || (state === 'Z' && Number(fields[17]) <= 1)) return undefined;
  // Start times count from boot, so they are unique only together with it.
  bootId ??= attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').trim()) ?? '';
  return {
    pid,
    parent: Number(parent),
    session: Number(session),
    started: `${bootId}/${fields[19]}`,
    born: Number(fields[19]),
  };
}

function readStat(pid: number): string {
  const fd = openSync(`/proc/${pid}/stat`, 'r');
  try {
    return statBuffer.toString('latin1', 0, readSync(fd, statBuffer));
  } finally {
    closeSync(fd);
  }
}

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
