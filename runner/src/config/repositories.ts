import { posix } from 'node:path';
import { canonicalAddress, localPathOf } from '@company-agents/shared/repositories';
import { ofKind } from '@company-agents/shared/value-kinds';
import { z } from 'zod';
import { expandPath, unsetVariableIn } from '../base/expand-path.ts';
import { wildcard } from '../base/wildcard.ts';

const pathInside = z
  .string()
  .trim()
  .overwrite((path) => path.replaceAll('\\', '/').replace(/^(\.\/)+|\/+$/g, ''))
  .refine(
    (path) => path.split('/').every((part) => part && !/^(\.\.?|\.git|~|[A-Za-z]:)$|[*?]/i.test(part)),
    'must be a path inside the repository, such as .env, with no wildcard',
  );

const repositorySettings = z.strictObject({
  from: ofKind('path', z.string())
    .min(1)
    .optional()
    .describe(
      'A checkout of yours that files are copied from, and whose signing settings count. A repository that is a checkout needs none.',
    ),
  copy: z
    .array(pathInside)
    .max(100)
    .optional()
    .describe(
      'Files and folders that git ignores, which are copied into each workspace and never pushed. At most 1,000 files of 64 MiB each.',
    ),
  secrets: z
    .array(z.string().regex(/^[A-Za-z_]\w{0,99}$/, "must be a secret's name"))
    .max(100)
    .optional()
    .describe('Secrets of this machine that set-up and check commands get, as variables of the same name.'),
  agentSettings: z
    .boolean()
    .optional()
    .describe(
      "Let the repository's own hooks and settings for runtimes take effect. They can run any command, so this is off by default.",
    ),
  snapshots: z.boolean().optional().describe('With `false`, unfinished work is not pushed to the remote.'),
});
export type RepositorySettings = z.output<typeof repositorySettings>;

const pattern = z
  .string()
  .trim()
  .min(1)
  .max(2000)
  .refine(
    (written) => !/^!|, |\{[^}]*,/.test(written),
    'must be one address, in which only * is special. There is no ! to leave a repository out',
  );

/** `repositories` in `config.json`, by address. An address may have `*` in it. */
export const repositoriesConfig = z.record(pattern, repositorySettings);
export const allowedRepositories = z.array(pattern).max(1000);

/** Any spelling of an address matches any other, and `owner/name` is on GitHub. */
const patternOf = (written: string): string =>
  plain(expandPath(written).replace(/^(?=[\w*-]+\/[\w.*-]+$)/, 'github.com/'));

/** `..` is resolved, or `~/src/*` would match `~/src/../private`. */
const plain = (address: string): string => posix.normalize(canonicalAddress(address).replaceAll('\\', '/'));

const matches = (written: string, address: string): boolean => wildcard(patternOf(written), plain(address));

/** Why no repository can match an entry, if none can. */
export function whyNeverMatches(written: string): string | undefined {
  const unset = unsetVariableIn(expandPath(written));
  if (unset) return `${unset} is not set.`;
  if (/^\.\.?([\\/]|$)/.test(written)) return 'A path must be absolute, or start with ~/.';
  const pattern = patternOf(written);
  if (pattern.includes('*') || localPathOf(pattern)) return undefined;
  if (!/^((github|gitlab)\.com\/)?[^/]*$/.test(pattern)) return undefined;
  return `Write a whole address, such as owner/name, or "${written.replace(/\/$/, '')}/*" for all that are under it.`;
}

export const allowsRepository = (allowed: string[] | undefined, address: string): boolean =>
  !allowed || allowed.some((each) => matches(each, address));

/** The settings of every entry that matches. A longer pattern wins over a shorter. */
export function settingsFor(config: Record<string, RepositorySettings>, address: string): RepositorySettings {
  const entries = Object.entries(config).filter(([written]) => matches(written, address));
  const specific = (written: string) => (written.includes('*') ? written.length : Number.MAX_SAFE_INTEGER);
  return Object.assign(
    {},
    ...entries.sort(([a], [b]) => specific(a) - specific(b)).map(([, settings]) => settings),
  );
}
