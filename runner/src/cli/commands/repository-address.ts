import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { expandAddress, gitUrl, localPathOf } from '@company-agents/shared/repositories';
import { UserError } from '../../base/errors.ts';
import { expandPath } from '../../base/expand-path.ts';
import type { Cli } from '../terminal/cli.ts';
import { checkoutAround, gitIn } from '../terminal/git.ts';

/** `user:password@`, with or without a scheme, and whatever the password has in it. */
const PASSWORD = /^(\w+:\/\/)?[^/@:]{2,}:(?!\/\/|\d+\/).*@[\w.-]+[:/]/;
const URL_OR_SCP = /^(\w+:\/\/|[^/\\]{2,}:)/;
const HOST_AND_PATH = /^\w[\w-]*(\.[\w-]+)+\/[^/]/;

export const isFolder = (path: string) => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/** Turns what was typed after `--repo` into an address that means the same in any folder. */
export async function readRepository(cli: Cli, typed: string): Promise<string> {
  const text = typed.trim();
  if (!text) throw new UserError('--repo cannot be empty. To lift the repository, give none.');
  if (PASSWORD.test(text))
    throw new UserError("--repo cannot hold a password or a token. Use git's credential helper.");
  if (URL_OR_SCP.test(text) && !isFolder(text)) return checked(text);

  const path = resolve(isFolder(text) ? text : expandPath(text));
  const onGitHub = expandAddress(text);
  if (isFolder(path)) {
    if (onGitHub === text) return repositoryAt(path);
    throw new UserError(
      `--repo ${text} could be the folder here, or a repository on GitHub. Give ./${text} or ${onGitHub}.`,
    );
  }
  if (onGitHub !== text) return onGitHub;
  if (HOST_AND_PATH.test(text)) return checked(`https://${text}`);
  if (!localPathOf(text)) throw new UserError(`--repo: there is no folder ${path}.`);
  cli.warn(`This machine has no folder ${text}. The work waits for a machine that has a repository there.`);
  return text;
}

function checked(address: string): string {
  const problem = gitUrl.safeParse(address).error?.issues.at(-1);
  if (problem) throw new UserError(`--repo ${problem.message}.`);
  return address;
}

async function repositoryAt(folder: string): Promise<string> {
  const found =
    (await checkoutAround(folder)) ?? (await gitIn(folder).ask('rev-parse', '--absolute-git-dir'));
  if (found) return found;
  throw new UserError(`${folder} is not in a git repository. Make one there with git init, and commit.`);
}
