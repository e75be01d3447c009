import { posix } from 'node:path';
import { PACKAGE_LIMITS } from '@company-agents/shared/contract/files';
import { ApiError } from '@company-agents/shared/errors';
import { UserError } from '../../base/errors.ts';
import { checkPath, type Files, leaves } from '../files.ts';

/** A file or a symbolic link, known by its size before anything is read. */
export interface Entry {
  path: string;
  size: number;
  executable?: boolean;
  /** Where a link points, from its own folder. */
  target?: string;
  /** The key that its source reads it by. */
  handle: string;
}

/** A folder on disk or in a commit. Paths are from its top, which is `.`. */
export interface Tree {
  /** The names in one folder. */
  names(folder: string): string[];
  /** Everything under a folder, by paths from that folder. */
  list(folder: string): Promise<Entry[]>;
  read(entries: Entry[]): Promise<Buffer[]>;
}

/** A place in a tree, and the commit that the tree is of, if it came from git. */
export interface Located {
  tree: Tree;
  path: string;
  commit?: string;
}

const LINK_HOPS = 8;
/** What Finder, Explorer, editors and tools leave behind. */
const LITTER =
  /^(\.DS_Store|\._.*|__MACOSX|\.AppleDouble|\.Spotlight-V100|\.Trash(es)?|\.fseventsd|\.localized|Icon\r|Thumbs\.db|ehthumbs\.db|desktop\.ini|\$RECYCLE\.BIN|System Volume Information|.*:Zone\.Identifier|~\$.*|\.~lock\..*|\.#.*|.*~|\..*\.sw[op]|\.git|node_modules|__pycache__)$/i;

export const isLitter = (path: string): boolean => path.split('/').some((name) => LITTER.test(name));
export function checkCount(count: number): void {
  if (count > PACKAGE_LIMITS.files)
    throw new ApiError(
      'too_large',
      `The package has more than ${PACKAGE_LIMITS.files} files, which is the limit.`,
    );
}

export function checkSize(entries: { path: string; size: number }[]): void {
  checkCount(entries.length);
  if (entries.reduce((sum, { size }) => sum + size, 0) <= PACKAGE_LIMITS.bytes) return;
  const largest = entries.reduce((most, entry) => (entry.size > most.size ? entry : most));
  throw new ApiError(
    'too_large',
    `The package is over the limit of ${PACKAGE_LIMITS.bytes / 2 ** 20} MiB. Its largest file is ${largest.path}, at ${largest.size} bytes.`,
  );
}

/** Reads a folder within the limits. Links are resolved among its entries, so none can escape it. */
export async function readTree(tree: Tree, folder: string): Promise<Files> {
  const listed = (await tree.list(folder)).filter(({ path }) => !isLitter(path));
  checkCount(listed.length);
  const entries: Entry[] = [];
  for (const entry of listed) checkCount(entries.push(...resolveLink(entry, listed)));
  checkSize(entries);
  const contents = await tree.read(entries);
  return new Map(
    entries.map(({ path, executable }, index) => [
      checkPath(path),
      { bytes: contents[index] as Buffer, executable },
    ]),
  );
}

function resolveLink(link: Entry, listed: Entry[]): Entry[] {
  let entry = link;
  for (let hops = 0; entry.target !== undefined; hops++) {
    const target = posix.join(posix.dirname(entry.path), entry.target).replace(/\/$/, '');
    if (leaves(entry.target.replace(/^(\.\.\/?)+/, '')) || leaves(target))
      throw new UserError(`${link.path} is a link that leaves the package.`);
    if (hops === LINK_HOPS) throw new UserError(`${link.path} is a link that leads in a circle.`);
    const next = listed.find(({ path }) => path === target);
    if (!next) {
      const inside = listed.filter((each) => each.target === undefined && each.path.startsWith(`${target}/`));
      return inside.map((each) => ({ ...each, path: link.path + each.path.slice(target.length) }));
    }
    entry = next;
  }
  return [{ ...entry, path: link.path }];
}
