import { join } from 'node:path';
import { Cipher } from '@company-agents/shared/sealing/cipher';
import { UserError } from '../base/errors.ts';
import { readIfExists, writeAtomically } from '../base/files.ts';
import type { Home } from '../base/paths.ts';
import { MasterKey } from './master-key.ts';

const FILE_BYTES = 16 * 1024 * 1024;

/** The machine's secret files, each encrypted under its one master key. */
export class Vault {
  readonly #folder: string;
  readonly #cipher: Cipher;

  constructor(home: Home) {
    this.#folder = home.secrets;
    this.#cipher = new Cipher('vault', [{ epoch: 1, key: new MasterKey(home).load() }]);
  }

  pathOf(name: string): string {
    return join(this.#folder, `${name}.sealed`);
  }

  async read(name: string): Promise<unknown> {
    const content = readIfExists(this.pathOf(name));
    if (!content) return undefined;
    try {
      return await this.#cipher.open(content.toString().trim(), { field: name, ids: [] });
    } catch {
      throw new UserError(
        `${this.pathOf(name)} does not open with this home's master key. Restore both from one backup.`,
      );
    }
  }

  async write(name: string, value: unknown): Promise<void> {
    const content = await this.#cipher.seal(value, { field: name, ids: [] }, FILE_BYTES);
    writeAtomically(this.pathOf(name), `${content}\n`, { flush: true });
  }
}
