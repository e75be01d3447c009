import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';

/** A 256-bit bearer token. The prefix tells people and secret scanners what it opens. */
export function newToken(prefix: string): string {
  return `${prefix}_${randomBytes(32).toString('base64url')}`;
}

/** Tokens are random, so one round of SHA-256 is all that storing them needs. */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

export function sameToken(a: string, b: string): boolean {
  return timingSafeEqual(Buffer.from(hashToken(a)), Buffer.from(hashToken(b)));
}

export function bearerToken(authorization: string | null | undefined): string | undefined {
  return authorization?.match(/^Bearer +(\S+) *$/i)?.[1];
}
