import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

function ps(...args) {
  return spawnSync('ps', args, { encoding: 'utf8' }).stdout.split('\n').filter(Boolean);
}

/** A zombie is dead: it only waits for an init that containers often lack. */
export const isAlive = (pid) => /^[^Z]/.test(ps('-o', 'state=', '-p', String(pid))[0] ?? '');
export const isStopped = (pid) => /^T/.test(ps('-o', 'state=', '-p', String(pid))[0] ?? '');

export function descendantsOf(root) {
  const rows = ps('-A', '-o', 'pid=,ppid=,comm=').map((row) => row.trim().split(/\s+/));
  const below = (parent) =>
    rows
      .filter((row) => Number(row[1]) === parent)
      .flatMap(([pid, , name]) => [{ pid: Number(pid), name }, ...below(Number(pid))]);
  return below(root);
}

/** The files under a folder whose bytes hold `text`, as UTF-8, UTF-16, hex or base64. */
export function filesHolding(folder, text) {
  for (;;) {
    try {
      return readdirSync(folder, { recursive: true })
        .map((name) => join(folder, name))
        .filter(
          (path) => statSync(path, { throwIfNoEntry: false })?.isFile() && holds(readFileSync(path), text),
        );
    } catch (error) {
      // A finished run's workspace was removed meanwhile.
      if (error.code !== 'ENOENT' || !existsSync(folder)) throw error;
    }
  }
}

export function holds(bytes, text) {
  const shifted = (encoding) =>
    [0, 1, 2].map((skip) => Buffer.from(text.slice(skip)).toString(encoding).slice(0, -4));
  const forms = [
    text,
    Buffer.from(text, 'utf16le'),
    Buffer.from(text).toString('hex'),
    ...shifted('base64'),
    ...shifted('base64url'),
  ];
  return forms.some((form) => Buffer.from(bytes).includes(form));
}
