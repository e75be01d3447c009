import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, parse, posix, relative, sep } from 'node:path';
import type { PackageSource } from '@company-agents/shared/contract/packages';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { UserError } from '../../base/errors.ts';
import type { Home } from '../../base/paths.ts';
import { checkPath, type Files, filesUnder, fromInline } from '../files.ts';
import { kindOfFile, kindOfFolder } from '../format/layout.ts';
import type { Opened } from '../format/package.ts';
import { type GitAddress, parseGitAddress, withoutCredentials } from './address.ts';
import { folderTree } from './folder.ts';
import { openCommit } from './git.ts';
import { checkSize, isLitter, type Located, readTree, type Tree } from './tree.ts';

export type DirectSource = Exclude<PackageSource, { type: 'template' }>;

export async function openSource(home: Home, source: DirectSource): Promise<Opened> {
  if (
    source.type === 'path' &&
    isAbsolute(source.path) &&
    statSync(source.path, { throwIfNoEntry: false })?.isFile()
  ) {
    const { base, name, ext } = parse(source.path);
    if (/^\.zip$/i.test(ext))
      return { files: await (await import('./zip.ts')).readZip(source.path), entry: '.', name };
    if (/^\.md$/i.test(ext) && !kindOfFile(base)) return openAgentFile(source.path);
  }
  if (source.type !== 'inline') {
    const { tree, path } = await locate(home, source);
    return readAround(tree, path);
  }
  const files: Files = new Map([...fromInline(source.files)].filter(([path]) => !isLitter(path)));
  checkSize([...files].map(([path, { bytes }]) => ({ path, size: bytes.length })));
  const rooted = filesUnder(files, source.rootPath?.replace(/\/$/, '') || '.');
  return { files: rooted.size ? rooted : files, entry: '.' };
}

/** One agent in a file of its own name, as Claude Code keeps a subagent. */
function openAgentFile(path: string): Opened {
  const { base, name } = parse(path);
  checkSize([{ path: base, size: statSync(path).size }]);
  return { files: new Map([[checkPath(`agents/${base}`), { bytes: readFileSync(path) }]]), entry: '.', name };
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
    throw new UserError(
      `${source.path} is not a package's folder or a zip. If it is another kind of archive, unpack it first.`,
    );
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
    name: posix.basename(root).replace(/^\.$/, '') || undefined,
    entry: root === folder ? '.' : folder.split('/').slice(-2).join('/'),
  };
}

/** A package may be named by its main file. */
function folderOf(tree: Tree, path: string): string {
  return kindOfFile(posix.basename(path)) && !tree.names(path).length ? posix.dirname(path) : path;
}
