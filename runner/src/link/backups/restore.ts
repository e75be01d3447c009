import type { Call } from '@company-agents/shared/api/routes';
import { epochKeys } from '@company-agents/shared/contract/keys';
import { parse } from '@company-agents/shared/parse';
import { Cipher, type EpochKey } from '@company-agents/shared/sealing/cipher';
import { UserError } from '../../base/errors.ts';
import type { Home } from '../../base/paths.ts';
import { Keyring } from '../../vault/keyring.ts';
import { unlock } from '../../vault/passphrase.ts';
import type { Kit } from '../../vault/recovery-kit.ts';
import { followWraps } from '../../vault/rotation.ts';
import { Vault } from '../../vault/vault.ts';
import { type Header, readBackup, readHeader } from './file.ts';

export interface KeySources {
  home: Home;
  kit?: Kit;
  passphrase(): Promise<string>;
}

/** Decrypts the whole file, and sends nothing. */
export async function checkBackup(path: string, sources: KeySources) {
  const header = await readHeader(path);
  const keys = await findKeys(path, header, sources);
  const cipher = new Cipher(header.companyId, keys);
  return { header, keys, cipher, manifest: await readBackup(path, header, cipher) };
}

export async function restore(call: Call, path: string, sources: KeySources) {
  const { header, keys, cipher, manifest } = await checkBackup(path, sources);
  const target = { companyId: manifest.companyId, snapshotId: manifest.snapshot.id };
  await readBackup(path, header, cipher, (base64, part) =>
    call('restores.upload', { body: { ...target, part, base64 } }),
  );
  return call('restores.create', { body: { ...manifest, keys: [...keys] } });
}

async function findKeys(path: string, header: Header, sources: KeySources): Promise<readonly EpochKey[]> {
  const { companyId } = header;
  const { kit } = sources;
  if (kit && kit.companyId !== companyId) throw new UserError('That recovery kit is for another company.');
  if (kit)
    return followWraps(companyId, kit, kit.keys, header.kits.find(({ id }) => id === kit.id)?.wraps ?? []);

  const keyring = await Keyring.open(new Vault(sources.home));
  const held = keyring.has(companyId) ? keyring.keys(companyId) : [];
  if (held.some(({ epoch }) => epoch === header.epoch)) return held;
  if (header.keys)
    return parse(epochKeys, await unlock('backup', header.keys, await sources.passphrase()), path);
  throw new UserError(
    `This machine lacks the key that opens ${path}. Restore it on a machine of that company, or give a recovery kit with --kit.`,
  );
}
