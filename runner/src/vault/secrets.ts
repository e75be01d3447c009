import { LIMITS } from '@company-agents/shared/limits';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { tryLock } from '../base/file-lock.ts';
import type { Home } from '../base/paths.ts';
import { checkStored } from '../base/stored.ts';
import { checkSecretName } from '../config/secret-references.ts';
import { Vault } from './vault.ts';

const FILE = 'user-secrets';
const LOCK_WAIT_MS = 10_000;

const secret = z.object({ name: z.string(), value: z.string(), updatedAt: z.string() });
const secretsFile = z.object({ version: z.literal(1), secrets: z.array(secret) });
type Secret = z.output<typeof secret>;

/** The secrets that the machine's owner has set. Each use reads the file, so a change needs no restart. */
export class SecretStore {
  readonly #home: Home;
  #opened: Vault | undefined;

  constructor(home: Home, vault?: Vault) {
    this.#home = home;
    this.#opened = vault;
  }

  /** Opened only when needed, since that may create a master key or ask the keychain. */
  get #vault(): Vault {
    this.#opened ??= new Vault(this.#home);
    return this.#opened;
  }

  async list(): Promise<Omit<Secret, 'value'>[]> {
    return (await this.#read()).map(({ name, updatedAt }) => ({ name, updatedAt }));
  }

  async all(): Promise<Record<string, string>> {
    return Object.fromEntries((await this.#read()).map(({ name, value }) => [name, value]));
  }

  /** The values of these secrets, all of which must be set. */
  async values(names: string[]): Promise<Record<string, string>> {
    const all = names.length ? await this.#read() : [];
    return Object.fromEntries(
      names.map((name) => {
        const found = all.find((each) => each.name === name);
        if (!found) throw new UserError(unsetSecret(name));
        return [name, found.value];
      }),
    );
  }

  set(name: string, value: string): Promise<void> {
    checkSecretName(name);
    if (!value) throw new UserError('The value is empty, so nothing was set.');
    if (value.includes('\0')) throw new UserError('The value is not text. Encode it first, as with base64.');
    if (Buffer.byteLength(value) > LIMITS.secretBytes)
      throw new UserError(`The value is over the limit of ${LIMITS.secretBytes} bytes.`);
    return this.#change((all) => {
      const others = all.filter((each) => each.name !== name);
      if (others.length >= LIMITS.secrets)
        throw new UserError(`A machine holds at most ${LIMITS.secrets} secrets.`);
      return [...others, { name, value, updatedAt: new Date().toISOString() }];
    });
  }

  remove(name: string): Promise<void> {
    checkSecretName(name);
    return this.#change((all) => {
      if (!all.some((each) => each.name === name)) throw new UserError(`There is no secret ${name}.`);
      return all.filter((each) => each.name !== name);
    });
  }

  async #read(): Promise<Secret[]> {
    const stored = await this.#vault.read(FILE);
    return stored ? checkStored(this.#vault.pathOf(FILE), secretsFile, stored).secrets : [];
  }

  async #change(change: (all: Secret[]) => Secret[]): Promise<void> {
    using lock = tryLock(this.#home, FILE, LOCK_WAIT_MS);
    if (!lock) throw new UserError('Another command is changing the secrets. Try again.');
    const secrets = change(await this.#read()).sort((a, b) => a.name.localeCompare(b.name));
    await this.#vault.write(FILE, { version: 1, secrets });
  }
}

export function unsetSecret(name: string): string {
  return `The secret ${name} is not set on this machine. Run \`company-agents secret set ${name}\`.`;
}
