import { resolve } from 'node:path';
import { gitUrl } from '@company-agents/shared/repositories';
import { askCheckout } from './mirror.ts';

/** The remote that the checkout's branch follows, or else `origin`. */
export async function upstreamOf(path: string) {
  const ask = (...args: string[]) => askCheckout(path, ...args).catch(() => '');
  const branch = await ask('symbolic-ref', '--quiet', '--short', 'HEAD');
  const followed = branch && (await ask('config', `branch.${branch}.remote`)).replace(/^\.$/, '');
  const url = await ask('config', `remote.${followed || 'origin'}.url`);
  if (!url) return null;
  const merged = followed ? (await ask('config', `branch.${branch}.merge`)).replace('refs/heads/', '') : '';
  // A password in the address stays in the checkout. The mirror uses git's credential helper.
  const address = url.replace(/^(https?:\/\/)[^/]*@/i, '$1');
  return { repository: gitUrl.safeParse(address).data ?? resolve(path, address), base: merged || null };
}
