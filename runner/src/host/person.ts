import { name } from '@company-agents/shared/contract/common';
import { ownerEnvironment, runGit } from './git.ts';

const TIMEOUT_MS = 5000;

/** The name that this machine's owner has given git, or else the one that they log in with. */
export async function nameOfPerson(): Promise<string | undefined> {
  const asked = runGit([], ['config', '--global', '--includes', 'user.name'], {
    env: ownerEnvironment(),
    timeoutMs: TIMEOUT_MS,
  });
  const login = process.env.USER ?? process.env.USERNAME;
  const inGit = name.safeParse((await asked.catch(() => '')).toString()).data;
  return inGit ?? (login === 'root' ? undefined : name.safeParse(login).data);
}
