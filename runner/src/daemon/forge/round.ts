import type { Call } from '@company-agents/shared/api/routes';
import type { EpochKey } from '@company-agents/shared/sealing/cipher';
import type { Forge } from '../../forge/forge.ts';

/** What one round of polling for one company is handed. */
export interface Round {
  call: Call;
  keys: readonly EpochKey[];
  /** `repository` is a canonical address. */
  open(repository: string): Promise<Forge>;
  /** Removes this machine's secrets from text that is to be posted or stored. */
  redacted(text: string): string;
  warn(message: string): void;
  /** What earlier rounds have dealt with, for the task or project at hand. It only saves requests. */
  seen: Set<string>;
}
