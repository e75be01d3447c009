import type { Cipher } from '@company-agents/shared/sealing/cipher';

const bindingOf = (holderId: string) => ({ field: 'holder.publicKey', ids: [holderId] });

/** Certifies a public key, in a form that the control plane can store but not forge. */
export function certify(cipher: Cipher, holderId: string, publicKey: string): Promise<string> {
  return cipher.seal(publicKey, bindingOf(holderId));
}

/** The public key in a certificate. `cipher` must hold the newest epoch alone, since removed devices know the rest. */
export async function certifiedKey(
  cipher: Cipher,
  { id, certificate }: { id: string; certificate: string | null },
): Promise<string | undefined> {
  const publicKey = await cipher.open(certificate, bindingOf(id)).catch(() => undefined);
  return typeof publicKey === 'string' ? publicKey : undefined;
}
