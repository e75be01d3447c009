import { createHash } from 'node:crypto';
import { canonicalAddress } from '@company-agents/shared/repositories';
import { z } from 'zod';
import { writeAtomically } from '../base/files.ts';
import type { Home } from '../base/paths.ts';
import { readStored } from '../base/stored.ts';

const trustFile = z.object({
  version: z.literal(1),
  /** Digests of the approved `adapterConfig`s, by company and then agent. */
  companies: z.record(z.string(), z.record(z.string(), z.array(z.string()))),
  /** Digests of the approved set-up and check commands, each with its company and repository. */
  commands: z.array(z.string()).default([]),
});

/** A grant may still be on its way with the command from before a change. */
const KEPT_DIGESTS = 2;

export interface Commanded {
  id: string;
  adapterConfig: Record<string, unknown>;
}

export function digestOf(adapterConfig: Commanded['adapterConfig']): string {
  const sorted = (_: string, value: unknown) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return createHash('sha256').update(JSON.stringify(adapterConfig, sorted)).digest('hex');
}

/** `npm test` runs what its repository says, so a command is approved for one repository only. */
const commandDigest = (companyId: string, repository: string, command: string) =>
  digestOf({ companyId, repository: canonicalAddress(repository), command });

/** The commands that this machine's owner wrote or approved. Nothing from the control plane can add to it. */
export class TrustStore {
  readonly #path: string;
  readonly #file: z.output<typeof trustFile>;
  /** Agents whose command has changed elsewhere since it was approved. */
  readonly #outdated = new Set<string>();

  constructor(home: Home) {
    this.#path = home.trust;
    this.#file = readStored(home.trust, trustFile) ?? { version: 1, companies: {}, commands: [] };
  }

  /** For the offer, so that grants go only where they can run. */
  agentIds(companyId: string): string[] {
    return Object.keys(this.#file.companies[companyId] ?? {}).filter((id) => !this.#outdated.has(id));
  }

  trusts(companyId: string, { id, adapterConfig }: Commanded): boolean {
    return this.#file.companies[companyId]?.[id]?.includes(digestOf(adapterConfig)) ?? false;
  }

  /** Checks a grant's command, and stops offering to run an agent whose command is no longer the approved one. */
  admits(companyId: string, agent: Commanded): boolean {
    const trusted = this.trusts(companyId, agent);
    if (!trusted) this.#outdated.add(agent.id);
    return trusted;
  }

  grant(companyId: string, { id, adapterConfig }: Commanded): void {
    const agents = this.#file.companies[companyId] ?? {};
    const digests = [...new Set([digestOf(adapterConfig), ...(agents[id] ?? [])])].slice(0, KEPT_DIGESTS);
    this.#outdated.delete(id);
    this.#save(companyId, { ...agents, [id]: digests });
  }

  revoke(companyId: string, agentId: string): void {
    const { [agentId]: _, ...others } = this.#file.companies[companyId] ?? {};
    this.#save(companyId, others);
  }

  trustsCommand(companyId: string, repository: string, command: string): boolean {
    return this.#file.commands.includes(commandDigest(companyId, repository, command));
  }

  setCommands(companyId: string, repository: string, commands: string[], trusted: boolean): void {
    const digests = commands.map((command) => commandDigest(companyId, repository, command));
    const others = this.#file.commands.filter((each) => !digests.includes(each));
    this.#file.commands = trusted ? [...others, ...digests] : others;
    this.#save(companyId, this.#file.companies[companyId] ?? {});
  }

  /** Changes whenever a command is approved, or no longer is. */
  get commandsMark(): string {
    return `${this.#file.commands.length} ${this.#file.commands.at(-1)}`;
  }

  #save(companyId: string, agents: Record<string, string[]>): void {
    this.#file.companies[companyId] = agents;
    writeAtomically(this.#path, `${JSON.stringify(this.#file, null, 2)}\n`, { flush: true });
  }
}
