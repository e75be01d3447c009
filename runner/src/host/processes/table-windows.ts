import { spawnSync } from 'node:child_process';
import type { ProcessInfo, ProcessTable } from './table.ts';

const PRINT = 'ForEach-Object { "$($_.ProcessId) $($_.ParentProcessId) $($_.CreationDate.Ticks)" }';

/** Windows shows no other process's environment, so descendants are known by their parents alone. */
export const windowsTable: ProcessTable = {
  namesDeadParents: true,
  list() {
    const all = query('');
    const startOf = new Map(all.map(({ pid, born }) => [pid, born]));
    // A parent's pid stays listed after it exits. A parent younger than its child is a reused pid.
    return all.map((info) => ((startOf.get(info.parent) ?? 0) > info.born ? { ...info, parent: 0 } : info));
  },
  find: (pid) => query(`-Filter 'ProcessId=${pid}'`)[0],
  markOf: () => undefined,
  outputsOf: () => [],
};

function query(filter: string): ProcessInfo[] {
  const args = [
    '-NoProfile',
    '-NonInteractive',
    '-Command',
    `Get-CimInstance Win32_Process ${filter} | ${PRINT}`,
  ];
  const output = spawnSync('powershell.exe', args, { encoding: 'utf8', windowsHide: true }).stdout ?? '';
  return [...output.matchAll(/^(\d+) (\d+) (\d+)/gm)].map(([, pid, parent, started = '']) => ({
    pid: Number(pid),
    parent: Number(parent),
    session: Number(pid),
    started,
    born: Number(started),
  }));
}
