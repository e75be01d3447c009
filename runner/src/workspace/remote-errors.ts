import { isDiskFull, UserError } from '../base/errors.ts';
import { GitError } from '../host/git.ts';

/** This machine cannot talk to the remote now. Another machine, or a later try, may. */
export class Unreachable extends UserError {}

/** The remote heard a push, and said no. */
export class Refused extends UserError {
  /** Someone else has moved the ref since it was fetched. */
  readonly moved: boolean;
  readonly tooLarge: boolean;

  constructor(what: string, said: string) {
    const tooLarge = TOO_LARGE.test(said);
    const cause = tooLarge
      ? ': something in it is too large'
      : /protected/i.test(said)
        ? ': the branch is protected'
        : '';
    super(`The remote refused ${what}${cause}. It said: ${said}`);
    [this.moved, this.tooLarge] = [MOVED.test(said), tooLarge];
  }
}

const MOVED =
  /\((fetch first|non-fast-forward|stale info|failed to update ref|incorrect old value provided|reference already exists)\)|cannot lock ref/;
const TOO_LARGE = /too (large|big)|exceeds|large files? detected|size limit|HTTP 413/i;
const REFUSAL = /\[(remote )?rejected\]|hook declined|unpack failed|HTTP 413/;
const CAUSES: [RegExp, string][] = [
  [
    /Authentication failed|could not read (Username|Password)|Permission denied|Access denied|error: 40[13]|denied to /i,
    "this machine's git credentials are missing, have expired, or do not allow it",
  ],
  [
    /Host key verification failed/,
    "this machine does not know the host's SSH key. Connect to it once with ssh",
  ],
  [
    /not found|does not appear to be a git repository|does not exist|error: 404/i,
    "there is no repository at that address, or this machine's credentials cannot see it",
  ],
  [
    /Could not resolve|Failed to connect|Connection (refused|timed out|reset)|no answer in|too slow/i,
    'its host does not answer',
  ],
];

/** Says why a call to a remote failed. `pushed` names what was being pushed. */
export function remoteError(error: unknown, address: string, pushed?: string): unknown {
  if (isDiskFull(error) || !(error instanceof UserError)) return error;
  const printed = error instanceof GitError ? error.stderr : error.message;
  const lines = printed
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !/^(hint:|To |remote:$)/.test(line));
  // A credential helper or a URL rewrite can put a password in the address that git prints.
  const said = lines
    .slice(-12)
    .join('\n')
    .replace(/(\w+:\/\/)[^\s/]*@/g, '$1');
  if (pushed && (REFUSAL.test(printed) || TOO_LARGE.test(printed))) return new Refused(pushed, said);
  const cause = CAUSES.find(([pattern]) => pattern.test(said))?.[1];
  return new Unreachable(
    `Could not ${pushed ? 'push to' : 'fetch'} ${address}${cause ? `: ${cause}` : ''}. Git said: ${said}`,
  );
}
