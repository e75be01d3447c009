import { createWriteStream, renameSync, rmSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Call } from '@company-agents/shared/api/routes';
import type { Home } from '../../base/paths.ts';
import { Keyring } from '../../vault/keyring.ts';
import { lock } from '../../vault/passphrase.ts';
import { Vault } from '../../vault/vault.ts';
import { backupLines, FORMAT, type Header } from './file.ts';

/** Writes the company that `call` is in to `path`. With a passphrase, the file holds the company's keys too. */
export async function backUp(home: Home, call: Call, path: string, passphrase?: string) {
  const { id: companyId, name } = await call('companies.get', {});
  const snapshot = await call('snapshots.create', {});
  const { id, createdAt } = snapshot;
  const draft = `${path}.${id.slice(0, 8)}.partial`;
  try {
    const members = await call('members.list', {});
    const keyring = await Keyring.open(new Vault(home));
    const kits = (await call('recoveryKits.list', {})).map(({ id, wraps }) => ({ id, wraps }));
    const keys = passphrase ? await lock('backup', keyring.keys(companyId), passphrase) : undefined;
    const cipher = keyring.cipher(companyId);
    const { epoch } = cipher;
    const header: Header = { format: FORMAT, version: 1, id, companyId, name, createdAt, epoch, kits, keys };
    const readPart = async (part: number) =>
      (await call('snapshots.read', { snapshotId: id, part: String(part) })).base64;
    await pipeline(
      backupLines(cipher, header, { companyId, snapshot, members }, readPart),
      createWriteStream(draft, { mode: 0o600, flags: 'wx', flush: true }),
    );
    renameSync(draft, path);
    const opensWith = { passphrase: Boolean(keys), recoveryKitIds: kits.map((kit) => kit.id) };
    return { path, companyId, name, createdAt, rows: snapshot.rows, bytes: statSync(path).size, opensWith };
  } finally {
    rmSync(draft, { force: true });
    // If this fails the space is freed by the next backup.
    await call('snapshots.delete', { snapshotId: id }).catch(() => {});
  }
}
