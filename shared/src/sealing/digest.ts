import { Buffer } from 'node:buffer';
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

/** An id that every machine of a company makes alike, so that a record which several create exists once. */
export function keyedId(keys: readonly EpochKey[], purpose: string, ...parts: string[]): string {
  const hex = Buffer.from(keyedDigest(keys, purpose, ...parts), 'base64url').toString('hex');
  // A version 8 UUID, with a variant digit that no workflow step's id has.
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-8$3-a$4-');
}
