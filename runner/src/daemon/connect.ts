import { rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { connectedUrl, saveConnection } from '../base/connection-file.ts';
import { UserError } from '../base/errors.ts';
import { tryLock } from '../base/file-lock.ts';
import type { Home } from '../base/paths.ts';
import { loadConfig } from '../config/load.ts';
import { nameOfPerson } from '../host/person.ts';
import { certifyDevice } from '../link/certify-device.ts';
import { Plane } from '../link/plane.ts';
import { openKeys, parseCode, tokenOf } from '../vault/invite-code.ts';
import { Keyring } from '../vault/keyring.ts';
import { Vault } from '../vault/vault.ts';

export interface ConnectOptions {
  home: Home;
  /** Leave the control plane that this home uses now, and its companies. */
  switch?: boolean;
  warn(message: string): void;
}

interface Connecting {
  url: string;
  keyring: Keyring;
  plane: Plane;
  machineName: string;
}

const LOOPBACK = /^(127\.\d+\.\d+\.\d+|localhost|\[::1\])$/;

export function connectAsOwner(options: ConnectOptions, address: string, setupToken: string) {
  return connectTo(options, address, async ({ plane, machineName }) => {
    await plane.enrol(setupToken, machineName);
    return {};
  });
}

export function joinByInvite(options: ConnectOptions, text: string, memberName?: string) {
  const code = parseCode(text);
  return connectTo(options, code.url, async ({ url, keyring, plane, machineName }) => {
    const answer = await plane.present('invites.redeem', tokenOf(code), machineName, {
      memberName: memberName ?? (await nameOfPerson()),
    });
    const keys = await openKeys(code, answer.sealedKeys);
    // Saved before the keys, or a retry would mistake them for an embedded company's.
    saveConnection(options.home, url);
    await keyring.addKeys(code.companyId, keys);
    await certifyDevice(keyring, plane, code.companyId);
    return { company: { ...answer.company, id: code.companyId }, member: answer.member };
  });
}

/** Runs `enrol` against a control plane and, if that succeeds, makes it the one that `up` uses. */
export async function connectTo<Result extends object>(
  options: ConnectOptions,
  address: string,
  enrol: (connecting: Connecting) => Promise<Result>,
) {
  const { home } = options;
  const url = originOf(address);
  using _lock = lockHome(home);
  const keyring = await Keyring.open(new Vault(home));
  if (!options.switch) checkNothingIsLeft(home, keyring, url);
  if (url.startsWith('http:') && !isLoopback(url)) {
    options.warn(
      `${url} is plain HTTP. Your work stays sealed, but anyone on the path can read this machine's token and act as it. Use HTTPS, a VPN or an SSH tunnel.`,
    );
  }
  using plane = new Plane(url, keyring);
  const result = await enrol({
    url,
    keyring,
    plane,
    machineName: loadConfig(home.config).name ?? hostname(),
  });
  saveConnection(home, url);
  return { url, deviceId: keyring.device.id, ...result };
}

/** Returns the URL that the home was connected to. */
export function disconnect(home: Home): string | undefined {
  using _lock = lockHome(home);
  const url = connectedUrl(home);
  rmSync(home.connection, { force: true });
  return url;
}

function lockHome(home: Home): Disposable {
  const lock = tryLock(home, 'runner');
  if (!lock) throw new UserError('Stop company-agents up on this home first.');
  return lock;
}

export const isLoopback = (url: string): boolean => LOOPBACK.test(new URL(url).hostname);

function originOf(address: string): string {
  const parsed = URL.parse(address.trim());
  if (parsed && /^https?:$/.test(parsed.protocol)) return parsed.origin;
  throw new UserError(`"${address}" is not a control plane's URL. It looks like https://agents.example.com.`);
}

/** A home uses one control plane, so switching would hide its existing companies. */
function checkNothingIsLeft(home: Home, keyring: Keyring, url: string): void {
  const current = connectedUrl(home);
  if (current === url || !keyring.companyIds().length) return;
  throw new UserError(
    `This home has companies on ${current ?? 'its embedded control plane'}, and a home uses one control plane. ` +
      'To keep both, set COMPANY_AGENTS_HOME to another folder. ' +
      (current
        ? 'To move them, run company-agents backup, repeat this with --switch, then run company-agents restore.'
        : 'To move them, run company-agents share. To leave them behind, repeat this with --switch.'),
  );
}
