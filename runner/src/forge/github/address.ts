import type { GithubConfig } from '../../config/github.ts';
import { ForgeError } from '../forge.ts';

export const PUBLIC = 'github.com';
const REPOSITORY = /^([^/\\]+)\/(\w[\w.-]*)\/(?!\.\.?$)([\w.-]+)$/;

/** Finds a canonical address on github.com, or on a host that the machine's owner has named. */
export function locate(hosts: GithubConfig['hosts'], repository: string) {
  const [, written, owner = '', repo = ''] = repository.match(REPOSITORY) ?? [];
  if (!written) throw new ForgeError('invalid', `${repository} is not a repository on GitHub.`);
  const host = written.replace(/^(ssh|www)\.github\.com$/, PUBLIC);
  const [, named] = Object.entries(hosts).find(([name]) => name.toLowerCase() === host) ?? [];
  if (!named && host !== PUBLIC)
    throw new ForgeError(
      'lacking',
      `This machine sends no token to ${host}. If that is GitHub Enterprise, name it under "github.hosts" in config.json.`,
    );
  return { host, owner, repo, named };
}
