import { homedir } from 'node:os';
import type { MeteringReason } from '@company-agents/shared/contract/metering';
import { UserError } from '../../base/errors.ts';
import type { Config } from '../../config/schema.ts';

/** A provider, gateway or router that the meter relays to. */
export interface Upstream {
  /** The runtime's name for it, which is also tried in the price table. */
  name: string;
  url: string;
  /** It goes wherever the runtime put the run's token. A local server may need none. */
  key?: string;
  /** For credentials that go in headers of their own, or that change during a run. */
  signIn?: { headers(): Promise<Record<string, string>>; keys(): string[]; expire?(): void };
  /** Why it cannot be called. */
  problem?: string;
  /** The variables in which the runtime gets the meter's address and the run's token. */
  urlVariable?: string;
  keyVariable?: string;
}

/** Whether a run is metered, and with which providers. */
export interface MeterPlan {
  reason: MeteringReason;
  upstreams: Upstream[];
  /** The runtime's files that may hold a key. */
  keyFiles?: string[];
  /** Keys that the run does not use, and must not see either. */
  otherKeys?: string[];
}

export interface Lookup {
  env: Record<string, string | undefined>;
  /** The machine's secrets. One that is named as a key's variable stands in for that variable. */
  secrets(): Promise<Record<string, string>>;
  model: string | undefined;
  adapterConfig: Record<string, unknown>;
}

export type Planner = (lookup: Lookup) => MeterPlan | Promise<MeterPlan>;

export const reported = (reason: Exclude<MeteringReason, 'api_key'>): MeterPlan => ({
  reason,
  upstreams: [],
});

export const homeOf = (env: Lookup['env']): string => env.HOME || homedir();

/** The environment, with the machine's secrets wherever it has no value. */
export async function withSecrets({ env, secrets }: Lookup): Promise<Lookup['env']> {
  return { ...(await secrets()), ...Object.fromEntries(Object.entries(env).filter(([, value]) => value)) };
}

export async function planFor(
  { plan, program }: { plan?: Planner; program?: string },
  { meter }: Pick<Config, 'meter'>,
  lookup: Lookup,
): Promise<MeterPlan> {
  if (!plan) return reported('adapter');
  // A program that asks for the meter has no other way to a key, so the switch is for the agent CLIs alone.
  if (meter === 'off' && program) return reported('off');
  const found = await plan(lookup);
  for (const { name, url, key } of found.upstreams) {
    // Either value may hold a password, so the messages leave it out.
    if (!/^https?:$/.test(URL.parse(url)?.protocol ?? ''))
      throw new UserError(`The base URL of the provider ${name} must start with http:// or https://.`);
    if (key && /[^\x20-\x7e]/.test(key))
      throw new UserError(
        `The API key of the provider ${name} holds a line break or another character that no key has.`,
      );
  }
  return found;
}
