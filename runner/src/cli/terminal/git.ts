import { GitError, NOWHERE, ownerEnvironment, runGit } from '../../host/git.ts';

/** A branch may bring hooks that an agent wrote, and looking at a checkout must not refresh its index. */
const SETTINGS = [`core.hooksPath=${NOWHERE}`];
const QUIETLY = { GIT_OPTIONAL_LOCKS: '0' };

/** Git in a folder of the person at the terminal, with their settings. */
export function gitIn(cwd: string) {
  const run = async (args: string[], input?: string) =>
    (await runGit(SETTINGS, args, { cwd, input, env: { ...ownerEnvironment(), ...QUIETLY } }))
      .toString()
      .trim();
  /** For a question to which git may have no answer. */
  const ask = (...args: string[]) =>
    run(args).catch((error) => {
      if (error instanceof GitError && !/dubious ownership/.test(error.stderr)) return undefined;
      throw error;
    });
  return { run, ask };
}
export type Git = ReturnType<typeof gitIn>;

/** The top of the checkout that a folder is in. */
export const checkoutAround = (folder: string) => gitIn(folder).ask('rev-parse', '--show-toplevel');
