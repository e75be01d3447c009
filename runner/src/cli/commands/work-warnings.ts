import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import type { WorkSettings } from '@company-agents/shared/contract/work';
import { canonicalAddress } from '@company-agents/shared/repositories';
import { plural } from '@company-agents/shared/text';
import { loadConfig } from '../../config/load.ts';
import { ForgeError } from '../../forge/forge.ts';
import { locate } from '../../forge/github/address.ts';
import { checkoutAt } from '../../workspace/mirror.ts';
import { pathspecsFor } from '../../workspace/pathspecs.ts';
import { upstreamOf } from '../../workspace/upstream.ts';
import type { Cli } from '../terminal/cli.ts';
import { checkoutAround, gitIn } from '../terminal/git.ts';
import { isFolder } from './repository-address.ts';

// A setting that cannot work is named when it is typed, before an agent has been paid to find that out.
// These only warn, since the branch, the file or the token may be about to arrive, here or on another machine.

const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';

/** `given` is what was just typed, and `kept` the settings that it goes on top of. Nothing here uses the network. */
export async function warnOfSettings(cli: Cli, given: WorkSettings, kept: WorkSettings = {}): Promise<void> {
  const repository = given.repository ?? kept.repository;
  if (!repository) return;
  const land = given.land === undefined ? kept.land : given.land;
  const isHere = isFolder(repository);
  const isCheckout = Boolean(checkoutAt(repository));
  const upstream = isCheckout && (land === 'pr' || land === 'merge') ? await upstreamOf(repository) : null;

  if (isCheckout && given.repository) await warnOfLocalWork(cli, repository, upstream !== null);
  if (isHere && given.base) await warnOfBase(cli, repository, given.base, upstream !== null);
  if (land === 'pr' && (given.land || given.repository)) warnOfHost(cli, upstream?.repository ?? repository);
  for (const path of given.protectedPaths ?? []) await warnOfProtected(cli, repository, path);
}

/** Agents start from commits, and from pushed ones when the work lands on the checkout's upstream. */
async function warnOfLocalWork(cli: Cli, checkout: string, landsUpstream: boolean): Promise<void> {
  const { ask } = gitIn(checkout);
  if (await ask('status', '--porcelain'))
    cli.warn(
      `${checkout} has uncommitted changes. They are not part of the work, which starts from a commit.`,
    );
  const unpushed = landsUpstream && Number(await ask('rev-list', '--count', '@{upstream}..HEAD'));
  if (unpushed)
    cli.warn(
      `${checkout} has ${plural(unpushed, 'commit')} that you have not pushed. The work starts from its upstream.`,
    );
}

async function warnOfBase(cli: Cli, folder: string, base: string, landsUpstream: boolean): Promise<void> {
  const { ask } = gitIn(folder);
  const listing = landsUpstream
    ? ['--format=%(refname:lstrip=3)', 'refs/remotes']
    : ['--format=%(refname:lstrip=2)', 'refs/heads'];
  const branches = new Set((await ask('for-each-ref', ...listing))?.split('\n'));
  const other = /^[0-9a-f]{40}$/.test(base) ? `${base}^{commit}` : `refs/tags/${base}`;
  if (branches.has(base) || (await ask('rev-parse', '--verify', '--quiet', other))) return;
  const known = [...branches].filter((name) => name && !/^(HEAD$|company-agents\/)/.test(name)).slice(0, 10);
  const where = landsUpstream ? `The remote of ${folder}, as last fetched,` : folder;
  cli.warn(
    `${where} has no branch "${base}", and tasks fail without their base. It has: ${known.join(', ') || 'none'}.`,
  );
}

function warnOfHost(cli: Cli, address: string): void {
  try {
    locate(loadConfig(cli.home.config).github.hosts, canonicalAddress(address));
  } catch (error) {
    if (!(error instanceof ForgeError)) throw error;
    cli.warn(`--land pr needs GitHub. ${error.message} Other remotes take --land branch or --land merge.`);
  }
}

async function warnOfProtected(cli: Cli, repository: string, path: string): Promise<void> {
  const root = "Paths are read from the repository's root.";
  if (isFolder(repository)) {
    const listing = ['diff-tree', '-r', '--name-only', EMPTY_TREE, 'HEAD', '--', ...pathspecsFor(path)];
    if ((await gitIn(repository).ask(...listing)) === '')
      cli.warn(`--protect ${path} matches no committed file in ${repository}. ${root}`);
  } else if (isAbsolute(path) && dirname(path) !== sep && existsSync(dirname(path))) {
    cli.warn(`--protect ${path} looks like a path on this machine. ${root}`);
  }
}

/** A full path into the checkout, as a shell completes it, becomes a path from the repository's root. */
export async function fromRoot(path: string, repository: string | null | undefined): Promise<string> {
  if (!isAbsolute(path)) return path;
  const top = checkoutAt(repository ?? null) ?? (await checkoutAround(process.cwd()));
  // `/app/models` is from the root already, even if the checkout is `/app`.
  if (!top || existsSync(join(top, path))) return path;
  const inside = relative(realPath(top), realPath(path)).split(sep);
  return inside[0] === '..' || isAbsolute(inside.join(sep)) ? path : `/${inside.join('/')}`;
}

/** Only the folders' links are followed: the end of the path may be a pattern, or a link that git tracks. */
function realPath(path: string): string {
  return isFolder(path) ? realpathSync(path) : join(realPath(dirname(path)), basename(path));
}
