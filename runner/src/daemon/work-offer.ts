import { CLAUDE_CODE } from '../adapters/clis/runtimes.ts';
import type { AdapterEntry } from '../adapters/entry.ts';
import type { Config } from '../config/schema.ts';
import type { TrustStore } from '../vault/trusted-commands.ts';
import { digestOf } from '../vault/trusted-commands.ts';

/** A number that changes when the owner changes what this machine may do on repositories, so that tasks it passed on come back. */
export function workRevisionOf(
  { repositories, allowedRepositories, github }: Config,
  trust: TrustStore,
): number {
  return Number.parseInt(
    digestOf({ repositories, allowedRepositories, hosts: github.hosts, commands: trust.commandsMark }).slice(
      0,
      4,
    ),
    16,
  );
}

/** A check is confined as its author is. Where the author's adapter is unknown, it is confined as an agent CLI is. */
export function stageEntry(
  adapters: Map<string, AdapterEntry>,
  adapterType: string,
): AdapterEntry | undefined {
  return adapters.get(adapterType) ?? adapters.get(CLAUDE_CODE.name);
}
