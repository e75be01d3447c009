import type { Offer } from '@company-agents/shared/contract/runners';
import { canonicalAddress } from '@company-agents/shared/repositories';
import type { LiveConfig } from '../config/live.ts';
import { allowsRepository } from '../config/repositories.ts';
import type { SecretStore } from '../vault/secrets.ts';
import type { Forge } from './forge.ts';
import { ForgeError } from './forge.ts';
import type { GitHubHosts } from './github/hosts.ts';

/** This machine's way to forges. Their code is loaded on first use. */
export class Forges {
  /** How its tokens fared when it last polled, by company. */
  readonly standing = new Map<string, Offer['forge']>();
  readonly #config: LiveConfig;
  readonly #secrets: SecretStore;
  #github: Promise<GitHubHosts> | undefined;

  constructor(config: LiveConfig, secrets: SecretStore) {
    [this.#config, this.#secrets] = [config, secrets];
  }

  /** `address` may be in any spelling. Requests end when `signal` aborts. */
  async open(address: string, signal: AbortSignal): Promise<Forge> {
    const { github, allowedRepositories } = this.#config.current;
    if (!allowsRepository(allowedRepositories, address))
      throw new ForgeError('lacking', `This machine's allowedRepositories leave out ${address}.`);
    this.#github ??= import('./github/hosts.ts').then(({ GitHubHosts }) => new GitHubHosts(this.#secrets));
    return (await this.#github).open(github, canonicalAddress(address), signal);
  }
}
