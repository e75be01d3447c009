import { id, newId } from '@company-agents/shared/contract/common';
import { epochKeys } from '@company-agents/shared/contract/keys';
import { ApiError } from '@company-agents/shared/errors';
import { Cipher, type EpochKey, newKey } from '@company-agents/shared/sealing/cipher';
import { newToken } from '@company-agents/shared/tokens';
import { z } from 'zod';
import { checkStored } from '../base/stored.ts';
import type { Vault } from './vault.ts';

export const newest = (keys: readonly EpochKey[]): EpochKey =>
  keys.reduce((best, key) => (key.epoch > best.epoch ? key : best));

const keyringFile = z.object({
  version: z.literal(1),
  /** The token authenticates to the control plane. The secret stays here, and decrypts this device's keys. */
  device: z.object({ id, token: z.string(), secret: z.string() }),
  companies: z.record(id, z.object({ keys: epochKeys })),
});
type KeyringFile = z.output<typeof keyringFile>;

/** This machine's identity, and the key of each company that it belongs to. */
export class Keyring {
  readonly #vault: Pick<Vault, 'write'>;
  readonly #ciphers = new Map<string, Cipher>();
  readonly #listeners = new Set<(companyId: string) => void>();
  #file: KeyringFile;
  #saving: Promise<unknown> = Promise.resolve();
  /** Called to fetch keys before a value of an unknown epoch fails to decrypt. */
  seekNewKeys: ((companyId: string) => Promise<unknown>) | undefined;

  private constructor(vault: Pick<Vault, 'write'>, file: KeyringFile) {
    this.#vault = vault;
    this.#file = file;
  }

  static async open(vault: Vault): Promise<Keyring> {
    const stored = await vault.read('keyring');
    if (stored) return new Keyring(vault, checkStored(vault.pathOf('keyring'), keyringFile, stored));
    const file: KeyringFile = {
      version: 1,
      device: { id: newId(), token: newToken('ca_device'), secret: newKey() },
      companies: {},
    };
    await vault.write('keyring', file);
    return new Keyring(vault, file);
  }

  get device(): KeyringFile['device'] {
    return this.#file.device;
  }

  /** This device with no keys, and none saved: for a company that lasts only as long as one command. */
  scratch(): Keyring {
    return new Keyring({ write: async () => {} }, { ...this.#file, companies: {} });
  }

  has(companyId: string): boolean {
    return Object.hasOwn(this.#file.companies, companyId);
  }

  companyIds(): string[] {
    return Object.keys(this.#file.companies);
  }

  /** Every epoch held, oldest first. Use one only through `deriveSecret`, with a purpose of your own. */
  keys(companyId: string): readonly EpochKey[] {
    const company = this.has(companyId) && this.#file.companies[companyId];
    if (!company) throw new ApiError('not_found', `This machine belongs to no company ${companyId}.`);
    return company.keys;
  }

  cipher(companyId: string): Cipher {
    const seek = async () => {
      await this.seekNewKeys?.(companyId);
      return this.keys(companyId);
    };
    const cipher = this.#ciphers.get(companyId) ?? new Cipher(companyId, this.keys(companyId), seek);
    this.#ciphers.set(companyId, cipher);
    return cipher;
  }

  /** Calls `listener` whenever a company's key has gained an epoch. */
  onNewEpoch(listener: (companyId: string) => void): Disposable {
    this.#listeners.add(listener);
    return { [Symbol.dispose]: () => void this.#listeners.delete(listener) };
  }

  /** Adds the epochs that are not held yet. An existing epoch is never replaced. */
  async addKeys(companyId: string, keys: readonly EpochKey[]): Promise<void> {
    let added = false;
    await this.#change((file) => {
      const held = file.companies[companyId]?.keys ?? [];
      const byEpoch = new Map(held.map(({ epoch, key }) => [epoch, key]));
      if (keys.some(({ epoch, key }) => (byEpoch.get(epoch) ?? key) !== key)) {
        throw new ApiError(
          'conflict',
          `This home holds a different key for company ${companyId}. Set COMPANY_AGENTS_HOME to another folder.`,
        );
      }
      const fresh = keys.filter(({ epoch }) => !byEpoch.has(epoch));
      added = fresh.length > 0;
      file.companies[companyId] = { keys: [...held, ...fresh].sort((a, b) => a.epoch - b.epoch) };
    });
    if (added) for (const listener of this.#listeners) listener(companyId);
  }

  /** Makes a company's first key, unless it has one. The key is on disk before anything is sealed with it. */
  createKey(companyId: string): Promise<void> {
    return this.#change((file) => {
      file.companies[companyId] ??= { keys: [{ epoch: 1, key: newKey() }] };
    });
  }

  #change(edit: (file: KeyringFile) => void): Promise<void> {
    const saved = this.#saving.then(async () => {
      const file = structuredClone(this.#file);
      edit(file);
      await this.#vault.write('keyring', file);
      this.#file = file;
      this.#ciphers.clear();
    });
    this.#saving = saved.catch(() => {});
    return saved;
  }
}
