import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { makePrivateDir, moveFile } from '../base/files.ts';
import { findProgram } from '../host/processes/which.ts';
import { openInside } from './files.ts';
import type { Inspector } from './inspector.ts';
import type { Repo } from './repo.ts';
import type { Scan } from './scan.ts';

const objectPath = (gitDir: string, id: string) =>
  join(gitDir, 'lfs', 'objects', id.slice(0, 2), id.slice(2, 4), id);

export async function usesLfs(repo: Repo, commit: string): Promise<boolean> {
  const args = [
    'grep',
    '--quiet',
    '--fixed-strings',
    'filter=lfs',
    commit,
    '--',
    '.gitattributes',
    '*/.gitattributes',
  ];
  return (await repo.maybe(args)) !== undefined;
}

export const hasLfsProgram = (): boolean => Boolean(findProgram('git-lfs'));

/** Copies an LFS object from a workspace to its store, if its content matches its name. Returns whether the store has it. */
export async function keepLfsObject(
  { repo, folder }: Inspector,
  store: string,
  id: string,
  scan: Scan,
): Promise<boolean> {
  const kept = objectPath(store, id);
  const fd =
    openInside(store, kept) ??
    openInside(repo.dir, objectPath(repo.dir, id)) ??
    openInside(folder, objectPath(join(folder, '.git'), id));
  if (fd === undefined) return false;
  const [hash, draft] = [createHash('sha256'), join(repo.dir, 'lfs-draft')];
  const read = async function* (chunks: AsyncIterable<Buffer>) {
    for await (const chunk of chunks) {
      hash.update(chunk);
      scan.push(chunk);
      yield chunk;
    }
  };
  await pipeline(createReadStream('', { fd }), read, createWriteStream(draft));
  if (hash.digest('hex') !== id) return false;
  makePrivateDir(dirname(kept));
  await moveFile(draft, kept);
  return true;
}
