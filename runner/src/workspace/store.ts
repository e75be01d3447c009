import { closeSync, existsSync, fstatSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { makePrivateDir } from '../base/files.ts';
import { writeBareDir } from './git-dir.ts';
import type { Site } from './inspector.ts';
import { Repo } from './repo.ts';

// A store is a bare repository of the runner's own. Workspaces borrow its objects, so it never drops one.

/** Where a store keeps the branches of its remote. A workflow with no remote keeps its one branch there too. */
export const ORIGIN = 'refs/remotes/origin/';

/** A smaller pack is kept as loose objects, since every pack slows every read. */
const SMALLEST_PACK_BYTES = 256 * 1024;

export const storeAt = ({ supervisor, signal }: Site, dir: string) =>
  new Repo(dir, { env: supervisor.env, signal });

export function createStore(dir: string): void {
  if (existsSync(join(dir, 'HEAD'))) return;
  writeBareDir(dir, 'bare = true\n');
  makePrivateDir(join(dir, 'lfs', 'objects'));
}

export async function receivePack(store: Repo, path: string): Promise<void> {
  const fd = openSync(path, 'r');
  try {
    const small = fstatSync(fd).size < SMALLEST_PACK_BYTES;
    await store.bytes(
      small ? ['unpack-objects', '-q', '--strict'] : ['index-pack', '--stdin', '--strict'],
      fd,
    );
  } finally {
    closeSync(fd);
  }
}

/** Packs a store's objects and refs, unreachable objects included, so that it stays quick. */
export async function compactStore(store: Repo): Promise<void> {
  const counts = await store.text(['count-objects', '-v']);
  const count = (name: string) => Number(counts.match(new RegExp(`^${name}: (\\d+)`, 'm'))?.[1]);
  if (count('count') < 5000 && count('packs') < 50) return;
  await store.bytes(['repack', '-a', '-d', '-q', '--keep-unreachable', '--no-write-bitmap-index']);
  await store.bytes(['pack-refs', '--all']);
}
