import { randomBytes } from 'node:crypto';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import { isDiskFull } from '../base/errors.ts';
import type { Notify } from '../base/notices.ts';

const PROBE = '.room';
/** More than a run with the largest skill writes before it starts. */
export const PROBE_BYTES = 16 * 1024 * 1024;
const PROBE_MS = 2000;

/** Keeps a machine whose disk is full from taking work, which it would only fail. */
export class Disk {
  readonly #folders: () => string[];
  readonly #notify: Notify;
  readonly #onChange: () => void;
  full = false;

  /** `folders` lists the places that must have room. */
  constructor(folders: () => string[], notify: Notify, onChange: () => void) {
    this.#folders = folders;
    this.#notify = notify;
    this.#onChange = onChange;
  }

  foundFull(error: unknown): void {
    if (this.full) return;
    this.#set(
      true,
      `The disk is full, so this machine takes no work until there is room: ${messageOf(error)}`,
    );
    this.#probeLater();
  }

  /** Probes by writing, since the free block count ignores quotas. */
  #probeLater(): void {
    setTimeout(async () => {
      const paths = this.#folders().map((folder) => join(folder, PROBE));
      if ((await Promise.all(paths.map(hasRoom))).includes(false)) this.#probeLater();
      else this.#set(false, 'The disk has room again.');
    }, PROBE_MS).unref();
  }

  #set(full: boolean, notice: string): void {
    this.full = full;
    this.#onChange();
    this.#notify(full ? 'warn' : 'info', notice);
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
