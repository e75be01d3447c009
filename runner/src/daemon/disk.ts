import { randomBytes } from 'node:crypto';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import { errorCode } from '../base/errors.ts';
import { newWorkspacePath } from '../workspace/records.ts';
import type { Machine } from './machine.ts';

const PROBE = '.room';
/** More than a run with the largest skill writes before it starts. */
const PROBE_BYTES = 16 * 1024 * 1024;
const PROBE_MS = 2000;

export const isDiskFull = (error: unknown): boolean =>
  ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(errorCode(error) ?? '') ||
  // As git says it.
  /No space left on device|Disk quota exceeded/.test(messageOf(error));

/** Keeps a machine whose disk is full from taking work, which it would only fail. */
export class Disk {
  readonly #machine: Machine;
  full = false;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  foundFull(error: unknown): void {
    if (this.full) return;
    this.#set(
      true,
      `The disk is full, so this machine takes no work until there is room: ${messageOf(error)}`,
    );
    this.#probeLater();
  }

  /** It writes, since a count of free blocks knows nothing of quotas. */
  #probeLater(): void {
    setTimeout(async () => {
      const paths = [join(this.#machine.home.runRecords, PROBE), newWorkspacePath(this.#machine, PROBE)];
      if ((await Promise.all(paths.map(hasRoom))).includes(false)) this.#probeLater();
      else this.#set(false, 'The disk has room again.');
    }, PROBE_MS).unref();
  }

  #set(full: boolean, notice: string): void {
    this.full = full;
    this.#machine.updateOffers();
    this.#machine.notify(full ? 'warn' : 'info', notice);
  }
}

async function hasRoom(path: string): Promise<boolean> {
  try {
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    // Zeroes would take no room on a disk that compresses.
    await writeFile(path, randomBytes(PROBE_BYTES));
    return true;
  } catch (error) {
    return !isDiskFull(error);
  } finally {
    await rm(path, { force: true }).catch(() => {});
  }
}
