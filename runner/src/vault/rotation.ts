import type { KeyRotation, KeyState, KeyWrap } from '@company-agents/shared/contract/keys';
import { Cipher, type EpochKey, newKey } from '@company-agents/shared/sealing/cipher';
import { publicKeyOf, unwrapKey, wrapKey } from '@company-agents/shared/sealing/key-wrap';
import { certifiedKey, certify } from './certificates.ts';
import { newest } from './keyring.ts';

/** A device or a recovery kit. */
export interface Holder {
  id: string;
  secret: string;
}

/** Extends `keys` by each later epoch in `wraps`. Every step is authenticated by the one before it. */
export async function followWraps(
  companyId: string,
  holder: Holder,
  keys: readonly EpochKey[],
  wraps: KeyWrap[],
): Promise<EpochKey[]> {
  const followed = [...keys];
  for (const { epoch, wrap } of wraps) {
    const previous = newest(followed);
    if (epoch !== previous.epoch + 1) continue;
    followed.push(await unwrapKey({ companyId, holderId: holder.id, previous }, holder.secret, wrap));
  }
  return followed;
}

/** Makes the key that follows `previous`, wrapped for this device and for each holder whose certificate opens. */
export async function planRotation(
  companyId: string,
  device: Holder,
  previous: EpochKey,
  holders: KeyState['holders'],
) {
  const next = { epoch: previous.epoch + 1, key: newKey() };
  const [before, after] = [new Cipher(companyId, [previous]), new Cipher(companyId, [next])];
  const rotation: KeyRotation = { epoch: next.epoch, recipients: [], refused: [] };
  const handovers = [];
  for (const holder of holders) {
    const { id, kind, name } = holder;
    const publicKey = await (id === device.id ? publicKeyOf(device.secret) : certifiedKey(before, holder));
    // A member who certifies a malformed key must not be able to stop rotations.
    const wrap =
      publicKey &&
      (await wrapKey({ companyId, holderId: id, previous }, publicKey, next.key).catch(() => undefined));
    if (wrap) handovers.push({ id, wrap, certificate: await certify(after, id, publicKey) });
    rotation[wrap ? 'recipients' : 'refused'].push({ id, kind, name });
  }
  return { rotation, handovers };
}
