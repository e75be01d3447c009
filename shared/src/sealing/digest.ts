import { createHmac } from 'node:crypto';
import type { EpochKey } from './cipher.ts';
import { deriveSecret } from './derive.ts';

/**
 * Lets the control plane see that two sealed things are equal, and nothing more. It is keyed by the company's
 * first key, which every device keeps, so that it stays the same when the key is rotated.
 */
export function keyedDigest(keys: readonly EpochKey[], purpose: string, ...parts: string[]): string {
  const first = keys.reduce((oldest, key) => (key.epoch < oldest.epoch ? key : oldest));
  const hmac = createHmac('sha256', deriveSecret(first.key, `digest ${purpose}`));
  return hmac.update(JSON.stringify(parts)).digest('base64url').slice(0, 22);
}
