import { z } from 'zod';

/** Leaves out git's `ext::` and other helpers that run a command, and anything that reads as an option. */
const GIT_URL =
  /^((https?|ssh|git|file):\/\/[^\s-]\S*|(\w[\w.-]*@)?\w[\w.-]+:(?!:|\/\/)\S+|\/.+|[A-Za-z]:[\\/].+)$/;

const CREDENTIAL = /^\w+:\/\/([^/]*:[^/]*|(gh[pousr]_|github_pat_|glpat-)[^/]*)@/i;
const SHORTHAND = /^[A-Za-z\d][\w-]*\/[\w.-]+$/;
const SCP_LIKE = /^(?:[\w.-]+@)?([\w.-]{2,}):(?!\/\/)(.+)$/;

export const gitUrl = z
  .string()
  .max(2000)
  .regex(
    GIT_URL,
    'must be an https, ssh or file URL, user@host:path, owner/name on GitHub, or an absolute path',
  )
  .refine((url) => !url.includes('{{'), 'cannot be a template')
  .refine((url) => !CREDENTIAL.test(url), "cannot hold a password or a token. Use git's credential helper");

export const branchName = z
  .string()
  .max(200)
  .regex(
    /^(?!.*(\.\.|\/\/|\/\.|\.lock(\/|$)))[\p{L}\p{N}_][\p{L}\p{M}\p{N}_./#+@=,-]*$/u,
    'must be a git branch name, of letters, digits and _ . / - # + @ = ,',
  );

/** A machine of 0.1.0 may be given a workflow, and reads no other names in one. */
export const workflowBranchName = z
  .string()
  .max(200)
  .regex(
    /^(?!.*(\.\.|\/\/|\/\.|\.lock(\/|$)))[\p{L}\p{N}_][\p{L}\p{N}_./-]*$/u,
    'must be a git branch name, of letters, digits and _ . / -',
  );

/** `owner/name` is a repository on GitHub. Any other address is left as it is. */
export function expandAddress(address: string): string {
  return SHORTHAND.test(address) ? `https://github.com/${address.replace(/\.git$/, '')}.git` : address;
}

/** An address as a person may write it. */
export const repositoryAddress = z.string().trim().overwrite(expandAddress).pipe(gitUrl);

/** The path of a repository on this machine's disk, if that is what the address names. */
export function localPathOf(address: string): string | undefined {
  if (/^file:\/\//i.test(address))
    return decodeURIComponent(new URL(address).pathname).replace(/^\/(?=[A-Za-z]:)/, '');
  return /^(\/|[A-Za-z]:[\\/])/.test(address) ? address : undefined;
}

/** One spelling for all the addresses of a repository: `host/path` in lower case, or a path on disk. */
export function canonicalAddress(given: string): string {
  const address = expandAddress(given);
  const local = localPathOf(address);
  if (local) return local.replace(/([\\/]+\.git)?[\\/]*$/, '');
  const [, host, path] = address.match(SCP_LIKE) ?? [];
  const url = host ? undefined : URL.parse(address);
  // SSH and HTTPS reach one repository on different ports, so only a web port is part of its name.
  const where = url
    ? (url.protocol === 'ssh:' ? url.hostname : url.host) + url.pathname
    : host
      ? `${host}/${path}`
      : address;
  return where
    .replace(/\/+/g, '/')
    .replace(/(\.git)?\/?$/, '')
    .toLowerCase();
}
