import { certify } from '../vault/certificates.ts';
import type { Keyring } from '../vault/keyring.ts';
import type { Plane } from './plane.ts';

/** Makes this device a recipient of the keys that others will make. */
export async function certifyDevice(keyring: Keyring, plane: Plane, companyId: string): Promise<void> {
  const { publicKeyOf } = await import('@company-agents/shared/sealing/key-wrap');
  const cipher = keyring.cipher(companyId);
  const certificate = await certify(cipher, keyring.device.id, await publicKeyOf(keyring.device.secret));
  await plane.callsIn(companyId)('keys.certify', { body: { epoch: cipher.epoch, certificate } });
}
