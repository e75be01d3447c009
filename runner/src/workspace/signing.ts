import { messageOf } from '@company-agents/shared/errors';
import { UserError } from '../base/errors.ts';
import { askCheckout, type Mirror } from './mirror.ts';

const SIGNING_KEYS = '^(commit\\.gpgsign|user\\.(name|email|signingkey)|gpg\\..*)$';

/** Signs the commits that the remote does not have yet. It maps each commit to the one to push in its place. */
export type Signer = (commit: string) => Promise<(original: string) => string>;

/**
 * Honours the owner's `commit.gpgsign`. Agents never hold the key, so their commits are made again here, with
 * the agent as author and the owner as committer. `checkout` is a clone of the owner's whose settings count too.
 */
export function signerFor(mirror: Mirror, checkout = mirror.checkout): Signer {
  const owner = mirror.repo.with({ asOwner: true });
  return async (commit) => {
    const args = ['config', '-z', '--get-regexp', SIGNING_KEYS];
    const listed =
      mirror.address &&
      (await (checkout ? askCheckout(checkout, ...args) : owner.text(args)).catch(() => ''));
    const settings = (listed ?? '')
      .split('\0')
      .filter(Boolean)
      .map((entry) => entry.replace('\n', '='));
    const wanted = settings.findLast((each) => each.startsWith('commit.gpgsign'));
    const signed = new Map<string, string>();
    const counterpart = (original: string) => signed.get(original) ?? original;
    if (!wanted || /=(false|no|off|0|)$/i.test(wanted)) return counterpart;

    for (const each of await mirror.repo.commitsBetween([...mirror.remoteRefs.values()], commit)) {
      const shown = await mirror.repo.bytes([
        'show',
        '--no-patch',
        '--date=raw',
        '--format=format:%T%x00%P%x00%an%x00%ae%x00%ad%x00%B',
        each,
      ]);
      const [tree = '', parents = '', name = '', email = '', date = '', message = ''] = shown
        .toString()
        .split('\0');
      const env = { GIT_AUTHOR_NAME: name, GIT_AUTHOR_EMAIL: email, GIT_AUTHOR_DATE: date };
      const onto = parents
        .split(' ')
        .filter(Boolean)
        .flatMap((parent) => ['-p', counterpart(parent)]);
      const made = owner
        .with({ env, settings, timeoutMs: 60_000 })
        .text(['commit-tree', '--gpg-sign', ...onto, tree], message);
      signed.set(each, await made.catch(cannotSign));
    }
    return counterpart;
  };
}

function cannotSign(error: unknown): never {
  throw new UserError(
    `This machine's git settings ask for signed commits, and signing failed, so nothing was pushed. ${messageOf(error)}`,
  );
}
