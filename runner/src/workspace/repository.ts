import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CONTEXT_FOLDER, RUN_FOLDER, writeInside } from './files.ts';

export interface Committer {
  name: string;
  slug: string;
}

/**
 * Makes `path` a git repository, or mends one. It writes the few files of gitrepository-layout(5)
 * itself, since starting `git init` would cost more than all the rest of a dispatch.
 *
 * The config is always replaced. An agent can write there, and git would run a filter or
 * file monitor named in it with the runner's rights.
 */
export function prepareRepository(path: string, { name, slug }: Committer): void {
  const gitDir = join(path, '.git');
  const existing = lstatSync(gitDir, { throwIfNoEntry: false });
  if (existing && !existing.isDirectory()) throw new Error('its .git is no longer a folder');
  if (lstatSync(join(gitDir, 'commondir'), { throwIfNoEntry: false }))
    throw new Error('its .git points elsewhere');
  if (!existing) {
    for (const folder of ['objects', 'refs/heads'])
      mkdirSync(join(gitDir, folder), { recursive: true, mode: 0o700 });
    writeFileSync(join(gitDir, 'HEAD'), 'ref: refs/heads/main\n');
  }
  const config = [
    '[core]',
    'repositoryformatversion = 0',
    `filemode = ${process.platform !== 'win32'}`,
    'bare = false',
    '[user]',
    `name = ${JSON.stringify(/[\p{L}\p{N}]/u.test(name) ? name : slug)}`,
    `email = ${slug}@agents.invalid`,
    '[commit]',
    'gpgsign = false',
  ];
  writeInside(path, '.git/config', `${config.join('\n')}\n`);
  writeInside(path, '.git/info/exclude', `/${RUN_FOLDER}/\n/${CONTEXT_FOLDER}/\n`);
}
