import { scrypt } from 'node:crypto';
import { Cipher, newKey } from '@company-agents/shared/sealing/cipher';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';

const MOST_BYTES = 1024 * 1024;
/** OWASP's recommended cost for scrypt, which takes 128 MiB. */
const COST = { N: 2 ** 17, r: 8, p: 1 } as const;

/** The costs are bounded, so that a damaged file cannot exhaust the machine's memory. */
export const locked = z.object({
  kdf: z.literal('scrypt'),
  N: z.literal([2 ** 17, 2 ** 18, 2 ** 19, 2 ** 20]),
  r: z.literal(8),
  p: z.int().min(1).max(4),
  salt: z.base64url(),
  sealed: z.string(),
});
export type Locked = z.output<typeof locked>;

/** Seals a value under a passphrase. `what` names it in errors, and is part of what is authenticated. */
export async function lock(what: string, value: unknown, passphrase: string): Promise<Locked> {
  const settings = { kdf: 'scrypt', ...COST, salt: newKey() } as const;
  const cipher = await cipherOf(passphrase, settings);
  return { ...settings, sealed: await cipher.seal(value, { field: what, ids: [] }, MOST_BYTES) };
}

export async function unlock(what: string, value: Locked, passphrase: string): Promise<unknown> {
  const cipher = await cipherOf(passphrase, value);
  return cipher.open(value.sealed, { field: what, ids: [] }).catch(() => {
    throw new UserError(`That passphrase does not open this ${what}, or the file was altered.`);
  });
}

function cipherOf(passphrase: string, { N, r, p, salt }: Omit<Locked, 'sealed'>): Promise<Cipher> {
  return new Promise((resolve, reject) => {
    // Keyboards differ in how they compose accents, and Windows' `echo` leaves a space at the end of a file's line.
    scrypt(passphrase.normalize('NFKC').trim(), salt, 32, { N, r, p, maxmem: 256 * N * r }, (error, key) => {
      if (error) reject(error);
      else resolve(new Cipher('passphrase', [{ epoch: 1, key: key.toString('base64url') }]));
    });
  });
}
