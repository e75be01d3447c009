import { Buffer } from 'node:buffer';
import { hkdfSync } from 'node:crypto';

/** A 256-bit secret for one purpose. It tells nothing of `secret`, nor of any other purpose's. Both are base64url. */
export function deriveSecret(secret: string, purpose: string): string {
  const derived = hkdfSync('sha256', Buffer.from(secret, 'base64url'), '', `ca1 ${purpose}`, 32);
  return Buffer.from(derived).toString('base64url');
}
