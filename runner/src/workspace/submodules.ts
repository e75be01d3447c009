import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import { gitUrl, localPathOf } from '@company-agents/shared/repositories';
import { isDiskFull, UserError } from '../base/errors.ts';
import { removeFolder } from '../base/files.ts';
import { checkOut } from './checkout.ts';
import { POINTER_MODE } from './file-tree.ts';
import { staysInside } from './files.ts';
import { writeGitDir, writeRemoteRefs } from './git-dir.ts';
import type { Site } from './inspector.ts';
import { hasLfsProgram, usesLfs } from './lfs.ts';
import { Mirror } from './mirror.ts';
import { GitState } from './refs.ts';
import { RUNNER } from './repo.ts';
import { parseSubmodules } from './survey.ts';

const DEEPEST = 5;

interface SubmoduleTerms {
  /** Whether this machine may fetch an address. */
  allows(address: string): boolean;
  warn(message: string): void;
}

/**
 * Checks out a commit's submodules, each from a mirror of its own, and returns those mirrors' folders. Their
 * addresses come from `trusted`, the base, so that no agent can send the owner's credentials elsewhere.
 */
export async function checkOutSubmodules(
  site: Site,
  folder: string,
  mirror: Mirror,
  { commit, trusted }: { commit: string; trusted: string },
  terms: SubmoduleTerms,
  depth = 1,
): Promise<string[]> {
  const { repo, address } = mirror;
  if (!address || depth > DEEPEST || !existsSync(join(folder, '.gitmodules'))) return [];
  const declared = await repo
    .bytes(['cat-file', 'blob', `${trusted}:.gitmodules`])
    .then((file) => parseSubmodules(repo, file))
    .catch(() => []);
  const stores: string[] = [];
  for (const { path, url } of declared) {
    try {
      const [mode, , pointer = ''] = (await repo.text(['ls-tree', commit, '--', `:(literal)${path}`])).split(
        /\s/,
      );
      const inside = join(folder, path);
      if (mode !== POINTER_MODE || !staysInside(folder, inside)) continue;
      const own = Mirror.of(site, addressOf(url, address, terms));
      stores.push(own.repo.dir);
      if (GitState.of(folder, inside).head !== pointer) await cloneAt(site, inside, own, pointer);
      stores.push(
        ...(await checkOutSubmodules(
          site,
          inside,
          own,
          { commit: pointer, trusted: pointer },
          terms,
          depth + 1,
        )),
      );
    } catch (error) {
      if (site.signal?.aborted || isDiskFull(error)) throw error;
      terms.warn(
        `The submodule ${path} could not be checked out, so its folder is empty. ${messageOf(error)}`,
      );
    }
  }
  return stores;
}

function addressOf(url: string, parent: string, { allows }: SubmoduleTerms): string {
  let [address, rest] = [parent.replace(/\/+$/, ''), url];
  for (let step = rest.match(/^\.\.?\//); step; step = rest.match(/^\.\.?\//)) {
    if (step[0] === '../') address = address.replace(/\/[^/:]*$|(?<=:)[^/:]*$/, '');
    rest = rest.slice(step[0].length);
  }
  address = parse(
    gitUrl,
    rest === url ? url : `${address}${address.endsWith(':') ? '' : '/'}${rest}`,
    'address',
  );
  if (localPathOf(address) && !localPathOf(parent))
    throw new UserError("Its address is a path on this machine's disk.");
  if (!allows(address)) throw new UserError(`This machine's allowedRepositories leave out ${address}.`);
  return address;
}

async function cloneAt(site: Site, folder: string, mirror: Mirror, commit: string): Promise<void> {
  if (!(await mirror.repo.findCommit(commit))) await mirror.fetch();
  if (!(await mirror.fetchCommit(commit))) throw new UserError(`${mirror.address} has no commit ${commit}.`);
  const lfs = hasLfsProgram() && (await usesLfs(mirror.repo, commit));
  if (lfs) await mirror.fetchLfs(commit, commit);
  await removeFolder(folder);
  writeGitDir(folder, {
    committer: RUNNER,
    excluded: [],
    store: mirror.repo.dir,
    origin: mirror.address,
    lfs,
  });
  writeRemoteRefs(folder, mirror.remoteRefs);
  await checkOut(site, folder, undefined, {
    commit,
    branch: null,
    fresh: true,
    borrowed: { stores: [mirror.repo.dir], lfs },
  });
}
