import { existsSync, globSync } from 'node:fs';
import { join } from 'node:path';
import { localPathOf } from '@company-agents/shared/repositories';
import { expandPath } from '../../base/expand-path.ts';
import { loadConfig } from '../../config/load.ts';
import { allowsRepository, type RepositorySettings, settingsFor } from '../../config/repositories.ts';
import { findProgram } from '../../host/processes/which.ts';
import { hasLfsProgram, usesLfs } from '../../workspace/lfs.ts';
import { checkoutAt } from '../../workspace/mirror.ts';
import { Repo } from '../../workspace/repo.ts';
import type { Cli } from '../terminal/cli.ts';
import { gitIn } from '../terminal/git.ts';
import type { Check } from './doctor-check.ts';
import { openSecrets } from './secret.ts';

export async function git({ home }: Cli): Promise<Check[]> {
  const path = findProgram('git');
  if (!path)
    return [
      { name: 'git', status: 'fail', detail: "Not found. Install git, or no run's work can be saved." },
    ];
  const version = await gitIn(process.cwd()).run(['version']);
  return [{ name: 'git', status: 'ok', detail: `${path}, ${version}` }, ...(await lfs(home.mirrors))];
}

/** Git LFS matters only once this machine has worked on a repository that uses it. */
async function lfs(mirrors: string): Promise<Check[]> {
  if (hasLfsProgram()) return [{ name: 'git-lfs', status: 'ok', detail: findProgram('git-lfs') ?? '' }];
  for (const name of globSync('*.git', { cwd: mirrors })) {
    const repo = new Repo(join(mirrors, name), {});
    const newest = await repo.text(['rev-list', '-1', '--remotes']);
    if (!newest || !(await usesLfs(repo, newest))) continue;
    const detail =
      'Not found, and a repository that this machine works on uses it. Install git-lfs, or its agents see pointers in place of large files.';
    return [{ name: 'git-lfs', status: 'fail', detail }];
  }
  return [];
}

/** Each entry of `repositories` in `config.json`, as a run on that repository would find it. */
export async function repositories(cli: Cli): Promise<Check[]> {
  const config = loadConfig(cli.home.config);
  const entries = Object.entries(config.repositories);
  // Opening the secrets of a new home would create its master key.
  const needsSecrets = entries.some(([, { secrets }]) => secrets?.length) && existsSync(cli.home.secrets);
  const known = needsSecrets ? Object.keys(await (await openSecrets(cli)).all()) : [];
  return entries.map(([written, own]): Check => {
    const [name, address, isPattern] = [`repository ${written}`, expandPath(written), written.includes('*')];
    const settings = isPattern ? own : settingsFor(config.repositories, address);
    const problems = [
      ...(isPattern && !own.from ? [] : fileProblems(settings, address)),
      ...(settings.secrets ?? [])
        .filter((secret) => !known.includes(secret))
        .map((secret) => `There is no secret ${secret}. Add it with: company-agents secret set ${secret}`),
    ];
    if (problems.length) return { name, status: 'fail', detail: problems.join(' ') };
    return isPattern || allowsRepository(config.allowedRepositories, address)
      ? { name, status: 'ok', detail: 'ready' }
      : {
          name,
          status: 'note',
          detail: '"allowedRepositories" leaves it out, so it is never worked on here.',
        };
  });
}

function fileProblems({ from, copy = [] }: RepositorySettings, address: string): string[] {
  const folder = from ?? checkoutAt(address) ?? (copy.length ? undefined : localPathOf(address));
  if (!folder) return copy.length ? ['It names files to copy, and no "from" folder to copy them from.'] : [];
  if (!existsSync(folder)) return [`There is no folder ${folder}.`];
  const missing = copy.filter((path) => !existsSync(join(folder, path)));
  return missing.length ? [`${folder} lacks what is to be copied: ${missing.join(', ')}.`] : [];
}
