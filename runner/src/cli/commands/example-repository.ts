import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundled } from '../../base/bundle.ts';
import { NOWHERE, runGit } from '../../host/git.ts';
import { identityOf, RUNNER } from '../../workspace/repo.ts';

/** Makes a bare repository of `examples/word-count` in a new folder, to stand for a team's remote. */
export async function createExampleRepository(parent: string): Promise<string> {
  const folder = mkdtempSync(join(parent, 'example-'));
  const [remote, files] = [join(folder, 'word-count.git'), join(folder, 'files')];
  const { name, email } = identityOf(RUNNER);
  // The owner's settings could ask for a signature, or run hooks.
  const env = { GIT_CONFIG_GLOBAL: NOWHERE, GIT_CONFIG_NOSYSTEM: '1' };
  const git = (...args: string[]) =>
    runGit([`user.name=${name}`, `user.email=${email}`], args, { cwd: files, env });
  cpSync(bundled('../examples/word-count'), files, { recursive: true });
  await git('init', '--initial-branch=main');
  await git('add', '--all');
  await git('commit', '--message=Count the words of a text');
  await git('clone', '--bare', '.', remote);
  rmSync(files, { recursive: true });
  return remote;
}
