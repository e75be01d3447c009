import { statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { removeFolder } from '../../base/files.ts';
import { acquireLock } from '../../base/mutex.ts';
import type { Supervisor } from '../../host/processes/supervisor.ts';
import { cloneFile } from '../../workspace/clone-record.ts';
import { mirrorName } from '../../workspace/mirror.ts';
import { compactStore, storeAt } from '../../workspace/store.ts';
import type { Inventory } from './inventory.ts';
import { DAY_MS, listWorkspaces } from './inventory.ts';

/** Packs the mirrors that are in use, and removes one only once no workspace or saved work builds on it. */
export async function tendMirrors(parts: Inventory & { supervisor: Supervisor }, now: number): Promise<void> {
  const { home, config, pool } = parts;
  const names = await readdir(home.mirrors).catch(() => []);
  if (!names.length) return;
  const needed = new Set(
    (await listWorkspaces(parts)).flatMap(({ path, runs, shared }) => [
      ...(cloneFile(home, path).read()?.stores ?? []).map((store) => basename(store)),
      ...runs.map(({ source }) => basename(source?.store ?? '')),
      shared?.remote && `${mirrorName(shared.remote.url)}.git`,
    ]),
  );
  for (const name of names) {
    const dir = join(home.mirrors, name);
    using _ = await acquireLock(dir);
    const unused = now - statSync(dir).mtimeMs > config.current.retention.savedWorkDays * DAY_MS;
    if (unused && !needed.has(name) && !pool.list().length) await removeFolder(dir);
    else await compactStore(storeAt({ home, supervisor: parts.supervisor }, dir));
  }
}
