import { existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { id, newId } from '@company-agents/shared/contract/common';
import { messageOf } from '@company-agents/shared/errors';
import { newKey } from '@company-agents/shared/sealing/cipher';
import { decodeText } from '@company-agents/shared/text';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { readIfExists, writeAtomically } from '../base/files.ts';
import type { Home } from '../base/paths.ts';
import { readStored } from '../base/stored.ts';

export type KeyStore = 'file' | 'keychain';

const SERVICE = 'company-agents';
/** The entry is named by a random id, not by the home's path, so a home can be moved. */
const pointerFile = z.object({ version: z.literal(1), service: z.string(), account: id });

/** The one key that opens a home's secrets: in the OS keychain where there is one, else in a 0600 file. */
export class MasterKey {
  readonly #home: Home;
  readonly #file: string;
  readonly #pointer: string;

  constructor(home: Home) {
    this.#home = home;
    this.#file = join(home.secrets, 'master.key');
    this.#pointer = join(home.secrets, 'keychain.json');
  }

  /** The file takes precedence, so restoring it is always enough to open a home. */
  get store(): KeyStore | undefined {
    return existsSync(this.#file) ? 'file' : existsSync(this.#pointer) ? 'keychain' : undefined;
  }

  /** Reads the key, making it first in a new home. */
  load(): string {
    const stored = readIfExists(this.#file);
    if (stored) return decodeText(stored, this.#file).trim();
    const pointer = readStored(this.#pointer, pointerFile);
    if (pointer) return this.#fromKeychain(pointer.account);
    if (existsSync(join(this.#home.secrets, 'keyring.sealed'))) {
      throw new UserError(
        `${this.#file} is missing, and nothing in this home opens without it. Restore it from a backup.`,
      );
    }
    return this.#create();
  }

  /** The key is written to its new place, and read back, before it is removed from the old one. */
  moveTo(store: KeyStore): void {
    const key = this.load();
    if (store === this.store) return;
    if (store === 'keychain') {
      this.#toKeychain(key);
      rmSync(this.#file);
      return;
    }
    // The keychain's entry stays: earlier copies of this home need it.
    this.#toFile(key);
  }

  #create(): string {
    const key = newKey();
    const wanted = process.env.COMPANY_AGENTS_KEY_STORE?.toLowerCase();
    if (wanted && wanted !== 'file' && wanted !== 'keychain') {
      throw new UserError(`COMPANY_AGENTS_KEY_STORE must be file or keychain, not "${wanted}".`);
    }
    try {
      if (wanted === 'keychain' || (!wanted && mayHaveKeychain())) this.#toKeychain(key);
    } catch (error) {
      if (wanted) throw error;
    }
    if (!this.store) this.#toFile(key);
    return key;
  }

  #toFile(key: string): void {
    writeAtomically(this.#file, `${key}\n`, { flush: true });
  }

  #toKeychain(key: string): void {
    const account = readStored(this.#pointer, pointerFile)?.account ?? newId();
    try {
      entryOf(account).setPassword(key);
      if (entryOf(account).getPassword() !== key) throw new Error('it did not keep the key');
    } catch (error) {
      throw new UserError(`The OS keychain cannot be used here: ${messageOf(error)}`);
    }
    const pointer = { version: 1, service: SERVICE, account };
    writeAtomically(this.#pointer, `${JSON.stringify(pointer, null, 2)}\n`, { flush: true });
  }

  #fromKeychain(account: string): string {
    try {
      const key = entryOf(account).getPassword();
      if (!key) throw new Error('it has no such entry');
      return key;
    } catch (error) {
      throw new UserError(
        `The master key of ${this.#home.root} is in the OS keychain, which did not give it: ${messageOf(error)}. ` +
          'Unlock the keychain. To use this home elsewhere, first run this where it does open: company-agents key store file',
      );
    }
  }
}

function mayHaveKeychain(): boolean {
  return ['darwin', 'win32'].includes(process.platform) || Boolean(process.env.DBUS_SESSION_BUS_ADDRESS);
}

function entryOf(account: string) {
  const { Entry }: typeof import('@napi-rs/keyring') = createRequire(import.meta.url)('@napi-rs/keyring');
  // By default the library falls back to the kernel's keyring, which a reboot empties.
  return new Entry(SERVICE, account, { linux: { store: 'secret-service' } });
}
