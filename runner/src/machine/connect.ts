import { hostname } from 'node:os';
import { loadConfig } from '../config/load.ts';
import { saveConnection } from '../home/connection.ts';
import { tryLock } from '../home/lock.ts';
import type { Home } from '../home/paths.ts';
import { Keyring } from '../keys/keyring.ts';
import { Vault } from '../keys/vault.ts';
import { Plane } from '../link/plane.ts';
import { UserError } from '../user-error.ts';

export async function connectAsOwner(home: Home, address: string, setupToken: string) {
  const parsed = URL.parse(address);
  if (!parsed || !/^https?:$/.test(parsed.protocol)) {
    throw new UserError(
      `"${address}" is not a control plane's URL. It looks like https://agents.example.com.`,
    );
  }
  using lock = tryLock(home, 'runner');
  if (!lock) throw new UserError('Stop company-agents up on this home first.');
  const keyring = await Keyring.open(new Vault(home));
  using plane = new Plane(parsed.origin, keyring);
  await plane.enrol(setupToken, loadConfig(home.config).name ?? hostname());
  saveConnection(home, parsed.origin);
  return { url: parsed.origin, deviceId: keyring.device.id };
}
