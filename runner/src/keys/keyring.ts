import { id, newId } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { Cipher, newKey } from '@company-agents/shared/sealing/cipher';
import { newToken } from '@company-agents/shared/tokens';
import { z } from 'zod';
import { checkStored } from '../home/stored.ts';
import type { Vault } from './vault.ts';

const keyringFile = z.object({
  version: z.literal(1),
  device: z.object({ id, token: z.string() }),
  companies: z.record(id, z.object({ keys: z.array(z.object({ epoch: z.int(), key: z.string() })) })),
});
type KeyringFile = z.output<typeof keyringFile>;

/** This machine's identity, and the key of each company that it belongs to. */
export class Keyring {
  readonly #vault: Vault;
  readonly #ciphers = new Map<string, Cipher>();
  #file: KeyringFile;
  #saving: Promise<unknown> = Promise.resolve();

  private constructor(vault: Vault, file: KeyringFile) {
    this.#vault = vault;
    this.#file = file;
  }

  static async open(vault: Vault): Promise<Keyring> {
    const stored = await vault.read('keyring');
    if (stored) return new Keyring(vault, checkStored(vault.pathOf('keyring'), keyringFile, stored));
    const file: KeyringFile = {
      version: 1,
      device: { id: newId(), token: newToken('ca_device') },
      companies: {},
    };
    await vault.write('keyring', file);
    return new Keyring(vault, file);
  }

  get device(): { id: string; token: string } {
    return this.#file.device;
  }

  has(companyId: string): boolean {
    return Object.hasOwn(this.#file.companies, companyId);
  }

  companyIds(): string[] {
    return Object.keys(this.#file.companies);
  }

  cipher(companyId: string): Cipher {
    const company = this.has(companyId) && this.#file.companies[companyId];
    if (!company) throw new ApiError('not_found', `This machine belongs to no company ${companyId}.`);
    const cipher = this.#ciphers.get(companyId) ?? new Cipher(companyId, company.keys);
    this.#ciphers.set(companyId, cipher);
    return cipher;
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
