import { UserError } from '../../base/errors.ts';
import { insideRepository } from '../files.ts';

/** A folder or file in a git repository. */
export interface GitAddress {
  url: string;
  ref?: string;
  path: string;
  /** `<ref>/<path>` from a GitHub address. A branch may have slashes, so only the repository can split it. */
  refAndPath?: string;
}

const GITHUB =
  /^(?:https?:\/\/)?(?:www\.)?github\.com\/([\w.-]+\/[\w.-]+?)(?:\.git)?(?:\/([^?#]*))?(?:\?[^#]*)?(?:#(.*))?$/i;
const SHORTHAND = /^(\w[\w-]*\/\.?\w[\w.-]*?)(?:\.git)?(?:\/(.*))?$/;
const GIT_URL = /^((https?|ssh|git|file):\/\/|\w[\w.-]*@\w[\w.-]*:)/i;

export const githubUrl = (repo: string): string => `https://github.com/${repo}`;
export const isGitAddress = (text: string): boolean =>
  [GITHUB, GIT_URL, SHORTHAND].some((form) => form.test(text));

/** A URL as it may be shown: without the password or token that it may carry. */
export const withoutCredentials = (text: string): string => text.replace(/(https?:\/\/)[^/@\s]*@/gi, '$1');

export function parseGitHubUrl(text: string): GitAddress | undefined {
  const [, repo, rest = '', folder] = text.match(GITHUB) ?? [];
  if (!repo) return undefined;
  const [, refAndPath] = rest.match(/^(?:tree|blob)\/(.+)$/) ?? [];
  const url = githubUrl(repo);
  return refAndPath
    ? { url, path: '.', refAndPath: insideRepository(refAndPath.replace(/(%[\da-f]{2})+/gi, decoded)) }
    : { url, path: insideRepository(rest || folder) };
}

export function parseGitAddress(text: string, ref?: string): GitAddress {
  const github = parseGitHubUrl(text);
  if (github) return { ...github, ref };
  if (GIT_URL.test(text)) {
    const [url = '', folder] = text.split('#');
    return { url, ref, path: insideRepository(folder) };
  }
  const [, repo, folder] = text.match(SHORTHAND) ?? [];
  if (repo) return { url: githubUrl(repo), ref, path: insideRepository(folder) };
  throw new UserError(
    `"${withoutCredentials(text)}" is not a git URL, a GitHub address or owner/repository.`,
  );
}

const decoded = (escapes: string): string => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString();
