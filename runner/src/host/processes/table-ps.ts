import { spawnSync } from 'node:child_process';
import { MARK_VARIABLE, type ProcessInfo, type ProcessTable } from './table.ts';

const COLUMNS = ['-o', 'pid=,ppid=,pgid=,state=,lstart='];
const ROW = /^\s*(\d+)\s+(\d+)\s+(\d+)\s+([^Z\s]\S*)\s+(.+?)\s*$/;
const MARK = new RegExp(`^\\s*(\\d+)\\s.*\\s${MARK_VARIABLE}=(\\S+)`, 'gm');
/** The flag that adds each process's environment to its command. */
const WITH_ENVIRONMENT = process.platform === 'darwin' ? '-E' : 'e';

let marks: Map<number, string> | undefined;

/** For macOS and other systems with no `/proc`. */
export const psTable: ProcessTable = {
  list() {
    marks = undefined;
    return parseRows(ps('-A', ...COLUMNS));
  },
  find: (pid) => parseRows(ps('-p', String(pid), ...COLUMNS))[0],
  markOf(pid) {
    marks ??= new Map(
      [...ps('-A', '-ww', WITH_ENVIRONMENT, '-o', 'pid=,command=').matchAll(MARK)].map(([, id, mark]) => [
        Number(id),
        mark ?? '',
      ]),
    );
    return marks.get(pid);
  },
  outputsOf: () => [],
};

function ps(...args: string[]): string {
  // A fixed zone and locale keep a process's start time the same text every time it is read.
  const env = { LC_ALL: 'C', TZ: 'UTC' };
  return spawnSync('/bin/ps', args, { encoding: 'utf8', env, maxBuffer: 256 * 1024 * 1024 }).stdout ?? '';
}

function parseRows(output: string): ProcessInfo[] {
  return output.split('\n').flatMap((line) => {
    const [, pid, parent, group, , started] = line.match(ROW) ?? [];
    return started
      ? [
          {
            pid: Number(pid),
            parent: Number(parent),
            session: Number(group),
            started,
            born: Date.parse(`${started} UTC`),
          },
        ]
      : [];
  });
}
