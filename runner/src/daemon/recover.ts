import { saveConnection } from '../base/connection-file.ts';
import { UserError } from '../base/errors.ts';
import { certifyDevice } from '../link/certify-device.ts';
import { type Kit, tokenOfKit } from '../vault/recovery-kit.ts';
import { followWraps } from '../vault/rotation.ts';
import { type ConnectOptions, connectTo } from './connect.ts';

/** Makes this machine a device of the owner who made the kit, with every key up to today's. */
export function recoverWithKit(options: ConnectOptions, kit: Kit, address = kit.url) {
  if (!address) {
    throw new UserError(
      'This kit is for an embedded control plane, whose data was in the lost home. Start company-agents up, then run: company-agents restore BACKUP --kit KIT',
    );
  }
  return connectTo(options, address, async ({ url, keyring, plane, machineName }) => {
    const { company, member, wraps } = await plane.present(
      'recoveryKits.redeem',
      tokenOfKit(kit),
      machineName,
    );
    const keys = await followWraps(kit.companyId, kit, kit.keys, wraps);
    saveConnection(options.home, url);
    await keyring.addKeys(kit.companyId, keys);
    await certifyDevice(keyring, plane, kit.companyId);
    return { company, member };
  });
}
