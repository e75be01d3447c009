import { existsSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, parse, posix, relative, sep } from 'node:path';
import type { PackageSource } from '@company-agents/shared/contract/packages';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { UserError } from '../../base/errors.ts';
import type { Home } from '../../base/paths.ts';
import { type Files, filesUnder, fromInline } from '../files.ts';
import { kindOfFile, kindOfFolder } from '../format/layout.ts';
import type { Opened } from '../format/package.ts';
import { type GitAddress, parseGitAddress, withoutCredentials } from './address.ts';
import { folderTree } from './folder.ts';
import { openCommit } from './git.ts';
import { checkSize, isLitter, type Located, readTree, type Tree } from './tree.ts';

export type DirectSource = Exclude<PackageSource, { type: 'template' }>;

export async function openSource(home: Home, source: DirectSource): Promise<Opened> {
  if (source.type !== 'inline') {
    const { tree, path } = await locate(home, source);
    return readAround(tree, path);
  }
  const files: Files = new Map([...fromInline(source.files)].filter(([path]) => !isLitter(path)));
  checkSize([...files].map(([path, { bytes }]) => ({ path, size: bytes.length })));
  const rooted = filesUnder(files, source.rootPath?.replace(/\/$/, '') || '.');
  return { files: rooted.size ? rooted : files, entry: '.' };
}

export async function locate(
  home: Home,
  source: Exclude<DirectSource, { type: 'inline' }>,
): Promise<Located> {
  if (source.type !== 'path') return locateInGit(home, parseGitAddress(source.url, source.ref));
  if (!isAbsolute(source.path)) throw new UserError(`${source.path} is not an absolute path.`);
  if (!existsSync(source.path)) throw new UserError(`There is no folder ${source.path}.`);
  const real = realpathSync(source.path);
  const { root, base } = parse(real);
  if (!statSync(real).isDirectory() && !kindOfFile(base))
    throw new UserError(`${source.path} is not a package's folder. If it is an archive, unpack it first.`);
  return { tree: folderTree(root), path: relative(root, real).replaceAll(sep, '/') || '.' };
}

export async function locateInGit(home: Home, address: GitAddress) {
  const repository = withoutCredentials(address.url);
  const { tree, path, commit } = await openCommit(home, address).catch((error) => {
    throw error instanceof ApiError
      ? new ApiError(error.code, `Cannot fetch ${repository}: ${messageOf(error)}`)
      : error;
  });
  if (!tree.names(folderOf(tree, path)).length) throw new UserError(`${repository} has no folder ${path}.`);
  return { tree, path, commit };
}

/** A company's team or agent refers to things beside it, so the company is read and narrowed to it. */
export async function readAround(tree: Tree, path: string): Promise<Opened> {
  const folder = folderOf(tree, path);
  const [shelf, company] = [posix.dirname(folder), posix.dirname(posix.dirname(folder))];
  const holdsCompany = (where: string) => tree.names(where).some((name) => kindOfFile(name) === 'company');
  const kind = kindOfFolder(posix.basename(shelf));
  const root = kind && kind !== 'skill' && !holdsCompany(folder) && holdsCompany(company) ? company : folder;
  return {
    files: await readTree(tree, root),
    entry: root === folder ? '.' : folder.split('/').slice(-2).join('/'),
  };
}

/** A package may be named by its main file. */
function folderOf(tree: Tree, path: string): string {
  return kindOfFile(posix.basename(path)) && !tree.names(path).length ? posix.dirname(path) : path;
}
