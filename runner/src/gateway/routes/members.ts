import type { Removal } from '@company-agents/shared/contract/keys';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { newKey } from '@company-agents/shared/sealing/cipher';
import { hashToken } from '@company-agents/shared/tokens';
import type { Machine } from '../../daemon/machine.ts';
import { certifyDevice } from '../../link/certify-device.ts';
import { formatCode, sealKeys, tokenOf } from '../../vault/invite-code.ts';
import { newest } from '../../vault/keyring.ts';
import type { GatewayHandlers } from './context.ts';

export const memberHandlers = {
  async 'invites.create'({ machine, call }, { params: { companyId }, body }) {
    const { url = machine.plane.http.url, ...terms } = body;
    if (machine.embedded) {
      throw new ApiError(
        'conflict',
        'This company is on an embedded control plane, which no other machine can reach. This moves it to a shared one, and makes the first invite: company-agents share',
      );
    }
    const keys = await keysToShare(machine, companyId);
    const code = { url: new URL(url).origin, companyId, secret: newKey() };
    const sealedKeys = await sealKeys(code, keys);
    const invite = await call('invites.store', {
      body: { ...terms, tokenHash: hashToken(tokenOf(code)), epoch: newest(keys).epoch, sealedKeys },
    });
    return { ...invite, code: formatCode(code), url: code.url };
  },

  async 'recoveryKits.create'({ machine, call }, { params: { companyId }, body: { passphrase } }) {
    const { makeKit } = await import('../../vault/recovery-kit.ts');
    const url = machine.embedded ? null : machine.plane.http.url;
    const keys = await keysToShare(machine, companyId);
    const { file, registration } = await makeKit({ url, companyId, keys }, passphrase);
    return { ...(await call('recoveryKits.store', { body: registration })), file };
  },

  'keys.rotate': ({ machine }, { params }) => machine.keys.rotate(params.companyId),

  'members.remove': ({ machine, call }, { params: { companyId, memberId } }) =>
    thenRotate(machine, companyId, memberId, call('members.remove', { memberId })),

  'devices.remove': ({ machine, call }, { params: { companyId, deviceId } }) =>
    thenRotate(machine, companyId, deviceId, call('devices.remove', { deviceId })),

  'recoveryKits.revoke': ({ machine, call }, { params: { companyId, kitId } }) =>
    thenRotate(machine, companyId, kitId, call('recoveryKits.revoke', { kitId })),
} satisfies Partial<GatewayHandlers>;

/** Whoever is given these may rotate the key, so this device must be a recipient first. */
async function keysToShare({ keys, keyring, plane }: Machine, companyId: string) {
  const { holders } = await keys.catchUp(companyId);
  const certified = holders.some(({ id, certificate }) => id === keyring.device.id && certificate);
  if (!certified) await certifyDevice(keyring, plane, companyId);
  return keyring.keys(companyId);
}

async function thenRotate(machine: Machine, companyId: string, namedId: string, removing: Promise<Removal>) {
  const removal = await removing.catch((error) => {
    // The removal may have succeeded, with only the response lost.
    void machine.keys.refresh(companyId);
    throw error;
  });
  if (removal.removedIds.includes(machine.keyring.device.id)) return removal;
  try {
    // The requested id is always excluded, whatever the control plane claims to have removed.
    return { ...removal, rotation: await machine.keys.rotate(companyId, [namedId, ...removal.removedIds]) };
  } catch (error) {
    throw new ApiError(
      error instanceof ApiError ? error.code : 'internal',
      `It was removed, but the key was not rotated. ${messageOf(error)} Run: company-agents key rotate`,
    );
  }
}
